# Turns a user's data into the columns that the engine takes. Doubles are passed as they lie, in a matrix too.

# src/run.c reads these entries by their place.
new_column <- function(name, kind, cells, labels = character(), first = 0, offsets = NULL, is_label = FALSE, zone = NULL) {
  if (!is.double(cells)) {
    cells <- as.double(cells)
  }
  list(kind = kind, texts = c(name, labels), cells = cells, first = first, offsets = offsets, is_label = is_label, zone = zone)
}

names_of <- function(columns) {
  vapply(columns, function(column) column$texts[1], "")
}

# `name` is for columns that have none of their own.
columns_of <- function(data, name = "y") {
  if (is.list(data) && !inherits(data, "POSIXlt")) {
    if (is.null(names(data)) || any(vapply(data, NCOL, 0) != 1) || length(unique(lengths(data))) > 1) {
      refuse("a list or a data frame needs a name and one vector for each column, all of the same length.")
    }
    return(unname(Map(column_of, make.unique(names(data)), data)))
  }
  if (is.null(data) || !(is.atomic(data) || inherits(data, "POSIXlt")) || length(dim(data)) > 2) {
    refuse("the data are of class '", class(data)[1], "'. Give a vector, a matrix, a time series or a data frame.")
  }
  if (is.matrix(data)) columns_of_matrix(data, name) else list(column_of(name, data))
}

columns_of_matrix <- function(data, name) {
  if (ncol(data) > 1e5) {
    refuse("there are more than 100,000 columns, the limit. If each row is a series, give t(data).")
  }
  given <- if (is.null(colnames(data))) character(ncol(data)) else colnames(data)
  names <- make.unique(ifelse(is.na(given) | given == "", paste0(name, seq_len(ncol(data))), given))
  whole <- column_of(name, data)
  lapply(seq_len(ncol(data)), function(k) {
    new_column(names[k], whole$kind, whole$cells, whole$texts[-1], first = (k - 1) * nrow(data))
  })
}

column_of <- function(name, cells) {
  if (inherits(cells, c("Date", "POSIXt", "difftime"))) {
    column_of_times(name, cells)
  } else if (inherits(cells, "integer64")) {
    # Its bits are no double's, and as text a long identifier keeps every digit.
    loadNamespace("bit64")
    column_of(name, as.character(cells))
  } else if (is.complex(cells)) {
    refuse("'", name, "' holds complex numbers. Give their real and imaginary parts as two columns.")
  } else if (is.logical(cells)) {
    new_column(name, "f", cells)
  } else if (is.factor(cells) || !(is.double(cells) || is.integer(cells))) {
    # The engine reads numbers and dates from text as it does from a file, and names any cell that is neither.
    texts <- as.character(cells)
    labels <- unique(texts[!is.na(texts)])
    new_column(name, "t", match(texts, labels) - 1, labels, is_label = is.factor(cells))
  } else {
    new_column(name, if (is.integer(cells)) "i" else "n", cells)
  }
}

column_of_times <- function(name, times) {
  if (inherits(times, "Date")) {
    return(new_column(name, "d", as.double(times) * 86400000))
  }
  if (inherits(times, "difftime")) {
    return(new_column(name, "s", as.double(times, units = "secs") * 1000))
  }
  times <- as.POSIXct(times)
  zone <- c(attr(times, "tzone"), "")[1]
  offsets <- if (zone %in% c("UTC", "GMT")) 0 else as.POSIXlt(times)$gmtoff
  offsets <- rep_len(as.double(c(offsets, 0)), length(times))
  offsets[is.na(offsets)] <- 0
  new_column(name, "z", as.double(times) * 1000, offsets = offsets * 1000, zone = zone)
}
