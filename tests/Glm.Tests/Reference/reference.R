# Draws book.csv and writes what R makes of it to expected.json. Run it in this folder: Rscript reference.R
suppressMessages({ library(MASS); library(statmod); library(splines); library(glmnet); library(jsonlite) })
set.seed(1)
n <- 900
pick <- function(levels, chances = NULL) sample(levels, n, TRUE, chances)
d <- data.frame(
  year = pick(2021:2024), zone = pick(paste0("z", 1:6)), age = pick(paste0("a", 1:5)), fuel = pick(c("diesel", "petrol")),
  limit = pick(c("high", "low")), value = round(rlnorm(n, 9.5, 0.5)), exposure = round(runif(n, 0.2, 6), 2), trials = pick(1:12))
d$region <- ifelse(d$zone %in% c("z1", "z2", "z3"), "north", "south")
risk <- exp(0.12 * as.integer(factor(d$zone)) - 0.25 * (d$age > "a2") + 0.2 * (d$fuel == "diesel") + 0.2 * log(d$value / 13000))
d$claims <- rnbinom(n, size = 3, mu = 0.35 * d$exposure * risk)
d$steady <- round(0.35 * d$exposure * risk)
d$developed <- d$claims * ifelse(d$year == 2024, 1.25, 1)
d$losses <- round(rgamma(n, shape = 2 * d$claims, scale = 400 * sqrt(risk)), 2)
d$events <- rbinom(n, d$trials, 0.15 * risk)
d$share <- d$trials * 1.3
d$use <- ifelse(d$claims == 0 & d$events == 0 & runif(n) < 0.2, "van", pick(c("car", "taxi")))
d$compound <- round(rgamma(n, shape = rpois(n, 0.35 * d$exposure * sqrt(risk)), scale = 400 * sqrt(risk)), 2)
write.csv(d, "book.csv", row.names = FALSE, quote = FALSE)
d[c("zone", "age", "fuel", "region", "use")] <- lapply(d[c("zone", "age", "fuel", "region", "use")], factor)
tight <- glm.control(epsilon = 1e-13, maxit = 200)
plain <- c("zone", "age", "fuel")
knots <- c(3000, 9000, 14000, 22000, 50000)
terms <- c(value = "log(value)", spline = "ns(value, knots = knots[2:4], Boundary.knots = knots[c(1, 5)])",
           limit = "offset(limit)", cell = "I(zone == 'z2' & age == 'a3')")
formula_of <- function(response, factors)
  reformulate(ifelse(factors %in% names(terms), terms[factors], factors), response, env = parent.frame())

# The log of the Tweedie density, summed by brute force over the number of claims.
tweedie_log_likelihood <- function(y, mu, w, p, phi) sum(mapply(function(y, mu, phi) {
  claims <- mu^(2 - p) / (phi * (2 - p))
  if (y == 0) -claims else log(sum(dpois(1:150, claims) * dgamma(y, (1:150) * (2 - p) / (p - 1), scale = phi * (p - 1) * mu^(p - 1))))
}, y, mu, phi / w))
best_tweedie <- function(m, p) optimize(function(l) tweedie_log_likelihood(m$y, fitted(m), m$prior.weights, p, exp(l)),
                                        log(deviance(m) / n) + c(-1.5, 1.5), maximum = TRUE, tol = 1e-9)$objective

fit <- function(family, link, amount, weight, factors, power = NULL) {
  rows <- d[d[[weight]] > 0, ]
  rows$a <- rows[[amount]]; rows$w <- rows[[weight]]; rows$r <- rows$a / rows$w
  given <- if (link %in% c("log", "logit")) log(c(1.1, 0.8)) else c(0.02, -0.01)
  rows$limit <- given[1 + (rows$limit == "low")]
  counts <- family %in% c("poisson", "negative-binomial") && link == "log"
  f <- formula_of(if (counts) "a" else if (family == "lognormal") "log(r)" else "r", c(factors, if (counts) "offset(log(w))"))
  if (family == "negative-binomial") return(glm.nb(f, rows, control = glm.control(1e-12, 200)))
  if (counts) return(glm(f, poisson, rows, control = glm.control(1e-10, 100),
                         mustart = fitted(glm(f, poisson, rows, control = glm.control(1e-10, 100)))))
  fam <- switch(family, poisson = poisson(link), "quasi-poisson" = quasipoisson(link), gamma = Gamma(link), normal = gaussian(link),
                "inverse-gaussian" = inverse.gaussian(link), lognormal = gaussian(), binomial = binomial(link),
                tweedie = tweedie(power, c(log = 0, identity = 1, inverse = -1)[[link]]))
  start <- c(fam$linkfun(if (family == "lognormal") 6 else sum(rows$a) / sum(rows$w)), 0 * model.matrix(f, rows)[1, -1])

  # R stops on the deviance, long before the coefficients settle, and a tighter epsilon makes it miss aliased columns. So it is restarted.
  for (again in 1:30) {
    m <- glm(f, fam, rows, weights = w, start = start, control = glm.control(maxit = 100))
    start <- ifelse(is.na(coef(m)), 0, coef(m))
  }
  m
}

