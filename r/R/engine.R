# Calls the engine through src/run.c, and makes data frames of its tables.

refuse <- function(...) {
  stop(errorCondition(paste0(...), class = "geomfpop_error"))
}

run_task <- function(request, task, saved = raw()) {
  answer <- .Call(C_run, c(task, request$arguments), request$columns, request$rows, saved)
  if (answer$status != 0) {
    refuse(answer$messages)
  }
  answer$messages <- strsplit(answer$messages, "\n", fixed = TRUE)[[1]]
  answer$tables <- lapply(answer$tables, data_frame_of, request$zone)
  answer
}

# The zone is that of the data's POSIXct times, or NULL if they have none.
data_frame_of <- function(columns, zone) {
  kinds <- strsplit(attr(columns, "kinds"), "", fixed = TRUE)[[1]]
  for (k in which(kinds %in% c("d", "m", "z", "s"))) {
    seconds <- columns[[k]] / 1000
    columns[[k]] <- switch(kinds[k],
      d = .Date(seconds / 86400),
      s = .difftime(seconds, "secs"),
      .POSIXct(seconds, if (is.null(zone)) "UTC" else zone)
    )
  }
  attributes(columns) <- list(names = names(columns), class = "data.frame", row.names = .set_row_names(length(columns[[1]])))
  columns
}
