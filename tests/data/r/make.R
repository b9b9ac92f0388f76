# Writes the samples of R's serialisation. Run it in this folder: Rscript make.R
home <- new.env()
home$itself <- home
helper <- function(x, ...) {
  for (i in seq_along(x)) if (x[i] > 1) x[i] <- sum(vapply(x, function(y) y^2, 0))
  x
}
environment(helper) <- home
helper <- compiler::cmpfun(helper)
home$helper <- helper
delayedAssign("later", stop("never run"), assign.env = home)
setClass("Sample", representation(size = "numeric"))
code <- list(helper, home, home, sum, `if`, y ~ x, quote(a + b), expression(1), asNamespace("stats"), globalenv(),
             new("externalptr"), as.raw(1:3), 1i)
table <- array(1:12 / 4, c(2, 3, 2), list(age = 1:2, year = 2001:2003, NULL))
data <- list(
  doubles = c(a = 1.5, b = NA, c = -Inf), integers = c(7L, NA), logicals = c(TRUE, NA, FALSE),
  sequence = 5:1, wrapped = sort(c(3, 1, 2)), labels = as.character(c(0.5, 2024)), table = table,
  texts = c("\u00deorskur", iconv("s\u00edld", "UTF-8", "latin1"), NA, ""), object = new("Sample", size = 3),
  frame = data.frame(x = c(2, 4)), pairs = pairlist(one = 1, 2), doubles = "a repeated name"
)
save(code, data, file = "format3.RData", compress = "xz")
saveRDS(list(code = code, data = data), "format2.rds", version = 2)
saveRDS(1, "ascii.rds", ascii = TRUE)
