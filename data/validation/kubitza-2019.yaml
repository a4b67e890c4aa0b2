title: Kubitza, Berdin and Gründl (2019)
note: >-
  ICIR Working Paper 29/17. Medians over the paths, with amounts in billions of euros. "No run" holds lapses at 2.86%.
inputs: incomplete
statistic: median
set: {output.further_metrics: true}

runs:
  opening: {scenario: sharp-rise, set: {simulation.years: 1, output.cohorts: true}}
  sharp: {scenario: sharp-rise}
  gradual: {scenario: gradual-rise}
  sharp-calm: {scenario: sharp-rise-no-run}
  gradual-calm: {scenario: gradual-rise-no-run}
  sharp-later: {scenario: sharp-rise, set: {output.surrendered_since: 5}}
  gradual-later: {scenario: gradual-rise, set: {output.surrendered_since: 5}}
  no-penalty: {scenario: sharp-rise-no-penalty}
  high-penalty: {scenario: sharp-rise-high-penalty}
  sensitive: {scenario: sharp-rise-high-sensitivity}
  moderate: {scenario: sharp-rise-moderate-impairment}
  us: {scenario: sharp-rise-us}
  us-impact: {scenario: sharp-rise-us-high-impact}
  us-sensitive: {scenario: sharp-rise-us-high-sensitivity}
  us-long: {scenario: sharp-rise-us-long-duration}
  us-long-gradual: {scenario: gradual-rise-us-long-duration}

