title: Kubitza, Berdin and Gründl (2019)
note: >-
  ICIR Working Paper 29/17. Medians over the paths, with amounts in billions of euros. "No run" holds lapses at 2.86%.
inputs: incomplete
statistic: median
set: {output.further_metrics: true, output.study_metrics: true}

runs:
  opening: {scenario: sharp-rise, set: {simulation.years: 1, output.cohorts: true}}
  sharp: {scenario: sharp-rise}
  gradual: {scenario: gradual-rise}
  sharp-calm: {scenario: sharp-rise-no-run}
  gradual-calm: {scenario: gradual-rise-no-run}
  no-penalty: {scenario: sharp-rise-no-penalty}
  high-penalty: {scenario: sharp-rise-high-penalty}
  gradual-no-penalty: {scenario: gradual-rise, set: {policies.surrender_penalty: 0%}}
  gradual-high-penalty: {scenario: gradual-rise, set: {policies.surrender_penalty: 5%}}
  sensitive: {scenario: sharp-rise-high-sensitivity}
  moderate: {scenario: sharp-rise-moderate-impairment}
  us: {scenario: sharp-rise-us}
  us-gradual: {scenario: gradual-rise-us}
  us-impact: {scenario: sharp-rise-us-high-impact}
  us-sensitive: {scenario: sharp-rise-us-high-sensitivity}
  us-long: {scenario: sharp-rise-us-long-duration}
  us-long-gradual: {scenario: gradual-rise-us-long-duration}

alternative:
  title: constant weights by maturity
  note: >-
    Bonds keep their weights by remaining term, which is our inference. Dividends are not limited to book profit, and
    negative participation enters the trend, both as the paper states. Two inputs are fitted to the liquidity need:
    a ladder_shape of 1, and opening coupons 0.25 points higher.
  set:
    assets.rebalancing: by_maturity
    dividends.limit_to_book_profit: false
    valuation.floor_participation: false
    assets.ladder_shape: 1
    assets.bonds.sovereign: {DE: &state {coupon_margin: 0.85%}, FR: *state, NL: *state, IT: *state, ES: *state}
    assets.bonds.corporate:
      {AAA: {coupon_margin: 1.17%}, AA: {coupon_margin: 1.13%}, A: {coupon_margin: 1.54%}, BBB: {coupon_margin: 2.29%}}

causes:
  rates: >-
    The printed short-rate parameters do not give the rates that the text describes. Our corrected ones start at
    the right level but climb further than it says.
  windfall: >-
    Not established. Our 10-year rate is already above 5% after one year, more than the text describes for two, and that
    lowers liabilities further.
  cash: >-
    Cash flows depend on when the bonds mature, which the papers do not give. In the shipped reading the opening ladder
    runs off, and its redemptions end the shortfall after two years. The fire-sale costs that match there do so by
    coincidence: the paper's imply at least six years of shortfall.
  fitted: >-
    The ladder that is fitted to the sharp rise's liquidity need gives higher fire-sale costs than the paper's, and a
    higher need in the gradual rise. No ladder that we tried meets both.
  equity: >-
    The paper seems to contradict itself. Its cash flows and dividend rule would leave the insurer without a run far less
    equity than it reports. We meet its equity with the limit on dividends, or its cash flows without.
  impairments: >-
    Not established. With constant weights, more of the impairments fall in year 1.
  lapses: >-
    Not established. In the gradual rise fewer policies leave than the paper reports.
  dividends: >-
    Dividends fall because the free cash flow is negative. In the shipped reading it is so for two years only, and in the
    alternative the fall is still smaller than the paper's.
  gradual: >-
    Not established. The effect has the published sign but is smaller.
  correlation: >-
    Not established. The sign is the paper's, but its correlation is stronger in the gradual rise and ours in the sharp one.
  penalty: >-
    Not established. We meet the effect of a higher penalty, but find a smaller one than the paper's when it is removed.
  book: >-
    Not established. The alternative, which differs in its bonds and its dividends, meets the figure.
  outflow: >-
    We compare every year. The paper's figure cannot hold in all of them, since its note 38 has a fall in year 1.
  long: >-
    Not established. The paper gives only the overall duration, which we read as every class's times 1.28.

