# The class "geomfpop", which man/geomfpop-result.Rd describes.

new_result <- function(request, answer) {
  summary <- answer$tables[[1]]
  segments <- answer$tables[[2]]
  changes <- .subset2(summary, "changes")
  firsts <- cumsum(c(1, changes + 1))
  labels <- if (length(changes) > 1) series_labels(answer$tables[[3]])

  # Each change is the start of a segment that is not the first of its series.
  of_changes <- function(take) {
    each <- lapply(seq_along(changes), function(i) take(firsts[i] + seq_len(changes[i])))
    if (length(each) == 1) each[[1]] else stats::setNames(each, if (!anyDuplicated(labels)) labels)
  }
  cells <- unclass(segments)
  interval <- function(rows) cbind(first = cells$first_row_earliest[rows] - 1, last = cells$first_row_latest[rows] - 1)
  result <- list(
    changepoints = of_changes(function(rows) cells$first_row[rows] - 1L),
    intervals = if (!is.null(cells[["first_row_earliest"]])) of_changes(interval),
    dates = if (is.object(cells[["start"]])) of_changes(function(rows) cells[["start"]][rows]),
    cost = .subset2(summary, "cost"),
    penalty = .subset2(summary, "penalty"),
    segments = segments,
    summary = summary,
    notes = answer$messages
  )
  attr(result, "engine") <- list(request = request, saved = answer$saved, names = answer$tables[[3]])
  class(result) <- "geomfpop"
  result
}

# Asks the engine for a table that few users need, and that is therefore not made at once.
table_of <- function(result, task) {
  engine <- attr(result, "engine")
  run_task(engine$request, task, engine$saved)$tables[[1]]
}

series_names <- function(result) {
  attr(result, "engine")$names
}

series_labels <- function(names) {
  ifelse(is.na(names$chromosome), names$sample, paste(names$sample, names$chromosome, sep = ", "))
}

`[[.geomfpop` <- function(x, i, ...) {
  if (identical(i, "changes")) table_of(x, "changes") else .subset2(x, i)
}

`$.geomfpop` <- function(x, name) {
  x[[name]]
}

as.data.frame.geomfpop <- function(x, row.names = NULL, optional = FALSE, table = "segments", ...) { # nolint: object_name.
  switch(match.arg(table, c("segments", "changes", "summary", "dnacopy")),
    segments = x$segments,
    changes = x$changes,
    summary = x$summary,
    dnacopy = dnacopy_table(x)
  )
}

dnacopy_table <- function(result) {
  names <- series_names(result)
  segments <- result$segments
  mean <- intersect(c("level", "proportion", "mean"), names(segments))[1]
  if (anyDuplicated(names) || is.na(mean)) {
    refuse(
      "DNAcopy's columns hold one segmentation of one column. Give one penalty, and separately = TRUE if each column is a sample."
    )
  }
  series <- rep(seq_len(nrow(names)), result$summary$changes + 1)
  table <- data.frame(
    ID = names$sample[series],
    chrom = utils::type.convert(ifelse(is.na(names$chromosome), "1", names$chromosome), as.is = TRUE)[series],
    loc.start = segments$start,
    loc.end = segments$end,
    num.mark = segments$count,
    seg.mean = segments[[mean]]
  )
  table <- table[table$num.mark > 0, ]
  rownames(table) <- NULL
  table
}

summary.geomfpop <- function(object, ...) {
  object$summary
}

print.geomfpop <- function(x, ...) {
  summary <- x$summary
  if (nrow(summary) > 1) {
    title <- paste(format(nrow(summary), big.mark = ","), "segmentations")
    table <- summary
  } else {
    title <- sprintf(
      "%d change%s in %s rows (model %s%s, cost %.6g)", summary$changes, if (summary$changes == 1) "" else "s",
      format(summary$n, big.mark = ","), summary$model, if (is.na(x$penalty)) "" else sprintf(", penalty %.6g", x$penalty), x$cost
    )
    table <- x$changes
  }
  writeLines(c(title, x$notes))
  most_rows <- 10
  if (nrow(table) > 0) {
    shown <- setdiff(names(table), c("chosen", "chosen_options", "percent"))
    print(utils::head(table[shown], most_rows), row.names = FALSE, digits = 6)
  }
  if (nrow(table) > most_rows) {
    writeLines(paste("and", format(nrow(table) - most_rows, big.mark = ","), "more"))
  }
  invisible(x)
}