causes:
  rates: >-
    The printed short-rate parameters do not give the rates that the text describes. Our corrected ones start at
    the right level but climb further than it says.
  windfall: >-
    Not established. Our 10-year rate is already above 5% after one year, more than the text describes for two, and that
    lowers liabilities further.
  cash: >-
    Our insurer is short of cash for less time, or not at all. Cash flows depend heavily on when the bonds mature, which
    the papers do not give: with `assets.ladder_shape: 0` the sharp rise's need is about 1% and its fire sales cost 0.1
    billion. The fire-sale figures that do match are therefore partly luck.
  lapses: >-
    Not established. Our lapses after the sharp rise peak a little higher than the paper's and then fall to about 11% a
    year, and in the gradual rise fewer leave than it reports.
    Counting the surrenders from year 0, or adding up the yearly rates, does not give the published shares either.
  dividends: >-
    The paper reinvests dividends and we add them up; we also limit them to book profit. Without that limit the falls are
    about 11% and 21%, so it explains little of the gap.
  gradual: >-
    Not established. The effect has the published sign but is smaller.
  outflow: >-
    We compare every year. From year 6 on, ours is 12% to 16%; before that it is less, and at first negative.
  correlation: >-
    We correlate across cohorts on each path, with the next year's lapse rate. The paper may do otherwise: across paths
    within one cohort, the correlation is stronger than the published one.
  duration: >-
    Not established. Ours is the modified duration of the best estimate with expected lapses; the paper may define it
    otherwise.
  long: >-
    The paper gives only the overall duration, which we read as every class's times 1.28. The cost then depends on the
    bonds' maturities, as in the base case.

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
  - {name: Duration of liabilities, published: 11.5, ours: opening.liability_duration, miss: duration}
  - {name: Lapse rate in year 1, published: 2.86%, ours: opening.lapse_rate@1}

  - {name: "Sharp: rise of the 10-year rate in two years", published: 4.5%, ours: sharp.rate_10y@2 - sharp.rate_10y@0, miss: rates}
  - {name: "Sharp: peak lapse rate", published: 25%, ours: max(sharp.lapse_rate@1..10)}
  - {name: "Sharp: surrendered in years 0-5", published: 47%, ours: sharp.surrendered_since@5}
  - {name: "Sharp: surrendered in years 5-10", published: 71%, ours: sharp-later.surrendered_since@10, miss: lapses}
  - {name: "Sharp: guarantee per cohort, year 5", published: 2.73%, ours: sharp.guarantee_per_cohort@5}
  - {name: "Sharp: guarantee per cohort, year 10", published: 2.56%, ours: sharp.guarantee_per_cohort@10}
  - {name: "Sharp: impairments over book assets, year 1", published: 8%, ours: sharp.impairments@1 / sharp.assets_book@0}
  - {name: "Sharp: impairments over book assets, year 2", published: 2%, ours: sharp.impairments@2 / sharp.assets_book@1}
  - name: "Sharp: year-1 surrender return, correlation with lapses"
    miss: correlation
    published: -63%
    ours: sharp.surrender_return_correlation@2
  - {name: "Sharp, no run: market equity ratio, year 1", published: 17%, ours: sharp-calm.equity_ratio_market@1, miss: windfall}
  - name: "Sharp: market equity ratio against no run, years 2-5"
    published: -8% to -28%
    ours: sharp.equity_ratio_market@2..5 / sharp-calm.equity_ratio_market@2..5 - 1
  - name: "Sharp: book equity ratio less no run's, peak"
    published: 7%
    ours: max(sharp.equity_ratio_book@1..10 - sharp-calm.equity_ratio_book@1..10)
  - name: "Sharp: cash outflow against no run, peak"
    miss: lapses
    published: 57%
    ours: max(sharp.cash_outflow@1..10 / sharp-calm.cash_outflow@1..10 - 1)
  - name: "Sharp: fall in mean dividends against no run"
    miss: dividends
    published: 92%
    ours: 1 - sum(sharp.dividends@1..10.mean) / sum(sharp-calm.dividends@1..10.mean)
  - {name: "Sharp: liquidity need after ten years", published: 12%, ours: sharp.liquidity_need@10, miss: cash}
  - {name: "Sharp: fire-sale cost", published: 1.85, ours: sharp.fire_sale_cost@10 / 1e9}
  - {name: "Sharp: fire-sale cost over equity", published: 0.84%, ours: sharp.fire_sale_cost_to_equity@10}
  - {name: "Sharp, no penalty: fire-sale cost", published: 2.41, ours: no-penalty.fire_sale_cost@10 / 1e9}
  - {name: "Sharp, 5% penalty: fire-sale cost", published: 1.34, ours: high-penalty.fire_sale_cost@10 / 1e9}
  - {name: "Sharp, high sensitivity: peak lapse rate", published: 54%, ours: max(sensitive.lapse_rate@1..10)}
  - name: "Sharp, moderate impairment: years until book equity drops, extra"
    published: 1
    ours: >-
      year_of_min(moderate.equity_ratio_book@1..10 - moderate.equity_ratio_book@0..9)
      - year_of_min(sharp.equity_ratio_book@1..10 - sharp.equity_ratio_book@0..9)

  - {name: "Gradual: yearly rise of the 10-year rate", published: 0.3%, ours: (gradual.rate_10y@10 - gradual.rate_10y@0) / 10, note: only by rounding}
  - {name: "Gradual: surrendered in years 0-5", published: 29%, ours: gradual.surrendered_since@5, miss: lapses}
  - {name: "Gradual: surrendered in years 5-10", published: 51%, ours: gradual-later.surrendered_since@10, miss: lapses}
  - {name: "Gradual: guarantee per cohort, year 5", published: 2.61%, ours: gradual.guarantee_per_cohort@5}
  - {name: "Gradual: guarantee per cohort, year 10", published: 2.16%, ours: gradual.guarantee_per_cohort@10}
  - name: "Gradual: year-1 surrender return, correlation with lapses"
    miss: correlation
    published: -57%
    ours: gradual.surrender_return_correlation@2
  - name: "Gradual: market equity ratio against no run, years 1-10"
    miss: gradual
    published: -13% to -17%
    ours: gradual.equity_ratio_market@1..10 / gradual-calm.equity_ratio_market@1..10 - 1
  - name: "Gradual: book equity ratio less no run's, peak"
    miss: gradual
    published: 6%
    ours: max(gradual.equity_ratio_book@1..10 - gradual-calm.equity_ratio_book@1..10)
  - name: "Gradual: cash outflow against no run, years 1-10"
    miss: outflow
    published: 13%
    ours: gradual.cash_outflow@1..10 / gradual-calm.cash_outflow@1..10 - 1
  - name: "Gradual: fall in mean dividends against no run"
    miss: dividends
    published: 74%
    ours: 1 - sum(gradual.dividends@1..10.mean) / sum(gradual-calm.dividends@1..10.mean)
  - {name: "Gradual: liquidity need after ten years", published: 2% to 3%, ours: gradual.liquidity_need@10, miss: cash}
  - {name: "Gradual: fire-sale cost", published: 0.12, ours: gradual.fire_sale_cost@10 / 1e9, miss: cash}

  - {name: "With the US, sharp: fire-sale cost", published: 3.91, ours: us.fire_sale_cost@10 / 1e9}
  - {name: "With the US, sharp: if all were sold at once", published: 28.23, ours: us.fire_sale_cost_at_once@10 / 1e9, miss: cash}
  - {name: "With the US, sharp: at a higher price impact", published: 5.27, ours: us-impact.fire_sale_cost@10 / 1e9}
  - {name: "With the US, sharp: with high sensitivity", published: 56, ours: us-sensitive.fire_sale_cost@10 / 1e9}
  - {name: "With the US, sharp: with long bonds", published: 20, ours: us-long.fire_sale_cost@10 / 1e9, miss: long}
  - {name: "With the US, gradual: with long bonds", published: 9.84, ours: us-long-gradual.fire_sale_cost@10 / 1e9, miss: long}
