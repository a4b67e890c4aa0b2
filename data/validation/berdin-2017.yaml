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

alternative:
  title: constant weights by maturity
  note: >-
    Bonds keep their weights by remaining term, which is our inference. Dividends are not limited to book profit, and
    negative participation enters the trend, as the papers state. The opening ladder has the shape 0, so no input is fitted to these figures.
  set:
    assets.rebalancing: by_maturity
    dividends.limit_to_book_profit: false
    valuation.floor_participation: false
    assets.ladder_shape: 0

causes:
  solvency: >-
    In the shipped reading dividends are limited to book profit, so the insurer keeps the own funds that the rise in
    rates first brings it. Its bonds also grow shorter each year.
  cash: >-
    In the shipped reading the opening ladder runs off, and its redemptions end the shortfall of cash early.
  ladder: >-
    The paper does not give the bonds' maturities. A flatter ladder has more long bonds, whose impairments lower the return.

figures:
  - {name: "Low rates: peak lapse rate of new policies", published: 20%, ours: max(1 - low-demand.new_policies@1..20 / 10000)}
  - {name: "Sharp: peak lapse rate of new policies", published: 40%, ours: max(1 - sharp-demand.new_policies@1..20 / 10000)}
  - {name: "Sharp: return on assets, year 1", published: -4.5%, ours: sharp.return_on_assets@1, alternative_miss: ladder}
  - {name: "Sharp: change in own funds in year 10", published: below 0%, ours: sharp.own_funds@10 / sharp.own_funds@9 - 1}
  - {name: "Sharp: solvency ratio, year 2", published: below 100%, ours: sharp.solvency_ratio@2, miss: solvency}
  - {name: "Sharp: years of negative free cash flow, of twenty", published: above 10, ours: count_negative(sharp.free_cash_flow@1..20), miss: cash}
