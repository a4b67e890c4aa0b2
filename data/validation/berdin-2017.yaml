title: Berdin, Gründl and Kubitza (2017)
note: >-
  ICIR Working Paper 28/16. Medians over the paths. A new policy's lapse rate is read from the sales that it costs
  under `policies.demand`.
inputs: incomplete
statistic: median

runs:
  sharp: {scenario: sharp-rise-2017}
  sharp-demand: {scenario: sharp-rise-2017-demand}
  low-demand: {scenario: low-rates-2017, set: {policies.demand: true}}

causes:
  solvency: >-
    Not established. The rise in rates first lifts our insurer's own funds, and the lapses that follow do not use that
    up: about 6% of the paths breach by year 2. Where we have no input of this study's own, we use the 2019 study's.
  cash: >-
    Not established. As in the 2019 study, our insurer is short of cash for less time, which depends heavily on the
    bonds' assumed maturities.

figures:
  - {name: "Low rates: peak lapse rate of new policies", published: 20%, ours: max(1 - low-demand.new_policies@1..20 / 10000)}
  - {name: "Sharp: peak lapse rate of new policies", published: 40%, ours: max(1 - sharp-demand.new_policies@1..20 / 10000)}
  - {name: "Sharp: return on assets, year 1", published: -4.5%, ours: sharp.return_on_assets@1}
  - {name: "Sharp: change in own funds in year 10", published: below 0%, ours: sharp.own_funds@10 / sharp.own_funds@9 - 1}
  - {name: "Sharp: solvency ratio, year 2", published: below 100%, ours: sharp.solvency_ratio@2, miss: solvency}
  - {name: "Sharp: years of negative free cash flow, of twenty", published: above 10, ours: count_negative(sharp.free_cash_flow@1..20), miss: cash}
