# desolve.R EQUATIONS.json METHOD: one step of one of deSolve's Runge-Kutta methods.
arguments <- commandArgs(trailingOnly = TRUE)
children <- jsonlite::read_json(arguments[1], simplifyVector = TRUE)$children
f <- function(t, y, parameters) list(sapply(children, function(of) prod(c(t, y)[unlist(of) + 2])))
states <- deSolve::rk(rep(0, length(children)), c(0, 1), f, NULL, method = arguments[2],
                      hini = 1, hmax = 1, atol = 1e30)
cat(sprintf("%.17g", states[2, -1]), sep = "\n")
