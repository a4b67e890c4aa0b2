# yaml-language-server: $schema=scenario.schema.json
# `backbook reference keys` lists further keys.

description: The 10-year rate jumps to almost 6% within two years and stays there. # One line, shown by `list` and in reports.
model: participating                     # The kind of business or process.
mode: projection                         # A real-world projection, or the risk-neutral valuation that `backbook value` runs.

simulation:                              # The size of the run and its random draws.
  paths: 20                              # The number of simulated paths.
  years: 2                               # The years to project. A valuation runs to the end of the book.
  seed: 2015                             # Path i depends only on the seed and on i.
  sampling: random                       # How the random numbers are drawn.

market:                                  # Interest rates, spreads and indices.
  opening_curve: data/market-opening_curve.csv # The curve at year 0: maturity with spot_rate or par_rate, or EIOPA's layout.
  rates:                                 # The short rate.
    model: hull_white                    # The short rate's process.
    speed: 2                             # The speed of mean reversion, per year.
    volatility: 1.31%                    # The short rate's yearly volatility.
    short_rate: -135.59%                 # The short rate in year 0.
    mean_level:                          # The level that the short rate reverts to: a rate, an S-curve in time, or `curve`.
      before: 1.4224                     # The short rate's mean level long before the midpoint.
      after: 5.75%                       # The short rate's mean level long after the midpoint.
      steepness: 5                       # How fast the mean level moves from `before` to `after`, per year.
      midpoint: 0                        # The year in which the mean level is half-way between `before` and `after`.
    market_price_of_risk: 0              # A negative value raises long rates above expected short rates.
  spreads:                               # Credit spreads by name: Ornstein-Uhlenbeck processes, floored at 0.
    FR:
      mean: 0.01%                        # The long-run level.
      speed: 14.79                       # The speed of mean reversion, per year.
      volatility: 0.95%                  # The yearly volatility.
    NL:
      mean: -0.09%
      speed: 19.5
      volatility: 1.1%
    IT:
      mean: 0.05%
      speed: 12.09
      volatility: 0.94%
    ES:
      mean: -0.07%
      speed: 11.75
      volatility: 0.97%
    AAA:
      mean: 0.47%
      speed: 0.3407
      volatility: 0.59%
    AA:
      mean: 0.46%
      speed: 0.2517
      volatility: 0.61%
    A:
      mean: 0.99%
      speed: 0.312
      volatility: 0.58%
    BBB:
      mean: 1.85%
      speed: 0.5571
      volatility: 0.68%
  indices:                               # Equity and property indices by name: geometric Brownian motions.
    stocks_DE:
      drift: 7.784%                      # The expected growth, continuously compounded.
      volatility: 23.45%                 # The yearly volatility.
    stocks_FR:
      drift: 5.645%
      volatility: 17.93%
    stocks_NL:
      drift: 1.298%
      volatility: 19.76%
    stocks_IT:
      drift: 2.742%
      volatility: 18.34%
    stocks_ES:
      drift: 6.973%
      volatility: 18.63%
    property_DE:
      drift: 6.624%
      volatility: 24.32%
    property_FR:
      drift: 14.6%
      volatility: 14.78%
    property_NL:
      drift: 8.272%
      volatility: 13.33%
    property_IT:
      drift: 15.07%
      volatility: 23.88%
    property_ES:
      drift: 12.49%
      volatility: 22.05%
  correlation: data/market-correlation.csv # The correlations of the factors' shocks.
  repair_correlation: false              # Take the nearest valid matrix in place of an invalid one.
  volatility_scale: 1                    # Multiplies every volatility; 0 gives one certain path.
history: data/history.csv                # A table of past yields, guarantees and participation rates.

