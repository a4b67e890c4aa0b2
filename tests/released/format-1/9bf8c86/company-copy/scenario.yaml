# yaml-language-server: $schema=scenario.schema.json
# `backbook reference keys` lists further keys.

description: An invented insurer with every product, swaps, tax and debt, projected market-consistently over a five-year plan. # One line, shown by `list` and in reports.
model: participating                     # The kind of business or process.
mode: projection                         # A real-world projection, or the risk-neutral valuation that `backbook value` runs.

simulation:                              # The size of the run and its random draws.
  paths: 20                              # The number of simulated paths.
  years: 2                               # The years to project. A valuation runs to the end of the book.
  seed: 2026                             # Path i depends only on the seed and on i.
  sampling: antithetic                   # How the random numbers are drawn.

company:                                 # What reports say of the company.
  name: Example Life                     # The company's name, which heads its reports. Result folders with one name make one paper.
  currency: EUR                          # What reports call the unit of all amounts, such as EUR.
  target_ratio: 160%                     # The solvency ratio that reports measure the company against. If absent, dividends.target_ratio.

market:                                  # Interest rates, spreads and indices.
  opening_curve: data/market-opening_curve.csv # The curve at year 0: maturity with spot_rate or par_rate, or EIOPA's layout.
  rates:                                 # The short rate.
    model: hull_white                    # The short rate's process.
    speed: 0.05                          # The speed of mean reversion, per year.
    volatility: 0.7%                     # The short rate's yearly volatility.
    mean_level: curve                    # `curve` fits the model to the opening curve.
  spreads:                               # Credit spreads by name: Ornstein-Uhlenbeck processes, floored at 0.
    periphery:
      mean: 0.8%                         # The long-run level.
      speed: 0.3                         # The speed of mean reversion, per year.
      volatility: 0.4%                   # The yearly volatility.
    AA:
      mean: 0.5%
      speed: 0.3
      volatility: 0.25%
    A:
      mean: 0.9%
      speed: 0.3
      volatility: 0.35%
    BBB:
      mean: 1.4%
      speed: 0.3
      volatility: 0.55%
  indices:                               # Equity and property indices by name: geometric Brownian motions.
    equities:
      drift: 6.5%                        # The expected growth, continuously compounded.
      volatility: 17%                    # The yearly volatility.
    private_equity:
      drift: 8%
      volatility: 22%
    real_estate:
      drift: 4.5%
      volatility: 8%
  correlation: data/market-correlation.csv # The correlations of the factors' shocks.
  repair_correlation: false              # Take the nearest valid matrix in place of an invalid one.
  volatility_scale: 1                    # Multiplies every volatility; 0 gives one certain path.

history:                                 # The past values themselves, in place of a table.
  yield_10y: [0.3%, 0.2%, 0%, -0.1%, -0.2%, 1.2%, 2.5%, 2.6%, 2.8%, 2.9%] # Past 10-year rates, oldest first, up to year 0. One number stands for every year.
  guarantee: 1%                          # The past guarantees of new policies, oldest first, up to year 0.
  participation_rate: 2.4%               # Past participation rates, oldest first, up to year 0.

