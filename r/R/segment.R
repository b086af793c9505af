# The three functions of the package. man/segment.Rd describes them.

segment <- function(data, ...) {
  solve_data("segment", data, list(...))
}

detect <- function(data, ...) {
  solve_data("detect", data, list(...))
}

path <- function(data, lowest, highest, ...) {
  options <- list(...)
  if (!is.null(options[["penalty"]]) || !is.null(options[["changes"]])) {
    refuse("path() takes a range of penalties, in place of `penalty` and `changes`. Leave them out.")
  }
  options$penalty <- paste0(texts_of("lowest", lowest), "..", texts_of("highest", highest))
  solve_data("segment", data, options)
}

solve_data <- function(verb, data, options) {
  request <- request_of(verb, data, options)
  answer <- run_task(request, "solve")
  for (line in answer$messages[!startsWith(answer$messages, "note: ")]) {
    warning(warningCondition(sub("^[a-z]+: ", "", line), class = "geomfpop_warning"))
  }
  new_result(request, answer)
}
