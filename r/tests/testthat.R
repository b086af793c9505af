library(testthat)
library(geomfpop)

test_check("geomfpop")
