# A quarterly review of each state, for `ratestudy worker`. Nothing here needs editing from one quarter to the next:
# the window of years and the effective date follow the run's as-of date.
name: motor-by-state
description: Quarterly review of claim frequency in each state (synthetic data)
schedule: {cron: "0 6 1 */3 *", time-zone: America/Chicago}
for-each: state

extract:
  source: sqlite
  path: sample.db
  table: experience
  columns: {period: year, exposure: car_years, claims: claims}
  periods: {last: 5}

target: frequency

factors:
  age: {column: driver_age, bands: [25, 35, 50, 65], base: 35-50}
  claim-free: {column: claim_free_years, bands: [1, 3, 5], base: 5+}
  vehicle: {column: vehicle_group, base: C}
  use: {base: commute}
  territory: {}

fit:
  balance: {method: minimum-bias}

credibility: {method: buhlmann-straub, factors: [territory]}

selections:
  round: 3

validate:
  holdout: {last: 1}
  checks:
    fitted-to-actual: {}
    lift: {}
    data: {gate: true}

publish:
  approval: required
  refit: true
  effective: as-of + 3 months
  to:
    csv: {path: rates}
