\name{segment}
\alias{segment}
\alias{detect}
\alias{path}
\alias{geomfpop}
\title{Find the Exactly Optimal Change Points}
\description{
\code{detect} says when a series changed, and how. It chooses the model, and gives each change a 95\% interval.
\code{segment} solves the model that you name. \code{path} finds every segmentation that is optimal between two penalties.
}
\usage{
segment(data, ...)

detect(data, ...)

path(data, lowest, highest, ...)
}
\arguments{
\item{data}{A vector, a matrix of rows by columns, a time series or a data frame. \code{NA} is missing. The columns of a data
frame get their roles from their names: a sample, a chromosome, a position or date, and values.}
\item{lowest, highest}{Penalties, as numbers or as in \code{"0.5bic"}.}
\item{\dots}{The options of the \command{geomfpop} command, with underscores. \code{NULL} leaves one out.}
}
\section{Options}{
\describe{
\item{\code{model}}{\code{"gaussian"} (the default), \code{"poisson"}, \code{"negbin"}, \code{"variance"}, \code{"meanvar"},
\code{"covariance"}, \code{"trend"}, \code{"regression"}, \code{"binomial"}, \code{"exponential"}, \code{"robust"} or
\code{"auto"}. A vector gives one for each column.}
\item{\code{penalty}, \code{changes}}{The price of a change, such as \code{10} or \code{"2bic"}, or else their number.
A vector is a sweep.}
\item{\code{min_length}, \code{period}, \code{max_gap}}{The shortest segment, a season to take out, and the longest gap in a
segment. Each may be a duration, such as \code{"2h"} or a \code{difftime}.}
\item{\code{min_change}, \code{confidence}}{The least change to keep, and the level of the intervals.}
\item{\code{sigma}, \code{dispersion}, \code{sigma_floor}}{The scale of the noise. It is estimated if absent.}
\item{\code{noise}, \code{outliers}, \code{preset}}{How the noise is estimated, and what is done with outliers.
\code{preset = "copy-number"} suits log ratios.}
\item{\code{lags}, \code{cap}}{For the models \code{"regression"} and \code{"robust"}.}
\item{\code{call}, \code{threshold}, \code{loh_threshold}}{\code{call = TRUE} calls copy number, with these thresholds.}
\item{\code{by}}{The columns that part a long table into series. The noise is pooled over a sample's chromosomes.}
\item{\code{values}, \code{position}, \code{end}, \code{sample}, \code{chromosome}, \code{weights}, \code{covariates},
\code{trials}, \code{baf}}{A column's name or number, or a cell for each row. \code{"none"} says that no column has the role.}
\item{\code{separately}, \code{order}, \code{missing}, \code{date_order}, \code{decimal}}{How a table is read.
\code{separately = TRUE} makes each column a sample.}
\item{\code{method}, \code{seed}, \code{stats}, \code{threads}}{The search. Every method finds the same optimum.}
}
}
\value{
A \link[=geomfpop-result]{result}. A wrong option or cell gives an error of class \code{geomfpop_error}, and a doubt gives a
warning of class \code{geomfpop_warning}.
}
\examples{
result <- detect(Nile)
result
result$changepoints

segment(c(0, 1, 0, 1, 9, 8, 9, 8), sigma = 1)$segments
summary(path(Nile, "0.5bic", "20bic"))
}