assets:                                  # What the insurer holds, and how it trades.
  file: data/assets-file.csv             # The holdings, which replace the built ladders.
  valuation_date: 2026-12-31             # The date of year 0, as 2026-12-31, if tables give dates or a life table goes by year of birth.
  bonds:                                 # Groups of bond classes.
    sovereign:
      core:
        term: 20                         # The term of the class's bonds when they are bought.
        kind: ordinary                   # The kind of bond, which sets its spread charge. A retail home mortgage bears counterparty risk instead.
        rating: exempt                   # The credit rating, which sets the spread charge; B covers lower ratings too.
        default_share: 0%                # The share of the class's spread that is lost to defaults on real-world paths.
        repayment: bullet                # How the class's face is repaid: at maturity, in equal parts, or within level payments.
      periphery:
        term: 15
        kind: ordinary
        rating: exempt
        spread: periphery
        default_share: 0%
        repayment: bullet
    corporate:
      AA:
        term: 10                         # The term of the class's bonds when they are bought.
        kind: ordinary                   # The kind of bond, which sets its spread charge. A retail home mortgage bears counterparty risk instead.
        rating: AA                       # The credit rating, which sets the spread charge; B covers lower ratings too.
        spread: AA                       # The spread under `market.spreads` that the class is discounted with.
        default_share: 10%               # The share of the class's spread that is lost to defaults on real-world paths.
        repayment: bullet                # How the class's face is repaid: at maturity, in equal parts, or within level payments.
      A:
        term: 10
        kind: ordinary
        rating: A
        spread: A
        default_share: 15%
        repayment: bullet
      BBB:
        term: 8
        kind: ordinary
        rating: BBB
        spread: BBB
        default_share: 25%
        repayment: bullet
  stocks:                                # The indices held as equities, with their shares of the allocation to `stocks`.
    equities: 77%
    private_equity: 23%
  property:                              # The indices held as property, with their shares of the allocation to `property`.
    real_estate: 100%
  equity_type_2: private_equity          # The equity indices that are type 2 equity; the others are type 1.
  swaps: [{side: receiver, notional: 150e6, fixed_rate: 3.1%, maturity: 20, issuer: Bank B, rating: A}] # Interest-rate swaps, which are held to maturity.
  accounting: amortised_cost             # Bonds are booked by the impairment rule, or earn the yield at which they were bought.
  payout_share: 50%                      # The share of a rise in equities and property that is paid as income.
  impairment:                            # When book values are written down.
    threshold: 80%                       # An asset is written down when its market value falls below this share of its book value.
    method: full                         # `moderate` waits for a second year-end below the threshold.
  sales_order: proportional              # Which bonds of a class are sold.
  rebalancing: by_class                  # Trades keep the weight of each class, or also the opening weights of its remaining terms.
  corridor: 1%                           # How far a class's weight may drift from its target, in points.

policies:                                # The book and new business.
  file: data/policies-file.csv           # Model points, which replace the built back book.
  past_lapse_rate: 3%                    # The yearly lapse rate up to year 0, which the opening best estimate assumes.
  new_business: data/policies-new_business.csv # Model points with a `year` of sale, in place of `term`, `premium` and `new_per_year`.
  commission: 50%                        # The share of a sale's first premium that is paid at once.
  surrender_penalty: 2%                  # The share of cash value kept on surrender: one number, or a list by years in force.
  random_surrenders: false               # Draw the number of each model point's policies that surrender in a year from the binomial law, in place of its mean.
  charge: 6%                             # The share of each premium that does not go into the cash value.
  expense: 0                             # The expense per policy and year, at year 0's prices, unless the file gives it.
  expense_inflation: 2%                  # The yearly growth of expenses.
  sum_assured: 0                         # The least that a death pays, unless the file gives it.
  entry_age: 35                          # The insured's age at sale, unless the file gives insured_age.
  sex: male                              # The insured's sex, for a mortality table by sex, unless the file gives it.
  segments:                              # Terms for the values of the file's `segment` column, where they differ from the rest.
    endowment:
      product: savings                   # The kind of policy.
      death_benefit: sum_assured_plus_bonus # A death pays the larger of the sum assured and the cash value, or the sum assured with the bonuses on top.
    pension:
      product: savings
      death_benefit: larger
    single_premium:
      product: savings
      death_benefit: larger
      lapse:
        model: acpr                      # The lapse law.
        base: 4%                         # The lapse rate in calm times: one number, or a list by years in force whose last entry repeats.
        alpha: -5%                       # Where the credited rate less the benchmark is below this, `maximum` is added to the lapse rate.
        beta: -1%                        # Where the credited rate less the benchmark lies between this and `gamma`, the base rate applies.
        gamma: 1%                        # Where the credited rate less the benchmark is above this, lapses fall below the base rate.
        delta: 3%                        # Where the credited rate less the benchmark is above this, `minimum` is added to the lapse rate.
        minimum: -5%                     # The lowest addition to the base lapse rate.
        maximum: 30%                     # The highest addition to the base lapse rate.
        benchmark:                       # The market rate with which policyholders compare their credited rate.
          maturity: 10                   # The maturity of the benchmark rate, in years.
          smoothing: 0%                  # The weight on last year's benchmark.
      surrender_penalty: [4%, 3%, 2%, 1%, 0%]
      charge: 4%
      commission: 3%
    annuities:
      product: annuity
      mortality:
        model: makeham                   # Where the yearly death rates come from.
        a: 0.0003                        # The force of mortality that does not depend on age.
        b: 0.000006                      # The part of the force of mortality that grows with age, at age 0.
        c: 1.115                         # The factor by which the part `b` of the force of mortality grows with each year of age.
        best_estimate: 110%              # Best-estimate deaths as a share of the table's or the law's death rates.
        improvement: 1.5%                # The yearly fall of every death rate.
        years_since_table: 0             # The years of improvement between the table and the first projected year.
    term:
      product: term
      lapse:
        model: constant                  # The lapse law.
        rate: 5%                         # The yearly lapse rate: one number, or a list by years in force whose last entry repeats.
      charge: 15%
    unit_linked:
      product: unit_linked
      fund:
        equities: 60%
        cash: 40%
      fee: 1.2%
      charge: 5%
    disability:
      product: cash_flows
      file: data/policies-segments-disability-file.csv
  market_value_adjustment: false         # A surrender pays at most the market value of the maturity benefit.
  demand: false                          # Scale sales by 1 less the lapse rate that a new policy would have.