case <- function(name, family, link, amount, weight, factors = plain, power = NULL) {
  estimated <- identical(power, "estimate")
  if (estimated) power <- optimize(function(p) best_tweedie(fit(family, link, amount, weight, factors, p), p),
                                   c(1.15, 1.8), maximum = TRUE, tol = 1e-8)$maximum
  m <- suppressWarnings(fit(family, link, amount, weight, factors, power))
  s <- summary(m)
  figures <- list(deviance = deviance(m), nullDeviance = m$null.deviance, residualDf = m$df.residual,
                  pearson = sum(residuals(m, "pearson")^2), dispersion = s$dispersion, aic = AIC(m), bic = BIC(m),
                  theta = m$theta, power = power)
  if (family == "tweedie") figures[c("aic", "bic")] <- as.list(c(2, log(n)) * (m$rank + 1 + estimated) - 2 * best_tweedie(m, power))
  if (family == "poisson" && link != "log") figures$aic <- 2 * m$rank - 2 * sum(dpois(d$claims, fitted(m) * d$exposure, log = TRUE))
  shown <- s$coefficients[!grepl("Intercept|^ns|van", rownames(s$coefficients)), ]
  rownames(shown) <- sub("^I.*", "cell", sub("log.value.", "value", rownames(shown)))
  rates <- if (family == "lognormal") exp(fitted(m)) else if (all(m$prior.weights == 1)) fitted(m) / d[[weight]] else fitted(m)
  list(name = name, family = family, link = link, amount = amount, weight = weight, factors = I(factors),
       power = if (estimated) 0 else power, statistics = Filter(function(x) length(x) && is.finite(x), figures),
       coefficients = as.list(shown[, 1]), standardErrors = as.list(shown[, 2]), rates = round(unname(rates[1:8]), 11))
}

cases <- list()
add <- function(...) cases[[length(cases) + 1]] <<- case(...)
for (link in c("log", "identity", "inverse")) {
  for (family in c("poisson", "quasi-poisson")) add(paste(family, link), family, link, "claims", "exposure")
  for (family in c("gamma", "inverse-gaussian", "normal")) add(paste(family, link), family, link, "losses", "claims")
  add(paste("tweedie", link), "tweedie", link, "losses", "exposure", power = 1.6)
}
for (link in c("logit", "probit", "cloglog", "log", "identity"))
  add(paste("binomial", link), "binomial", link, "events", "trials", c(plain, "value", "limit"))
add("binomial with fractional trials", "binomial", "logit", "events", "share")
add("binomial with a level without events", "binomial", "logit", "events", "trials", c(plain, "use"))
add("lognormal", "lognormal", "log", "losses", "claims", c(plain, "limit"))
add("negative binomial", "negative-binomial", "log", "claims", "exposure")
add("negative binomial with an offset and a curve", "negative-binomial", "log", "claims", "exposure", c(plain, "value", "limit"))
add("tweedie with an offset", "tweedie", "log", "losses", "exposure", c(plain, "limit"), 1.3)
add("tweedie with the power estimated", "tweedie", "log", "losses", "exposure", power = "estimate")
add("normal with nil losses", "normal", "log", "losses", "exposure")
add("fractional counts", "poisson", "log", "developed", "exposure")
add("offset", "poisson", "log", "claims", "exposure", c(plain, "limit"))
add("spline", "quasi-poisson", "log", "claims", "exposure", c(plain, "spline"))
add("cell term", "poisson", "log", "claims", "exposure", c(plain, "cell"))
add("zones after their regions", "poisson", "log", "claims", "exposure", c("region", plain))
add("regions after their zones", "quasi-poisson", "log", "claims", "exposure", c(plain, "region"))
add("poisson with a level without claims", "poisson", "log", "claims", "exposure", c(plain, "use"))
add("quasi-poisson with a level without claims", "quasi-poisson", "log", "claims", "exposure", c(plain, "use"))

# Penalised fits, with the current relativities of the zones as an offset.
x <- model.matrix(~ zone + age + fuel, d)[, -1]
current <- log(c(1, 1.1, 1.2, 1.3, 1.4, 1.5))[d$zone]
net <- function(name, family, r_family, amount, weight, lambda, share) {
  keep <- d[[weight]] > 0
  m <- suppressWarnings(glmnet(x[keep, ], (d[[amount]] / d[[weight]])[keep], r_family, weights = d[[weight]][keep], offset = current[keep],
                               alpha = share, lambda = lambda, standardize = FALSE, thresh = 1e-20, maxit = 1e7))
  list(name = name, family = family, amount = amount, weight = weight, lambda = lambda, lassoShare = share, distances = as.vector(m$beta))
}
glmnet.control(epsnr = 1e-14, mxitnr = 200)
penalised <- list(
  net("poisson lasso", "poisson", "poisson", "claims", "exposure", 0.01, 1),
  net("poisson ridge", "poisson", "poisson", "claims", "exposure", 0.05, 0),
  net("binomial net", "binomial", binomial(), "events", "trials", 0.004, 0.5),
  net("gamma net", "gamma", Gamma("log"), "losses", "claims", 0.02, 0.7),
  net("tweedie lasso", "tweedie", tweedie(1.5, 0), "losses", "exposure", 0.4, 1))
lambdas <- max(abs(crossprod(x, residuals(glm(claims ~ offset(log(exposure) + current), poisson, d, control = tight), "response")))) /
  sum(d$exposure) * (1 + 1e-6) * 1e-4^(0:19 / 19)
cv <- suppressWarnings(cv.glmnet(x, d$claims / d$exposure, family = "poisson", weights = d$exposure, offset = current,
                                 foldid = d$year - 2020,
                                 lambda = lambdas, standardize = FALSE, thresh = 1e-16))
write_json(list(fits = cases, penalised = penalised,
                validation = list(deviances = cv$cvm, standardErrors = cv$cvsd, lowest = cv$lambda.min, withinOneError = cv$lambda.1se)),
           "expected.json", auto_unbox = TRUE, digits = I(11), null = "null", pretty = TRUE)
