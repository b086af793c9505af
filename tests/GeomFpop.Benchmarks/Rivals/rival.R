# Times an installed R package for the benchmark `versus`. Engine/Rival.cs says what it is given and what it prints.
#
# Usage: Rscript rival.R geomfpop|changepoint|fpopw|GeomFPOP {file} {p} {penalty} {changes}

words <- commandArgs(trailingOnly = TRUE)
columns <- as.integer(words[3])
penalty <- as.double(words[4])
count <- as.integer(words[5])
by_row <- matrix(readBin(words[2], "double", file.size(words[2]) / 8), nrow = columns)
data <- drop(t(by_row))
solve <- switch(words[1],
  geomfpop = function() geomfpop::segment(data, sigma = 1, penalty = penalty)$changepoints,
  changepoint = function() changepoint::cpt.mean(data, "Manual", penalty, method = "PELT", class = FALSE),
  fpopw = function() if (isTRUE(count > 0)) fpopw::Fpsn(data, count + 1)$t.est[count + 1, ] else fpopw::Fpop(data, penalty)$t.est,
  GeomFPOP = function() GeomFPOP::getChangePoints(by_row, penalty, "GeomFPOP", "R", "random", "random")$changes
)

invisible(loadNamespace(words[1]))
times <- numeric()
while (sum(times) < 1) {
  start <- Sys.time()
  ends <- solve()
  times <- c(times, as.double(Sys.time() - start, units = "secs"))
}
changes <- ends[!is.na(ends) & ends > 0 & ends < ncol(by_row)]
writeLines(sprintf("seconds=%g changes=%d sum=%.0f", min(times), length(changes), sum(as.double(changes))))
