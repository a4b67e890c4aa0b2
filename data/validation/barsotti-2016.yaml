title: Barsotti, Milhaud and Salhi (2016)
note: >-
  The contagion model over 250 trading days; counts are from the paper's Table 5, with tails at 99.5%.
  Exact tails come from Fourier inversion of the count's generating function, which is not part of the program.
inputs: complete
least_paths: 2000  # Ten of them lie beyond the 99.5th percentile.
set: {simulation.paths: 40000}
runs:
  base: {scenario: contagion}
  hawkes: {scenario: contagion, set: {intensity.market_jump: 0, simulation.paths: 100000}}
  barrier30: {scenario: contagion, set: {market.barrier: 30%}}
  barrier50: {scenario: contagion, set: {market.barrier: 50%}}
  jump2: {scenario: contagion, set: {intensity.market_jump: 2}}
  jump10: {scenario: contagion, set: {intensity.market_jump: 10, simulation.paths: 10000}}
  volatile: {scenario: contagion, set: {market.volatility: 5%, simulation.paths: 10000}}
  day10: {scenario: contagion, set: {simulation.periods_per_year: 10}}
  # Only the closed forms of the remaining runs are used.
  faster: {scenario: contagion, set: {intensity.decay: 0.6001, simulation.paths: 2000}}
  slower: {scenario: contagion, set: {intensity.decay: 0.5999, simulation.paths: 2000}}
  barrier30_225: {scenario: contagion, set: {market.barrier: 30%, simulation.periods_per_year: 225, simulation.paths: 2000}}
  barrier50_225: {scenario: contagion, set: {market.barrier: 50%, simulation.periods_per_year: 225, simulation.paths: 2000}}
  jump2_225: {scenario: contagion, set: {intensity.market_jump: 2, simulation.periods_per_year: 225, simulation.paths: 2000}}
  jump10_225: {scenario: contagion, set: {intensity.market_jump: 10, simulation.periods_per_year: 225, simulation.paths: 2000}}
causes:
  horizon: >-
    The paper's figures for other barriers and market jumps fit a horizon of 225 days, not the 250 that it states:
    see the closed forms at 225 days.
  hawkes-tvar: The printed figure is 6% below the exact one, although the mean and the VaR in its row agree.
figures:
  - {name: Long-run intensity, published: 1.89, exact: 1.895973, ours: base.long_run_intensity@1}
  - {name: Mean intensity on day 250, note: simulated, published: 1.89, exact: 1.895973, ours: base.intensity@1}
  - {name: Long-run intensity at 5% volatility, published: 1.81, exact: 1.812037, ours: volatile.long_run_intensity@1}
  - name: Derivative of the long-run intensity in the decay
    published: -16.96
    ours: (faster.long_run_intensity@1 - slower.long_run_intensity@1) / 0.0002
  - {name: Mean intensity on day 10, note: simulated, exact: 1.197600, ours: day10.intensity@1}
  - {name: Variance of the intensity on day 10, note: simulated, exact: 2.103341, ours: day10.intensity_variance@1}
  - {name: Variance of the intensity on day 250, note: simulated, exact: 5.030115, ours: base.intensity_variance@1}
  - {name: Lapses under the Solvency II shock, published: 112, ours: base.lapses_up_shock@1}
  - {name: Lapses at the S-curve's ceiling, note: inputs inferred from the figure, published: 375, ours: base.lapses_s_curve_shock@1}
  - {name: "Hawkes: mean lapses", published: 291, exact: 291.000, ours: hawkes.lapses@1}
  - {name: "Hawkes: VaR", published: 776, exact: 783, ours: hawkes.lapses_var@1}
  - {name: "Hawkes: TVaR", published: 837, exact: 889.1, ours: hawkes.lapses_tvar@1, miss: hawkes-tvar}
  - {name: "Base case: mean lapses", published: 455, exact: 455.052, ours: base.lapses@1}
  - {name: "Base case: VaR", published: 1028, exact: 1043, ours: base.lapses_var@1}
  - {name: "Base case: TVaR", published: 1142, exact: 1158.7, ours: base.lapses_tvar@1}
  - {name: "Barrier 30%: mean lapses", published: 312, exact: 348.474, ours: barrier30.lapses@1, miss: horizon}
  - {name: "Barrier 30%: VaR", published: 818, exact: 877, ours: barrier30.lapses_var@1, miss: horizon}
  - {name: "Barrier 30%: TVaR", published: 930, exact: 986.4, ours: barrier30.lapses_tvar@1, miss: horizon}
  - {name: "Barrier 50%: mean lapses", published: 293, exact: 327.005, ours: barrier50.lapses@1, miss: horizon}
  - {name: "Barrier 50%: VaR", published: 778, exact: 842, ours: barrier50.lapses_var@1, miss: horizon}
  - {name: "Barrier 50%: TVaR", published: 886, exact: 950.5, ours: barrier50.lapses_tvar@1, miss: horizon}
  - {name: "Market jump 2: mean lapses", published: 702, exact: 783.155, ours: jump2.lapses@1, miss: horizon}
  - {name: "Market jump 2: VaR", published: 1460, exact: 1561, ours: jump2.lapses_var@1, miss: horizon}
  - {name: "Market jump 2: TVaR", published: 1594, exact: 1697.9, ours: jump2.lapses_tvar@1, miss: horizon}
  - {name: "Market jump 10: mean lapses", published: 2461, exact: 2751.776, ours: jump10.lapses@1, miss: horizon}
  - {name: "Market jump 10: VaR", published: 4286, exact: 4711, ours: jump10.lapses_var@1, miss: horizon}
  - {name: "Market jump 10: TVaR", published: 4559, exact: 5012.7, ours: jump10.lapses_tvar@1, miss: horizon}
  - {name: "Barrier 30%: mean lapses at 225 days", published: 312, exact: 312.154, ours: barrier30_225.lapses_exact@1}
  - {name: "Barrier 50%: mean lapses at 225 days", published: 293, exact: 292.983, ours: barrier50_225.lapses_exact@1}
  - {name: "Market jump 2: mean lapses at 225 days", published: 702, exact: 700.957, ours: jump2_225.lapses_exact@1}
  - {name: "Market jump 10: mean lapses at 225 days", published: 2461, exact: 2460.786, ours: jump10_225.lapses_exact@1}
