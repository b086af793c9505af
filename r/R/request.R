# Turns a call's data and options into a request. The engine checks the options' names and values.

roles <- c("by", "values", "position", "end", "sample", "chromosome", "weights", "covariates", "trials", "baf")

request_of <- function(verb, data, options) {
  if (length(options) > 0 && (is.null(names(options)) || !all(nzchar(names(options))) || anyDuplicated(names(options)))) {
    refuse("give each option once, with its name, as in segment(data, penalty = 10).")
  }
  columns <- columns_of(data)
  rows <- if (is.list(data) && !inherits(data, "POSIXlt")) max(lengths(data), 0) else NROW(data)
  options <- with_roles_of_data(options[!vapply(options, is.null, TRUE)], data, names_of(columns))
  arguments <- verb
  for (name in names(options)) {
    value <- options[[name]]
    if (name %in% roles && holds_cells(name, value, names_of(columns), rows)) {
      added <- columns_of_role(name, value, names_of(columns), rows)
      columns <- c(columns, added)
      value <- names_of(added)
    }
    arguments <- c(arguments, rbind(name, texts_of(name, value)))
  }
  zone <- unlist(lapply(columns, `[[`, "zone"))[1]
  list(arguments = arguments, columns = columns, rows = rows, zone = zone, tsp = attr(data, "tsp"))
}

# Only a table's columns get roles from their names. A time series brings its positions.
with_roles_of_data <- function(options, data, names) {
  if (!is.list(data) && is.null(options[["values"]]) && length(names) > 0) {
    named <- unlist(Filter(is.character, options[intersect(names(options), roles)]))
    options$values <- setdiff(names, named)
  }
  if (inherits(data, c("ts", "zoo")) && is.null(options[["position"]])) {
    options$position <- stats::time(data)
  }
  options
}

# A role takes the names or the numbers of columns, or else a cell for each row.
holds_cells <- function(role, value, names, rows) {
  if (role == "values" || (is.character(value) && all(value %in% c(names, "none", "width")))) {
    return(FALSE)
  }
  is.list(value) || is.matrix(value) || length(value) == rows || (!is.character(value) && length(value) > length(names))
}

columns_of_role <- function(role, value, taken, rows) {
  columns <- columns_of(value, switch(role, by = "group", covariates = "x", role))
  given <- if (is.list(value) && !inherits(value, "POSIXlt")) lengths(value)[1] else NROW(value)
  if (!isTRUE(given == rows)) {
    refuse("`", role, "` has ", given, " rows, and the data have ", rows, ".")
  }
  names <- utils::tail(make.unique(c(taken, names_of(columns))), length(columns))
  for (k in seq_along(columns)) {
    columns[[k]]$texts[1] <- names[k]
  }
  columns
}

texts_of <- function(name, value) {
  if (!is.atomic(value) || length(value) == 0 || anyNA(value)) {
    refuse("`", name, "` needs numbers or texts, and no NA. Give NULL to leave it out.")
  }
  if (inherits(value, "difftime")) {
    return(sprintf("%.17gms", as.double(value, units = "secs") * 1000))
  }
  if (is.logical(value)) {
    return(ifelse(value, "true", "false"))
  }
  if (!is.double(value)) {
    return(as.character(value))
  }
  short <- sprintf("%.15g", value)
  ifelse(as.double(short) == value, short, sprintf("%.17g", value))
}
