# The chance that a loan defaults within a year, on the sample loan book (synthetic data).
# Fitted on the loans of 2023 and checked on those of the next two years.
name: credit-default
description: Probability of default on the sample loans (synthetic data)

extract:
  source: sqlite
  path: sample.db
  table: loan
  columns: {period: year, claims: defaulted}    # with no exposure column, each loan counts 1

target: probability

factors:
  grade: {levels: [A, B, C, D, E]}
  term: {column: term_months}
  purpose: {}
  home: {}
  debt: {column: debt_to_income, numeric: linear}

fit:
  scorecard: {method: glm, family: binomial}    # relativities are odds ratios
  grade-only: {method: glm, family: binomial, factors: [grade]}

validate:
  holdout: {last: 2}
  checks:
    # Defaults rise from year to year. Scaling each year to its own total leaves the differences between borrowers to be judged.
    fitted-to-actual: {scale: period}
    lift: {}
    drop-one: {}
    interactions: {}
