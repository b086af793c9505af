# 300 rows, whose level changes after 100 and after 220.
steps <- local({
  set.seed(1)
  rnorm(300) + rep(c(0, 6, -3), c(100, 120, 80))
})

# Two samples of two chromosomes. The first chromosome of the first sample has a gain.
cohort <- local({
  set.seed(2)
  table <- expand.grid(maploc = 1000 * (1:200), chrom = 1:2, id = c("a", "b"), stringsAsFactors = FALSE)
  table$log2 <- rnorm(800, sd = 0.1) + 0.6 * (seq_len(800) %in% 121:200)
  table
})