figures:
  - {name: Opening guarantee per policy, published: 2.86%, ours: opening.guarantee_per_policy}
  - {name: Opening guarantee by cash value, published: 3.41%, ours: opening.average_guarantee}
  - {name: Opening guarantee per cohort, published: 3.04%, ours: opening.guarantee_per_cohort}
  - {name: Opening remaining term, published: 17.65, ours: opening.remaining_term}
  - {name: "Participation trend, intercept", published: 0.0453, ours: opening.forecast_intercept}
  - {name: "Participation trend, slope", published: -0.0037, ours: opening.forecast_slope}
  - {name: "Market liability per unit, newest cohort", published: 1.5179, ours: "opening.market_liability_per_unit:2015", note: curve chosen for it}
  - {name: Opening equity ratio at market value, published: 7.7%, ours: opening.equity_ratio_market}
  - {name: Opening equity ratio at book value, published: 14.47%, ours: opening.equity_ratio_book}
  - {name: Opening unrealised gains, published: 20%, ours: opening.unrealised_gains, note: fitted}
  - {name: Duration of bonds, published: 7.98, ours: opening.asset_duration, note: an input by class}
  - {name: Duration of liabilities, published: 11.5, ours: opening.liability_duration_to_maturity}
  - {name: Lapse rate in year 1, published: 2.86%, ours: opening.lapse_rate@1}

  - {name: "Sharp: rise of the 10-year rate in two years", published: 4.5%, ours: sharp.rate_10y@2 - sharp.rate_10y@0, miss: rates, alternative_miss: rates}
  - {name: "Sharp: peak lapse rate", published: 25%, ours: max(sharp.lapse_rate@1..10)}
  - {name: "Sharp: surrendered in years 0-5", published: 47%, ours: sharp.accumulated_surrenders@5}
  - {name: "Sharp: surrendered in years 5-10", published: 71%, ours: sharp.accumulated_surrenders@10, note: read as years 0-10}
  - {name: "Sharp: guarantee per cohort, year 5", published: 2.73%, ours: sharp.guarantee_per_cohort@5}
  - {name: "Sharp: guarantee per cohort, year 10", published: 2.56%, ours: sharp.guarantee_per_cohort@10}
  - {name: "Sharp: impairments over book assets, year 1", published: 8%, ours: sharp.impairments@1 / sharp.assets_book@0}
  - {name: "Sharp: impairments over book assets, year 2", published: 2%, ours: sharp.impairments@2 / sharp.assets_book@1, alternative_miss: impairments}
  - name: "Sharp: year-1 surrender return, correlation with lapses"
    note: without the newest cohort
    published: -63%
    ours: sharp.surrender_return_correlation_seasoned@2
  - name: "Sharp: surrender return and lapses, correlation over time"
    alternative_miss: correlation
    miss: correlation
    published: -44%
    ours: sharp.surrender_return_correlation_over_time@10
  - {name: "Sharp: cohorts with a negative surrender return, years 8-10", published: below 1%, ours: sharp.costly_cohorts@8..10}
  - {name: "Sharp: fall in the book equity ratio, year 1", published: above 60%, ours: 1 - sharp.equity_ratio_book@1 / sharp.equity_ratio_book@0, miss: book}
  - {name: "Sharp, no run: market equity ratio, year 1", published: 17%, ours: sharp-calm.equity_ratio_market@1, miss: windfall}
  - name: "Sharp: market equity ratio against no run, years 2-5"
    alternative_miss: equity
    published: -8% to -28%
    ours: sharp.equity_ratio_market@2..5 / sharp-calm.equity_ratio_market@2..5 - 1
  - name: "Sharp: book equity ratio less no run's, peak"
    alternative_miss: equity
    published: 7%
    ours: max(sharp.equity_ratio_book@1..10 - sharp-calm.equity_ratio_book@1..10)
  - name: "Sharp: cash outflow against no run, peak"
    alternative_miss: rates
    miss: rates
    published: 57%
    ours: max(sharp.cash_outflow@1..10 / sharp-calm.cash_outflow@1..10 - 1)
  - name: "Sharp: fall in mean dividends against no run"
    alternative_miss: dividends
    miss: dividends
    published: 92%
    ours: 1 - sharp.dividends_reinvested@10.mean / sharp-calm.dividends_reinvested@10.mean
  - {name: "Sharp: liquidity need after ten years", published: 12%, ours: sharp.liquidity_need@10, miss: cash}
  - {name: "Sharp: fire-sale cost", published: 1.85, ours: sharp.fire_sale_cost@10 / 1e9, alternative_miss: fitted}
  - {name: "Sharp: fire-sale cost over equity", published: 0.84%, ours: sharp.fire_sale_cost_to_equity@10, alternative_miss: fitted}
  - {name: "Sharp, no penalty: fire-sale cost", published: 2.41, ours: no-penalty.fire_sale_cost@10 / 1e9, alternative_miss: fitted}
  - {name: "Sharp, 5% penalty: fire-sale cost", published: 1.34, ours: high-penalty.fire_sale_cost@10 / 1e9, alternative_miss: fitted}
  - name: "Sharp, no penalty: change in the liquidity need"
    alternative_miss: penalty
    miss: penalty
    published: 20%
    ours: no-penalty.liquidity_need@10 / sharp.liquidity_need@10 - 1
  - {name: "Sharp, 5% penalty: change in the liquidity need", published: -15%, ours: high-penalty.liquidity_need@10 / sharp.liquidity_need@10 - 1}
  - {name: "Sharp, high sensitivity: peak lapse rate", published: 54%, ours: max(sensitive.lapse_rate@1..10)}
  - name: "Sharp, moderate impairment: years until book equity drops, extra"
    published: 1
    ours: >-
      year_of_min(moderate.equity_ratio_book@1..10 - moderate.equity_ratio_book@0..9)
      - year_of_min(sharp.equity_ratio_book@1..10 - sharp.equity_ratio_book@0..9)

  - {name: "Gradual: yearly rise of the 10-year rate", published: 0.3%, ours: (gradual.rate_10y@10 - gradual.rate_10y@0) / 10, note: only by rounding}
  - {name: "Gradual: surrendered in years 0-5", published: 29%, ours: gradual.accumulated_surrenders@5, miss: lapses}
  - {name: "Gradual: surrendered in years 5-10", published: 51%, ours: gradual.accumulated_surrenders@10, note: read as years 0-10}
  - {name: "Gradual: guarantee per cohort, year 5", published: 2.61%, ours: gradual.guarantee_per_cohort@5}
  - {name: "Gradual: guarantee per cohort, year 10", published: 2.16%, ours: gradual.guarantee_per_cohort@10}
  - name: "Gradual: year-1 surrender return, correlation with lapses"
    note: without the newest cohort
    alternative_miss: gradual
    published: -57%
    ours: gradual.surrender_return_correlation_seasoned@2
  - name: "Gradual: surrender return and lapses, correlation over time"
    miss: correlation
    published: -63%
    ours: gradual.surrender_return_correlation_over_time@10
  - name: "Gradual: market equity ratio against no run, years 1-10"
    alternative_miss: equity
    miss: gradual
    published: -13% to -17%
    ours: gradual.equity_ratio_market@1..10 / gradual-calm.equity_ratio_market@1..10 - 1
  - name: "Gradual: book equity ratio less no run's, peak"
    alternative_miss: equity
    miss: gradual
    published: 6%
    ours: max(gradual.equity_ratio_book@1..10 - gradual-calm.equity_ratio_book@1..10)
  - name: "Gradual: cash outflow against no run, years 1-10"
    alternative_miss: outflow
    miss: outflow
    published: 13%
    ours: gradual.cash_outflow@1..10 / gradual-calm.cash_outflow@1..10 - 1
  - name: "Gradual: fall in mean dividends against no run"
    alternative_miss: dividends
    miss: dividends
    published: 74%
    ours: 1 - gradual.dividends_reinvested@10.mean / gradual-calm.dividends_reinvested@10.mean
  - {name: "Gradual: liquidity need after ten years", published: 2% to 3%, ours: gradual.liquidity_need@10, miss: cash, alternative_miss: fitted}
  - {name: "Gradual: fire-sale cost", published: 0.12, ours: gradual.fire_sale_cost@10 / 1e9, miss: cash, alternative_miss: fitted}
  - {name: "Gradual, no penalty: fire-sale cost", published: 0.17, ours: gradual-no-penalty.fire_sale_cost@10 / 1e9, miss: cash, alternative_miss: fitted}
  - {name: "Gradual, 5% penalty: fire-sale cost", published: 0.07, ours: gradual-high-penalty.fire_sale_cost@10 / 1e9, miss: cash, alternative_miss: fitted}

  - {name: "With the US, gradual: fire-sale cost", published: 0.25, ours: us-gradual.fire_sale_cost@10 / 1e9, miss: cash, alternative_miss: fitted}
  - {name: "With the US, sharp: fire-sale cost", published: 3.91, ours: us.fire_sale_cost@10 / 1e9, alternative_miss: fitted}
  - {name: "With the US, sharp: if all were sold at once", published: 28.23, ours: us.fire_sale_cost_at_once@10 / 1e9, miss: cash}
  - {name: "With the US, sharp: at a higher price impact", published: 5.27, ours: us-impact.fire_sale_cost@10 / 1e9, alternative_miss: fitted}
  - {name: "With the US, sharp: with high sensitivity", published: 56, ours: us-sensitive.fire_sale_cost@10 / 1e9, alternative_miss: fitted}
  - {name: "With the US, sharp: with long bonds", published: 20, ours: us-long.fire_sale_cost@10 / 1e9, miss: long, alternative_miss: long}
  - {name: "With the US, gradual: with long bonds", published: 9.84, ours: us-long-gradual.fire_sale_cost@10 / 1e9, miss: long, alternative_miss: long}
