# The package gives what the command gives, and what independent programs do.

segment_with_words <- function(data, words) {
  options <- list()
  for (word in words) {
    if (startsWith(word, "--")) {
      name <- gsub("-", "_", substring(word, 3))
    }
    options[[name]] <- if (startsWith(word, "--")) TRUE else word
  }
  suppressWarnings(do.call(segment, c(list(data), options)))
}

each_changepoints <- function(result) {
  if (is.list(result$changepoints)) result$changepoints else list(result$changepoints)
}

test_that("changes and costs are the command's", {
  skip_if(Sys.which("geomfpop") == "", "the geomfpop command is not on PATH")
  version <- system2("geomfpop", "--version", stdout = TRUE, timeout = 100)
  expect_identical(sub("[+].*", "", version), format(packageVersion("geomfpop")))
  file <- tempfile(fileext = ".csv")
  table <- data.frame(sample = cohort$id, cohort[c("chrom", "maploc")], log2 = round(cohort$log2, 4))
  write.csv(table, file, row.names = FALSE)
  for (words in list("--call", c("--model", "auto"), c("--model", "robust", "--penalty", "1..100"), c("--changes", "0..3"))) {
    arguments <- c("segment", file, words, "--summary --format csv")
    output <- system2("geomfpop", arguments, stdout = TRUE, stderr = FALSE, timeout = 100)
    found <- segment_with_words(table, words)$summary
    expect_equal(found[c("changes", "cost")], read.csv(text = output)[c("changes", "cost")], tolerance = 1e-14)
  }
})

# Gives NULL unless the case's input is a plain table.
table_of_case <- function(case, folder) {
  name <- c(unlist(case$input), "a.csv")[1]
  if (!grepl("[.][ct]sv([.]gz)?$", name) || startsWith(name, "formats/") || isTRUE(grepl("^(#|NC_)", case$text))) {
    return(NULL)
  }
  lines <- if (is.null(case$text)) readLines(file.path(folder, "../data", name)) else strsplit(case$text, "\n")[[1]]
  read.csv(text = lines, sep = if (grepl("\t", lines[1])) "\t" else ",", check.names = FALSE, blank.lines.skip = FALSE)
}

expect_case <- function(case, table) {
  result <- segment_with_words(table, unlist(case$args))
  names <- attr(result, "engine")$names
  unused <- seq_len(nrow(names))
  testthat::expect_true(isTRUE(case$partial) || length(unused) == length(case$expect), label = case$name)
  for (want in case$expect) {
    matches <- function(field) if (is.null(want[[field]])) TRUE else names[[field]][unused] == want[[field]]
    found <- unused[matches("sample") & matches("chromosome")][1]
    unused <- setdiff(unused, found)
    changes <- each_changepoints(result)[[found]]
    wanted <- as.integer(unlist(want[["changepoints"]]))
    if (isTRUE(case$ties)) {
      want$cost <- want$cost + want$penalty * (length(wanted) - length(changes))
    } else if (is.null(want[["changes"]])) {
      testthat::expect_identical(changes, wanted, label = case$name)
    } else {
      testthat::expect_length(changes, want[["changes"]])
    }
    if (!is.null(want$cost)) {
      testthat::expect_lte(abs(result$cost[found] - want$cost), 1e-6 * abs(want$cost) + 1e-24, label = case$name)
    }
  }
}

test_that("changes and costs are those of independent programs", {
  # It names a folder of JSON files of cases, with their inputs in ../data.
  folder <- Sys.getenv("GEOMFPOP_CASES")
  skip_if(folder == "", "GEOMFPOP_CASES is not set")
  for (case in do.call(c, lapply(Sys.glob(file.path(folder, "*.json")), jsonlite::read_json))) {
    table <- if (!is.null(case$expect)) table_of_case(case, folder)
    if (!is.null(table)) {
      expect_case(case, table)
    }
  }
})
