# Turns a call's data and options into a request. The engine checks the options' names and values.

roles <- c("by", "values", "position", "end", "sample", "chromosome", "weights", "covariates", "trials", "baf")

request_of <- function(verb, data, options) {
  if (length(options) > 0 && (is.null(names(options)) || !all(nzchar(names(options))) || anyDuplicated(names(options)))) {
    refuse("give each option once, with its name, as in segment(data, penalty = 10).")
  }
  columns <- columns_of(data)
  rows <- if (is.list(data) && !inherits(data, "POSIXlt")) max(lengths(data), 0) else NROW(data)
  options <- with_roles_of_data(options[!vapply(options, is.null, TRUE)], data)
  own <- names_of(columns)
  for (role in intersect(names(options), roles)) {
    if (holds_cells(role, options[[role]], own, rows)) {
      added <- columns_of_role(role, options[[role]], columns, rows, is_table = is.list(data))
      columns <- c(columns, added[!names_of(added) %in% names_of(columns)])
      options[[role]] <- names_of(added)
    } else if (is.numeric(options[[role]])) {
      options[[role]] <- names_at(role, options[[role]], own)
    }
  }
  if (!is.list(data) && is.null(options[["values"]])) {
    options$values <- values_of_array(columns[seq_along(own)], unlist(options[intersect(names(options), roles)]))
  }
  pairs <- lapply(names(options), function(name) rbind(name, texts_of(name, options[[name]])))
  positions <- if (is.null(options[["position"]])) columns else columns[names_of(columns) %in% options[["position"]]]
  zone <- unlist(lapply(positions, `[[`, "zone"))[1]
  list(arguments = c(verb, unlist(pairs)), columns = columns, rows = rows, zone = zone, tsp = attr(data, "tsp"))
}

# A time series brings its positions, and a table that dplyr has grouped brings its groups.
with_roles_of_data <- function(options, data) {
  if (inherits(data, c("ts", "zoo")) && is.null(options[["position"]])) {
    options$position <- stats::time(data)
  }
  if (inherits(data, "grouped_df") && is.null(options[["by"]])) {
    options$by <- setdiff(names(attr(data, "groups")), ".rows")
  }
  options
}

# Only a table's columns get roles from their names.
values_of_array <- function(columns, with_roles) {
  if (length(columns) > 0 && columns[[1]]$kind %in% c("d", "z", "s")) {
    refuse("the data are times or durations. Give them as numbers, such as seconds, or as the `position`.")
  }
  if (length(columns) > 0) setdiff(names_of(columns), with_roles)
}

# A role takes the names or the numbers of columns, or else a cell for each row.
holds_cells <- function(role, value, names, rows) {
  if (role == "values" || (is.character(value) && all(value %in% c(names, "none", "width")))) {
    return(FALSE)
  }
  is.list(value) || is.matrix(value) || length(value) == rows || (!is.character(value) && length(value) > length(names))
}

names_at <- function(role, numbers, names) {
  if (!all(numbers %in% seq_along(names))) {
    refuse("`", role, "` needs the numbers of columns, from 1 to ", length(names), ", or a cell for each row.")
  }
  names[numbers]
}

# A role may be given the cells of one of the table's own columns, which must then not stay a value. Others get new names.
columns_of_role <- function(role, value, columns, rows, is_table) {
  added <- columns_of(value, switch(role, by = "group", covariates = "x", role))
  given <- if (is.list(value) && !inherits(value, "POSIXlt")) lengths(value)[1] else NROW(value)
  if (!isTRUE(given == rows)) {
    refuse("`", role, "` has ", given, " rows, and the data have ", rows, ".")
  }
  names <- utils::tail(make.unique(c(names_of(columns), names_of(added))), length(added))
  content <- function(column) list(column$cells[column$first + seq_len(rows)], column$texts[-1])
  for (k in seq_along(added)) {
    same <- if (is_table) Filter(function(own) identical(content(own), content(added[[k]])), columns)
    added[[k]]$texts[1] <- c(names_of(same), names[k])[1]
  }
  added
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
