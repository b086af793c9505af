# Fitted values and residuals, from the engine's table of rows.

fitted.geomfpop <- function(object, which = NULL, ...) {
  rows <- rows_of(object, chosen_results(object, which))
  in_shape_of_data(object, rows, rows$fitted)
}

residuals.geomfpop <- function(object, which = NULL, ...) {
  rows <- rows_of(object, chosen_results(object, which))
  in_shape_of_data(object, rows, rows$value - rows$fitted)
}

# Gives the indexes of consecutive rows of the summary.
chosen_results <- function(result, which) {
  samples <- series_names(result)$sample
  if (is.null(which)) {
    return(seq_along(samples))
  }
  chosen <- if (is.character(which)) base::which(samples == which[1]) else intersect(which[1], seq_along(samples))
  if (length(which) != 1 || length(chosen) == 0) {
    refuse("`which` must be one sample's name, such as '", samples[1], "', or one number from 1 to ", length(samples), ".")
  }
  chosen
}

is_sweep <- function(result, chosen) {
  anyDuplicated(series_names(result)[chosen, ]) > 0
}

rows_of <- function(result, chosen) {
  if (is_sweep(result, chosen)) {
    refuse("a series has several segmentations here. Choose a row of summary(result), as in which = 1.")
  }
  table_of(result, sprintf("rows %d %d", as.integer(chosen[1]) - 1L, length(chosen)))
}

# The cells go back to the rows that they came from, however those were grouped and sorted.
in_shape_of_data <- function(result, rows, cells) {
  request <- attr(result, "engine")$request
  columns <- unique(rows$column)
  shaped <- matrix(NA_real_, request$rows, length(columns), dimnames = list(NULL, columns))
  shaped[cbind(rows$row, match(rows$column, columns))] <- cells
  if (length(columns) == 1) {
    shaped <- as.vector(shaped)
  }
  if (is.null(request$tsp)) shaped else stats::ts(shaped, start = request$tsp[1], frequency = request$tsp[3])
}
