test_that("a result has its changes, cost and tables", {
  result <- segment(c(0, 1, 0, 1, 9, 8, 9, 8), sigma = 1, penalty = 5, confidence = 0.9)
  expect_identical(list(result$changepoints, result$cost, result$penalty), list(4L, 2, 5))
  expect_equal(result$intervals, cbind(first = 4, last = 4))
  expect_identical(as.data.frame(result)$mean, c(0.5, 8.5))
  expect_identical(result$changes[c("what", "size")], data.frame(what = "level", size = 8))
  expect_identical(summary(result)$sigma, 1)
  expect_output(print(result), "1 change in 8 rows (model gaussian, penalty 5, cost 2)", fixed = TRUE)
  expect_output(print(segment(steps, changes = 0)), "0 changes in 300 rows (model gaussian, cost", fixed = TRUE)
})

test_that("a path has the optimum of each penalty", {
  pieces <- path(steps, 2, 5000)
  expect_identical(pieces$changepoints, lapply(pieces$penalty, function(penalty) segment(steps, penalty = penalty)$changepoints))
  expect_error(fitted(pieces), "which = 1")
  expect_equal(fitted(pieces, which = length(pieces$cost)), rep(mean(steps), 300))
})

test_that("fitted values are those of lm in each segment", {
  result <- segment(steps, model = "trend")
  part <- cut(1:300, c(0, result$changepoints, 300))
  expect_equal(fitted(result), unname(fitted(lm(steps ~ part * seq_along(steps)))))
  expect_equal(residuals(result), steps - fitted(result))
})

test_that("fitted values have the shape and the order of the data", {
  expect_identical(tsp(fitted(segment(Nile))), tsp(Nile))
  expect_identical(colnames(fitted(segment(cbind(a = steps, b = -steps), separately = TRUE))), c("a", "b"))
  shuffled <- sample(800)
  expect_warning(result <- segment(cohort[shuffled, ], by = "id"), "were sorted")
  expect_identical(fitted(result), fitted(segment(cohort, by = "id"))[shuffled])
})

test_that("a cohort comes back in DNAcopy's columns, from a long table or a wide one", {
  table <- as.data.frame(segment(cohort, by = c("id", "chrom")), table = "dnacopy")
  expect_identical(table[1:5], data.frame(
    ID = c("a", "a", "a", "b", "b"), chrom = c(1L, 1L, 2L, 1L, 2L), loc.start = c(1000L, 121000L, 1000L, 1000L, 1000L),
    loc.end = c(120000L, rep(200000L, 4)), num.mark = c(120L, 80L, 200L, 200L, 200L)
  ))
  expect_equal(table$seg.mean[2], mean(cohort$log2[121:200]))
  wide <- with(cohort, data.frame(chrom = I(chrom[1:400]), maploc = maploc[1:400], a = log2[1:400], b = log2[401:800]))
  expect_identical(as.data.frame(segment(wide, separately = TRUE), table = "dnacopy"), table)
  expect_error(as.data.frame(suppressWarnings(segment(wide)), table = "dnacopy"), "separately = TRUE")
})

test_that("copy number is called", {
  expect_identical(segment(cohort, by = "id", call = TRUE)$segments$call, c("neutral", "gain", rep("neutral", 3)))
})

test_that("a saved result is whole", {
  result <- segment(cohort, by = "id")
  expect_identical(unserialize(serialize(result, NULL))$changes, result$changes)
})

test_that("a plot spans the data, and leaves the layout as it was", {
  pdf(NULL)
  on.exit(dev.off())
  plot(segment(Nile), main = "The Nile", col = "black")
  expect_equal(par("usr"), c(grDevices::extendrange(time(Nile), f = 0.04), grDevices::extendrange(Nile, f = 0.04)))
  plot(segment(steps, changes = 0:5))
  expect_equal(par("usr")[1:2], c(-0.2, 5.2))
  plot(segment(cohort, by = "id", call = TRUE))
  expect_identical(par("mfrow"), c(1L, 1L))
})
