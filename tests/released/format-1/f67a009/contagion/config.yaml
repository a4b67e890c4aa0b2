description: Lapses that feed on each other and on rises in the market rate, counted over 250 trading days.
model: contagion
simulation:
  paths: 20
  years: 1
  periods_per_year: 12
  event_budget: 1e11
  seed: 2016
  sampling: random
intensity:
  initial: 0.3
  floor: 0.2
  decay: 0.6
  imitation_jump: 0.5
  market_jump: 0.6666666666666666
market:
  drift: 1%
  volatility: 1%
  barrier: 10%
shocks:
  policies: 1000
  lapse_up: 50%
  mass_lapse: 40%
  s_curve: 30%
output:
  percentiles: [5, 50, 95]
  tail_level: 99.5%
