# Draws a result with base graphics.

most_panels <- 6

plot.geomfpop <- function(x, which = NULL, ...) {
  chosen <- chosen_results(x, which)
  if (is_sweep(x, chosen)) {
    plot_sweep(x, chosen, ...)
    return(invisible(x))
  }
  names <- series_names(x)[chosen, ]
  rows <- rows_of(x, chosen[names$sample %in% utils::head(unique(names$sample), most_panels)])
  key <- paste(match(names$sample, names$sample)[rows$result], rows$column)
  panels <- utils::head(split(rows, factor(key, unique(key))), most_panels)
  if (length(panels) > 1) {
    before <- graphics::par(mfrow = c(length(panels), 1), mar = c(2.2, 4, 1.5, 1))
    on.exit(graphics::par(before))
  }
  for (panel in panels) {
    plot_panel(panel, names, ...)
  }
  invisible(x)
}

# A user's arguments take the place of the defaults.
plot_with <- function(defaults, x, y, ...) {
  do.call(plot, c(list(quote(x), quote(y)), utils::modifyList(defaults, list(...))))
}

plot_panel <- function(rows, names, ...) {
  series <- unique(rows$result)
  x <- if (length(series) > 1) side_by_side(as.double(rows$position), rows$result) else rows$position
  sample <- names$sample[series[1]]
  defaults <- list(
    pch = 20, cex = 0.4, col = "grey60", xlab = "", ylab = rows$column[1], main = if (sample != "data") sample,
    xaxt = if (length(series) > 1) "n" else "s", ylim = if (all(is.na(rows$value))) c(0, 1)
  )
  plot_with(defaults, x, rows$value, ...)
  if (length(series) > 1) {
    graphics::abline(v = tapply(x, rows$result, min)[-1], col = "grey85")
    graphics::axis(1, tapply(x, rows$result, mean), sub("^chr", "", names$chromosome[series]), tick = FALSE, gap.axis = 0.2)
  }
  is_new_series <- c(TRUE, diff(rows$result) != 0)
  is_change <- c(FALSE, diff(rows$segment) > 0) & !is_new_series
  graphics::abline(v = x[is_change], col = "firebrick", lwd = 0.6)

  # An allele's fit lies on either side of a half, so it is drawn as points.
  type <- if (rows$column[1] == "baf") "p" else "l"
  for (part in split(seq_along(x), cumsum(is_change | is_new_series))) {
    graphics::lines(x[part], rows$fitted[part], type = if (length(part) > 1) type else "p", pch = "-", col = "royalblue", lwd = 2)
  }
}

# Puts each chromosome after the one before.
side_by_side <- function(x, series) {
  x <- x - stats::ave(x, series, FUN = min)
  x + cumsum(c(0, tapply(x, series, max) + 1))[match(series, unique(series))]
}

plot_sweep <- function(result, chosen, ...) {
  labels <- series_labels(series_names(result)[chosen, ])
  curves <- utils::head(split(result$summary[chosen, ], factor(labels, unique(labels))), most_panels)
  points <- do.call(rbind, curves)
  plot_with(list(type = "n", xlab = "changes", ylab = "cost"), points$changes, points$cost, ...)
  for (k in seq_along(curves)) {
    curve <- curves[[k]][order(curves[[k]]$changes), ]
    graphics::lines(curve$changes, curve$cost, type = "o", pch = 20, col = k)
  }
  if (length(curves) > 1) {
    graphics::legend("topright", names(curves), col = seq_along(curves), lty = 1)
  }
}