mortality:                               # Deaths. Without this, there are none.
  model: makeham                         # Where the yearly death rates come from.
  a: 0.0005                              # The force of mortality that does not depend on age.
  b: 0.0000075                           # The part of the force of mortality that grows with age, at age 0.
  c: 1.115                               # The factor by which the part `b` of the force of mortality grows with each year of age.
  best_estimate: 75%                     # Best-estimate deaths as a share of the table's or the law's death rates.

expenses:                                # Costs that belong to no policy.
  overheads: 6e6                         # The company's yearly overheads at year 0's prices. In a valuation they run off with the number of policies.
  investment: 0.1%                       # Investment expenses, as a yearly share of the investments' market value. They lower the shared income.

crediting:                               # What policies earn.
  participation: 90%                     # Policyholders' share of investment income less impairments.
  include_write_ups: true                # Add the year's write-ups to the income that policyholders share in.
  include_realised_gains: true           # Add the gains realised last year to the income that policyholders share in.
  yield_on: assets                       # The side of last year-end's book balance sheet by which the shared income is divided.
  guarantee:                             # The guaranteed rate of new policies.
    share_of_average: 60%                # A new policy's guarantee, as a share of the mean 10-year rate.
    window: 10                           # The number of years in the mean 10-year rate that sets a new guarantee.
    step: 0.25%                          # A new guarantee is rounded down to a grid of this step through year 0's guarantee.
    minimum: 0.25%                       # The lowest guarantee.

lapse:                                   # When policyholders surrender.
  model: gdv                             # The lapse law.
  base: 3%                               # The lapse rate in calm times: one number, or a list by years in force whose last entry repeats.
  threshold: 2%                          # The gap (benchmark less credited rate) that is tolerated.
  factor: 20                             # The relative rise in lapses per unit of further gap.
  benchmark:                             # The market rate with which policyholders compare their credited rate.
    maturity: 10                         # The maturity of the benchmark rate, in years.
    smoothing: 0%                        # The weight on last year's benchmark.

valuation:                               # How liabilities are valued.
  risk_margin: 1.83%                     # The risk margin, as a share of the best estimate or by `cost_of_capital`.
  forecast: log_trend                    # How the best estimate forecasts the participation rate from its last ten values.
  floor_participation: true              # A negative participation rate enters the forecast of participation as 0.
  lapse_assumption: cohort               # Which last lapse rate is assumed to persist.
  future_premiums: false                 # Bring future premiums into the best estimate.
  extrapolation:                         # The curve for liabilities and lapse laws past the liquid maturities.
    model: smith_wilson                  # The method of extrapolation.
    last_liquid_point: 20                # Market rates hold up to this maturity.
    ultimate_rate: 3.3%                  # The ultimate forward rate (UFR) that the curve tends to.
    convergence_point: 60                # The maturity at which the forward rate is within 1 bp of the ultimate forward rate. The default is the larger of 60 and last_liquid_point + 40.
  book_equity: runs_off                  # Under `backbook value`, book equity is paid out as the book runs off, or stays level until its end.
  risk_neutral:                          # The short rate under `backbook value` and on inner paths. The defaults are illustrative.
    speed: 0.05                          # The speed of mean reversion, per year.
    volatility: 0.7%                     # The yearly volatility.
    confidence: 99.9%                    # The chance that sound paths pass all martingale tests.
  volatility_adjustment:                 # A volatility adjustment that follows each path's spreads.
    weights:                             # By spread, the shares of the currency's reference portfolio.
      periphery: 20%
      AA: 10%
      A: 18%
      BBB: 12%
    long_term_averages:                  # The long-term average of each spread, over 30 years.
      periphery: 0.9%
      AA: 0.6%
      A: 1%
      BBB: 1.6%
    debt_share: 100%                     # The share of debt in the country's portfolio, from 2027.
  book_net_of_penalties: false           # Deduct expected surrender penalties from book liabilities.

