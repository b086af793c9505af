# Only reads a file, on two threads, as the peer of the benchmark `commands PROGRAM large-file`.
#
# Usage: Rscript fread.R {input}

invisible(data.table::fread(commandArgs(trailingOnly = TRUE)[1], nThread = 2))
