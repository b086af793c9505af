# The engine behaves well in its host's process. Each of these would hang if it did not.

test_that("a call can be interrupted, and the next one works", {
  # The unpruned search of three million rows takes hours.
  job <- parallel::mcparallel({
    noise <- rnorm(3e6)
    system(paste("(sleep 1; kill -INT", Sys.getpid(), ")"), wait = FALSE)
    tryCatch(segment(noise, method = "op"), interrupt = function(condition) segment(steps)$changepoints)
  })
  answer <- parallel::mccollect(job, wait = FALSE, timeout = 60)
  if (is.null(answer)) {
    tools::pskill(job$pid, tools::SIGKILL)
  }
  expect_identical(answer[[1]], c(100L, 220L))
})

test_that("calls work under mclapply, after one in the parent", {
  long <- rep(steps, 1000)
  expected <- segment(long)$changepoints
  results <- parallel::mclapply(1:4, function(i) segment(long), mc.cores = 2)
  expect_identical(lapply(results, function(result) result$changes$changepoint), rep(list(expected), 4))
})
