description: A German unit-linked portfolio with single premiums and a guaranteed death benefit.
model: unit_linked
mode: valuation
simulation:
  paths: 20
  years: 2
  control_variates: true
  deterministic: false
  seed: 2010
  sampling: antithetic
market:
  rates:
    model: cir
    short_rate: 4%
    speed: 0.3
    mean_level: 4.5%
    volatility: 2.5%
  fund:
    volatility: 20%
    correlation: 0
    fee: 1.5%
    kickback: 0.5%
policies:
  count: 10000
  age: 30
  term: 30
  sex: male
  premium:
    model: single
    amount: 100000
  death_benefit:
    fund_multiple: 1.1
    premium_multiple: 1
  surrender_penalty: [5%, 4.5%, 4%, 3.5%, 3%, 2.5%, 2%, 1.5%, 1%, 0.5%, 0%]
charges:
  acquisition: 6%
  acquisition_months: 60
  fixed: 4
  variable: 0%
expenses:
  fixed: 4
  inflation: 2%
mortality:
  model: makeham
  a: 4.989203e-4
  b: 7.637796e-6
  c: 1.127885
  best_estimate: 60%
lapse:
  base: [10%, 9%, 8%, 7%, 6%, 5%, 4%, 3%, 2%]
  scale: 1
profit_sharing:
  risk: 75%
  expense: 50%
solvency:
  rules: qis4
  symmetric_adjustment: 0%
  single_equivalent_scenario: true
output:
  percentiles: [5, 50, 95]