assets:                                  # What the insurer holds, and how it trades.
  allocation:                            # Target shares of the groups under `bonds`, and of stocks, property and cash. With assets.file, the groups that have none share the rest as they do today.
    sovereign: 55.3%
    corporate: 34.1%
    stocks: 6.7%
    property: 3.9%
  bonds:                                 # Groups of bond classes.
    sovereign:
      DE:
        weight: 90.4%                    # The class's share of its group's allocation. With assets.file, classes without one share the rest as they do today.
        term: 20                         # The term of the class's bonds when they are bought.
        duration: 9.5                    # The opening ladder's modified duration.
        coupon_margin: 0.6%              # Opening coupons are past 10-year yields plus this.
        kind: ordinary                   # The kind of bond, which sets its spread charge. A retail home mortgage bears counterparty risk instead.
        rating: exempt                   # The credit rating, which sets the spread charge; B covers lower ratings too.
        default_share: 0%                # The share of the class's spread that is lost to defaults on real-world paths.
        repayment: bullet                # How the class's face is repaid: at maturity, in equal parts, or within level payments.
      FR:
        weight: 2.4%
        term: 20
        duration: 9.2
        coupon_margin: 0.6%
        kind: ordinary
        rating: exempt
        spread: FR
        default_share: 0%
        repayment: bullet
      NL:
        weight: 2.4%
        term: 20
        duration: 9.5
        coupon_margin: 0.6%
        kind: ordinary
        rating: exempt
        spread: NL
        default_share: 0%
        repayment: bullet
      IT:
        weight: 2.4%
        term: 20
        duration: 7.3
        coupon_margin: 0.6%
        kind: ordinary
        rating: exempt
        spread: IT
        default_share: 0%
        repayment: bullet
      ES:
        weight: 2.4%
        term: 20
        duration: 9.5
        coupon_margin: 0.6%
        kind: ordinary
        rating: exempt
        spread: ES
        default_share: 0%
        repayment: bullet
    corporate:
      AAA:
        weight: 23.6%                    # The class's share of its group's allocation. With assets.file, classes without one share the rest as they do today.
        term: 10                         # The term of the class's bonds when they are bought.
        duration: 5.7                    # The opening ladder's modified duration.
        coupon_margin: 0.92%             # Opening coupons are past 10-year yields plus this.
        kind: ordinary                   # The kind of bond, which sets its spread charge. A retail home mortgage bears counterparty risk instead.
        rating: AAA                      # The credit rating, which sets the spread charge; B covers lower ratings too.
        spread: AAA                      # The spread under `market.spreads` that the class is discounted with.
        default_share: 0%                # The share of the class's spread that is lost to defaults on real-world paths.
        repayment: bullet                # How the class's face is repaid: at maturity, in equal parts, or within level payments.
      AA:
        weight: 16.85%
        term: 10
        duration: 5.9
        coupon_margin: 0.88%
        kind: ordinary
        rating: AA
        spread: AA
        default_share: 0%
        repayment: bullet
      A:
        weight: 33.71%
        term: 10
        duration: 5.5
        coupon_margin: 1.29%
        kind: ordinary
        rating: A
        spread: A
        default_share: 0%
        repayment: bullet
      BBB:
        weight: 25.84%
        term: 10
        duration: 5.2
        coupon_margin: 2.04%
        kind: ordinary
        rating: BBB
        spread: BBB
        default_share: 0%
        repayment: bullet
  stocks:                                # The indices held as equities, with their shares of the allocation to `stocks`.
    stocks_DE: 60%
    stocks_FR: 10%
    stocks_NL: 10%
    stocks_IT: 10%
    stocks_ES: 10%
  property:                              # The indices held as property, with their shares of the allocation to `property`.
    property_DE: 60%
    property_FR: 10%
    property_NL: 10%
    property_IT: 10%
    property_ES: 10%
  ladder_shape: 4                        # A higher value gathers the opening ladders around their duration.
  accounting: lower_of_cost              # Bonds are booked by the impairment rule, or earn the yield at which they were bought.
  payout_share: 50%                      # The share of a rise in equities and property that is paid as income.
  impairment:                            # When book values are written down.
    threshold: 90%                       # An asset is written down when its market value falls below this share of its book value.
    method: full                         # `moderate` waits for a second year-end below the threshold.
  sales_order: proportional              # Which bonds of a class are sold.
  rebalancing: by_class                  # Trades keep the weight of each class, or also the opening weights of its remaining terms.
  corridor: 0%                           # How far a class's weight may drift from its target, in points.

policies:                                # The book and new business.
  past_per_year: 10000                   # Policies sold in each past year, if there is no file.
  past_lapse_rate: 2.86%                 # The yearly lapse rate up to year 0, which the opening best estimate assumes.
  new_per_year: 10000                    # Policies sold each year; 0 is a run-off.
  term: 5                                # The term of new policies, and of the built book.
  premium: 1000                          # The yearly premium of a policy that the keys describe.
  commission: 0%                         # The share of a sale's first premium that is paid at once.
  surrender_penalty: 2.5%                # The share of cash value kept on surrender: one number, or a list by years in force.
  random_surrenders: false               # Draw the number of each model point's policies that surrender in a year from the binomial law, in place of its mean.
  charge: 0%                             # The share of each premium that does not go into the cash value.
  expense: 0                             # The expense per policy and year, at year 0's prices, unless the file gives it.
  expense_inflation: 0%                  # The yearly growth of expenses.
  sum_assured: 0                         # The least that a death pays, unless the file gives it.
  entry_age: 35                          # The insured's age at sale, unless the file gives insured_age.
  sex: male                              # The insured's sex, for a mortality table by sex, unless the file gives it.
  market_value_adjustment: false         # A surrender pays at most the market value of the maturity benefit.
  demand: false                          # Scale sales by 1 less the lapse rate that a new policy would have.

