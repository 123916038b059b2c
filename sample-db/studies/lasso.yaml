# Lasso credibility on the sample motor book (synthetic data): a level leaves its current relativity
# only where the data insists. Each state's fourth territory is thin.
name: lasso
description: Lasso credibility beside the plain GLM (synthetic data)

extract:
  source: sqlite
  path: sample.db
  table: policy
  columns: {period: year, exposure: car_years}
  claims: {table: claim, key: policy_id, losses: incurred}

target: pure-premium

factors:
  age:                                # finer bands than today's, for the fit to merge
    column: driver_age
    bands: [21, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75]
  claim-free:
    column: claim_free_years
    bands: [1, 3, 5]
    current: {"<1": 1.5, 1-3: 1.3, 3-5: 1.2, 5+: 1}
  vehicle:
    column: vehicle_group
    current: {A: 0.85, B: 0.9, C: 1, D: 1.1, E: 1.3}
  use:
    current: {business: 1.15, commute: 1, pleasure: 0.9}
  territory:
    current: {
      IL-1: 1.35, IL-2: 1, IL-3: 0.85, IL-4: 0.8,
      IN-1: 1.2, IN-2: 0.9, IN-3: 0.75, IN-4: 0.75,
      OH-1: 1.15, OH-2: 0.95, OH-3: 0.8, OH-4: 0.8,
      WI-1: 1.15, WI-2: 0.85, WI-3: 0.7, WI-4: 0.7}

on-level:
  development: {table: development}
  trend: {annual: 4%, to: 2027-07-01}
  cap: 50000

fit:
  lasso:
    method: glm
    family: tweedie
    penalty: {lambda: cross-validate, fuse: [age]}
  plain: {method: glm, family: tweedie}
  two-part: {method: frequency-severity}

validate:
  holdout: {last: 2}
  checks: [fitted-to-actual, lift]    # not balance: a shrunk table is not meant to balance