solvency:                                # The Solvency II standard formula.
  rules: 2016                            # The standard formula of 2016, or as revised from 2027.
  mass_lapse: instant                    # The mass lapse is one exit, or a floor on every year's lapse rate.
  operational: false                     # Add operational risk to the projected SCR. `value` always does.
  minimum_capital:                       # Report the minimum capital requirement.
    floor: 4e6                           # The absolute floor of the MCR, as an amount.
  concentration: false                   # Charge for large exposures to the names in the holdings' column `issuer`.
  counterparty:                          # Charge for the default of those who hold the cash and the swaps, by their `issuer` and `rating`.
    margined: true                       # Whether the swaps are margined under EMIR.
    receivables: 0                       # Further type 2 exposures, such as policyholders' debts. They are no part of the projected assets.
    overdue: 0                           # Intermediaries' debts that are over three months late, as a fixed amount outside the assets.
  reported:                              # The company's reported figures, from which own funds and the SCR then start.
    own_funds: 222e6                     # The own funds that are eligible to meet the SCR, at year 0.
    scr: 115e6                           # The solvency capital requirement at year 0.
    run_off_years: 10                    # The gap to the model's own figures runs off in so many equal yearly steps.
  symmetric_adjustment:                  # A symmetric adjustment that follows each path.
    index: equities                      # The index under market.indices whose price it follows.
    past_levels: [86, 92, 97, 100]       # The index's price at the last four year-ends, oldest first, up to year 0.

dividends:                               # What shareholders take.
  target_ratio: 180%                     # A dividend leaves at least this solvency ratio.
  limit_to_book_profit: true             # A dividend is at most the year's book profit.
  limit_to_book_equity: false            # A dividend must leave book equity at 0 or more.

nested:                                  # Value every path and year as `backbook value` does, which ignores this key.
  method: direct                         # How the nodes are valued. For a run of one path the default is `direct`.
  inner_paths: 4                         # The risk-neutral paths of each fitting node: 8 if absent. Under `direct`, for each node: 32, or 4,096 for one path.
  fitting_paths: 4096                    # The real-world paths that the regression is fitted on.
  opening_paths: 32                      # The inner paths of year 0, which is always valued directly.
  check:                                 # Nodes that were not fitted on are valued directly, and compared.
    nodes: 32                            # The number of nodes in each set that is checked; 0 turns the check off.
    inner_paths: 256                     # The risk-neutral paths with which each checked node is valued.
    tolerance: 3%                        # The error allowed in the solvency ratio, as a share of it or of 100%.
  volatility_scale: 1                    # Multiplies the volatilities of inner paths, which ignore market.volatility_scale.
  dividends: nested                      # Which solvency ratio limits the dividends. `shortcut` keeps the paths of a plain run.
debt: [{amount: 60e6, coupon: 5%, maturity: 10, tier: 2, refinance: false}] # The company's own subordinated debt.

tax:                                     # Tax on profits, and deferred tax in the market balance sheet.
  rate: 30%                              # The rate of tax on the year's book profit, less any losses carried forward.
  future_profit_tax: 0                   # The tax on the future profit that is shown to be probable, which bounds a deferred tax asset.
  future_profit_tax_after_shock: 0       # The tax on the profits still expected after the SCR's loss, which that loss may be set against.
  losses_carried_forward: 0              # The tax losses carried forward at year 0.

fire_sales:                              # The cost to the sector of raising cash together.
  sector_reserves: 0                     # The liabilities of all insurers that sell alike.
  price_impact_per_billion: 0.01%        # The fall in prices for each billion sold.
  feedback: false                        # The insurer bears its share of the cost in its own accounts.

output:                                  # What the result folder holds.
  percentiles: [5, 50, 95]               # The percentile columns, from 0 to 100.
  cohorts: false                         # Write cohorts.csv.
  further_metrics: false                 # Add durations, liquidity ratios and the other further metrics.
  surrendered_since: 0                   # The further metric of this name follows the policies in force at this year-end.
  segment_accounts: false                # Write each segment's cash flows, and in a valuation its best estimate, even for a book of plain savings policies.
  study_metrics: false                   # Add the statistics that the 2019 study defines in its own way.