expenses:                                # Costs that belong to no policy.
  overheads: 0                           # The company's yearly overheads at year 0's prices. In a valuation they run off with the number of policies.
  investment: 0%                         # Investment expenses, as a yearly share of the investments' market value. They lower the shared income.

crediting:                               # What policies earn.
  participation: 90%                     # Policyholders' share of investment income less impairments.
  include_write_ups: false               # Add the year's write-ups to the income that policyholders share in.
  include_realised_gains: false          # Add the gains realised last year to the income that policyholders share in.
  yield_on: liabilities                  # The side of last year-end's book balance sheet by which the shared income is divided.
  guarantee:                             # The guaranteed rate of new policies.
    share_of_average: 60%                # A new policy's guarantee, as a share of the mean 10-year rate.
    window: 10                           # The number of years in the mean 10-year rate that sets a new guarantee.
    step: 0.5%                           # A new guarantee is rounded down to a grid of this step through year 0's guarantee.
    minimum: 0.25%                       # The lowest guarantee.

lapse:                                   # When policyholders surrender.
  model: probit                          # The lapse law.
  intercept: 0.1132                      # The constant of the lapse law; a higher value means fewer lapses.
  value_weight: 1.2408                   # The weight on ln(value of keeping / value of surrendering).
  age_weight: 0.5479                     # The weight on ln(2 + age).

valuation:                               # How liabilities are valued.
  risk_margin: 1.83%                     # The risk margin, as a share of the best estimate or by `cost_of_capital`.
  forecast: log_trend                    # How the best estimate forecasts the participation rate from its last ten values.
  floor_participation: true              # A negative participation rate enters the forecast of participation as 0.
  lapse_assumption: cohort               # Which last lapse rate is assumed to persist.
  future_premiums: false                 # Bring future premiums into the best estimate.
  extrapolation:                         # The curve for liabilities and lapse laws past the liquid maturities.
    model: linear                        # The method of extrapolation.
    last_liquid_point: 20                # Market rates hold up to this maturity.
    ultimate_rate: 4.2%                  # The ultimate forward rate (UFR) that the curve tends to.
    ultimate_maturity: 60                # The maturity at which the straight line reaches the ultimate forward rate.
  book_equity: runs_off                  # Under `backbook value`, book equity is paid out as the book runs off, or stays level until its end.
  risk_neutral:                          # The short rate under `backbook value` and on inner paths. The defaults are illustrative.
    speed: 0.05                          # The speed of mean reversion, per year.
    volatility: 0.7%                     # The yearly volatility.
    confidence: 99.9%                    # The chance that sound paths pass all martingale tests.
  book_net_of_penalties: false           # Deduct expected surrender penalties from book liabilities.

solvency:                                # The Solvency II standard formula.
  rules: 2016                            # The standard formula of 2016, or as revised from 2027.
  opening_ratio: 120%                    # Opening assets are scaled to this solvency ratio, unless assets.file lists them.
  symmetric_adjustment: 0%               # A fixed symmetric adjustment, which is added to both equity shocks.
  mass_lapse: instant                    # The mass lapse is one exit, or a floor on every year's lapse rate.
  operational: false                     # Add operational risk to the projected SCR. `value` always does.
  concentration: false                   # Charge for large exposures to the names in the holdings' column `issuer`.

dividends:                               # What shareholders take.
  target_ratio: 100%                     # A dividend leaves at least this solvency ratio.
  limit_to_book_profit: true             # A dividend is at most the year's book profit.
  limit_to_book_equity: false            # A dividend must leave book equity at 0 or more.

fire_sales:                              # The cost to the sector of raising cash together.
  sector_reserves: 2619e9                # The liabilities of all insurers that sell alike.
  price_impact_per_billion: 0.01%        # The fall in prices for each billion sold.
  feedback: false                        # The insurer bears its share of the cost in its own accounts.

output:                                  # What the result folder holds.
  percentiles: [5, 50, 95]               # The percentile columns, from 0 to 100.
  cohorts: false                         # Write cohorts.csv.
  further_metrics: false                 # Add durations, liquidity ratios and the other further metrics.
  surrendered_since: 0                   # The further metric of this name follows the policies in force at this year-end.
  segment_accounts: false                # Write each segment's cash flows, and in a valuation its best estimate, even for a book of plain savings policies.
  study_metrics: false                   # Add the statistics that the 2019 study defines in its own way.
