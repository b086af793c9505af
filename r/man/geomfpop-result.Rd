\name{geomfpop-result}
\alias{geomfpop-result}
\alias{$.geomfpop}
\alias{[[.geomfpop}
\alias{as.data.frame.geomfpop}
\alias{fitted.geomfpop}
\alias{plot.geomfpop}
\alias{print.geomfpop}
\alias{residuals.geomfpop}
\alias{summary.geomfpop}
\title{The Result of a Segmentation}
\description{
A result holds one segmentation, or several: those of a table's groups, of a sweep, or of a path. With several,
\code{changepoints}, \code{intervals} and \code{dates} are lists, in the order of \code{summary}.

\describe{
\item{\code{changepoints}}{For each change, the last index before it. It counts the rows of its own series, after
any sorting.}
\item{\code{intervals}}{For each change, its earliest and latest change point. It needs \code{confidence}.}
\item{\code{dates}}{For each change, the time of the first row after it, if the data have times.}
\item{\code{cost}, \code{penalty}}{The cost without the penalties, and the price of a change.}
\item{\code{segments}, \code{changes}, \code{summary}}{Data frames with a row for each segment, change and segmentation.}
\item{\code{notes}}{How the data were read, what was chosen, and every warning.}
}
}
\usage{
\method{as.data.frame}{geomfpop}(x, row.names = NULL, optional = FALSE, table = "segments", ...)

\method{fitted}{geomfpop}(object, which = NULL, ...)

\method{residuals}{geomfpop}(object, which = NULL, ...)

\method{plot}{geomfpop}(x, which = NULL, ...)

\method{print}{geomfpop}(x, ...)

\method{summary}{geomfpop}(object, ...)
}
\arguments{
\item{x, object}{What \code{\link{segment}}, \code{detect} or \code{path} gave.}
\item{table}{\code{"segments"}, \code{"changes"}, \code{"summary"}, or \code{"dnacopy"} for the segments in DNAcopy's columns.}
\item{which}{One sample's name, or the number of one row of the summary. By default, all.}
\item{row.names, optional}{Not used.}
\item{\dots}{For \code{plot}, graphical parameters.}
}
\value{
\code{fitted} and \code{residuals} have a cell for each row of the data, in the data's order. The fit includes a season.
Under \code{call = TRUE} both are centred log ratios, and under \code{"binomial"} both are proportions.
A result refers to its data, so these and \code{plot} refuse data that have been changed in place, as \pkg{data.table} does.

\code{plot} draws up to six panels, each one column of one sample. For a sweep it draws the cost against the changes.
}
\examples{
result <- segment(Nile)
as.data.frame(result)
sd(residuals(result))
plot(result)
}
