test_that("every container gives the same changes", {
  containers <- list(
    steps, as.integer(100 * steps), array(steps), matrix(steps), cbind(steps, -steps), ts(steps, start = 1990, frequency = 12),
    ts(cbind(a = steps, b = steps)), data.frame(y = steps, label = "text"), list(y = steps), factor(round(steps, 3)),
    stats::setNames(steps, seq_along(steps)), data.frame(y = steps, batch = factor(9 * (1:300 %/% 70)))
  )
  for (data in containers) {
    expect_identical(segment(data)$changepoints, c(100L, 220L))
  }
})

test_that("NA keeps its row and is not counted", {
  for (data in list(c(0, 1, NA, 0, 9, 8, 9, 8), c(0L, 1L, NA, 0L, 9L, 8L, 9L, 8L), c(0, 1, NaN, 0, 9, 8, 9, 8))) {
    expect_identical(segment(data, sigma = 1)$segments$count, 3:4)
  }
})

test_that("the doubles of a vector, a matrix and a data frame are not copied", {
  noise <- rnorm(1e6)
  for (data in list(noise, matrix(noise, ncol = 2), data.frame(y = noise))) {
    before <- gc(reset = TRUE)["Vcells", "max used"]
    segment(data)
    expect_lt(gc()["Vcells", "max used"] - before, 2e5)
  }
})

test_that("times come back in their class and zone", {
  hours <- as.POSIXct("2024-03-25", tz = "Europe/Berlin") + 3600 * (0:299)
  midnights <- as.POSIXct("2024-03-25", tz = "UTC") + 86400 * (0:299)
  for (times in list(hours, midnights, as.Date("2024-01-01") + 0:299, as.difftime(90 * (0:299), units = "secs"))) {
    expect_identical(segment(data.frame(when = times, y = steps))$dates, times[c(101, 221)])
    expect_identical(segment(steps, position = times)$dates, times[c(101, 221)])
  }
  expect_identical(segment(steps, position = as.POSIXlt(hours))$dates, hours[c(101, 221)])
  expect_identical(segment(Nile)$segments$start, c(1871L, 1899L))
})

test_that("a duration counts in time", {
  hours <- as.POSIXct("2024-01-01", tz = "UTC") + 3600 * (0:299)
  by_time <- segment(steps, position = hours, min_length = as.difftime(81, units = "hours"), penalty = 20)
  expect_identical(by_time$changepoints, segment(steps, min_length = 81, penalty = 20)$changepoints)
  expect_false(identical(by_time$changepoints, c(100L, 220L)))
})

test_that("a role takes a name, a number or the cells", {
  weights <- seq(0.5, 1.5, length.out = 300)
  x <- cbind(sin(1:300), cos(1:300))
  table <- data.frame(y = steps, w = weights, "a, b" = x[, 1], c = x[, 2], check.names = FALSE)
  cost <- segment(steps, model = "regression", weights = weights, covariates = x)$cost
  expect_identical(segment(table, model = "regression", weights = "w", covariates = c("a, b", "c"))$cost, cost)
  expect_identical(segment(table, model = "regression", weights = 2, covariates = 3:4)$cost, cost)
  expect_identical(segment(as.matrix(table), model = "regression", weights = "w", covariates = c("a, b", "c"))$cost, cost)
})

test_that("a role that is given a column of the table takes it from the values", {
  table <- data.frame(y = steps, w = rep(c(0.5, 1.125), c(60, 240)))
  expect_identical(segment(table, weights = table$w)$cost, segment(table, weights = "w")$cost)
})

test_that("a number is a column's place, whatever the columns are called", {
  table <- stats::setNames(data.frame(1:300, steps, rev(steps)), c("t", "1", "2"))
  expect_identical(segment(table, values = 2:3)$changepoints, c(80L, 100L, 200L, 220L))
  expect_identical(segment(cbind(10 * 1:300, steps + 0, rev(steps)), position = 1)$segments$start[2], 810L)
})

test_that("a grouped table is segmented by its groups", {
  table <- structure(data.frame(g = rep(1:2, each = 300), y = steps), class = c("grouped_df", "data.frame"))
  attr(table, "groups") <- list(g = 1:2, .rows = list(1:300, 301:600))
  expect_identical(segment(table)[["changes"]]$g, c(1L, 1L, 2L, 2L))
})

test_that("64-bit integers are read as their values", {
  skip_if_not_installed("bit64")
  ids <- c("1152921504606846976", "1152921504606846977")
  table <- data.frame(id = bit64::as.integer64(rep(ids, each = 300)), y = bit64::as.integer64(100 * c(steps, steps)))
  result <- segment(table, by = "id")
  expect_identical(result$summary$id, ids)
  expect_identical(result$changepoints, stats::setNames(list(c(100L, 220L), c(100L, 220L)), ids))
})

test_that("names in any encoding come back as they were", {
  name <- iconv("Z\u00fcrich", "UTF-8", "latin1")
  expect_identical(segment(data.frame(site = name, y = steps), by = "site")$summary$site, "Z\u00fcrich")
  undeclared <- data.frame(site = rep(c("M\xfcller", "M\xf6ller"), each = 300), y = steps)
  expect_identical(segment(undeclared, by = "site")$summary$site, c("M\u00fcller", "M\u00f6ller"))
})

test_that("bad input is an error that names the place or the cure", {
  refused <- function(call, message) expect_error(call, message, fixed = TRUE, class = "geomfpop_error")
  refused(segment(numeric()), "it has no rows")
  refused(segment(NULL), "class 'NULL'")
  refused(segment(mean), "class 'function'")
  refused(segment(array(0, c(2, 2, 2))), "class 'array'")
  refused(segment(matrix(0, 1, 2e5)), "t(data)")
  refused(segment(list(a = 1:2, b = 1)), "of the same length")
  refused(segment(1i), "complex")
  refused(segment(c(1, 2, Inf)), "row 3, column 'y': 'Infinity' is infinite")
  refused(segment(c("1", "2", "3o")), "row 3, column 'y': '3o' is not a number")
  refused(segment(c(1, -2), model = "poisson"), "row 2, column 'y': the count -2 is negative")
  refused(segment(1:5, weights = 1:3), "`weights` has 3 rows, and the data have 5")
  refused(segment(1:5, 10), "with its name")
  refused(segment(1:5, penality = 1), "Did you mean 'penalty'")
  refused(segment(1:5, min.length = 1), "Did you mean 'min_length'")
  refused(segment(1:5, sigma = NA), "no NA")
  refused(segment(data.frame(a = 1:5), by = "b"), "The columns are: a")
  refused(path(1:5, 1, 2, changes = 1), "Leave them out")
})

test_that("a hint is a warning", {
  expect_warning(segment(steps + 1:300 / 3), 'model="trend"', class = "geomfpop_warning")
})
