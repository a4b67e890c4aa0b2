description: The average German life insurer of 2015 while interest rates stay low.
model: participating

simulation: {paths: 10000, years: 10, seed: 2015}

market:
  opening_curve: ../data/curve-2015.csv
  rates:
    model: hull_white
    short_rate: -0.08%
    speed: 0.5462
    volatility: 1%
    mean_level: -1%
    market_price_of_risk: -1
  spreads:
    FR:  {mean:  0.01%, speed: 14.79,  volatility: 0.95%}
    NL:  {mean: -0.09%, speed: 19.5,   volatility: 1.1%}
    IT:  {mean:  0.05%, speed: 12.09,  volatility: 0.94%}
    ES:  {mean: -0.07%, speed: 11.75,  volatility: 0.97%}
    AAA: {mean:  0.47%, speed: 0.3407, volatility: 0.59%}
    AA:  {mean:  0.46%, speed: 0.2517, volatility: 0.61%}
    A:   {mean:  0.99%, speed: 0.312,  volatility: 0.58%}
    BBB: {mean:  1.85%, speed: 0.5571, volatility: 0.68%}
  indices:
    stocks_DE:   {drift: 7.784%, volatility: 23.45%}
    stocks_FR:   {drift: 5.645%, volatility: 17.93%}
    stocks_NL:   {drift: 1.298%, volatility: 19.76%}
    stocks_IT:   {drift: 2.742%, volatility: 18.34%}
    stocks_ES:   {drift: 6.973%, volatility: 18.63%}
    property_DE: {drift: 6.624%, volatility: 24.32%}
    property_FR: {drift: 14.6%,  volatility: 14.78%}
    property_NL: {drift: 8.272%, volatility: 13.33%}
    property_IT: {drift: 15.07%, volatility: 23.88%}
    property_ES: {drift: 12.49%, volatility: 22.05%}
  correlation: ../data/correlation-1999-2007.csv
  volatility_scale: 1

history: ../data/history-germany-1986-2015.csv

assets:
  allocation: {sovereign: 55.3%, corporate: 34.1%, stocks: 6.7%, property: 3.9%}
  bonds:
    sovereign:
      DE: {weight: 90.4%, term: 20, duration: 9.5, rating: exempt, coupon_margin: 0.6%}
      FR: {weight: 2.4%,  term: 20, duration: 9.2, rating: exempt, coupon_margin: 0.6%, spread: FR}
      NL: {weight: 2.4%,  term: 20, duration: 9.5, rating: exempt, coupon_margin: 0.6%, spread: NL}
      IT: {weight: 2.4%,  term: 20, duration: 7.3, rating: exempt, coupon_margin: 0.6%, spread: IT}
      ES: {weight: 2.4%,  term: 20, duration: 9.5, rating: exempt, coupon_margin: 0.6%, spread: ES}
    corporate:
      AAA: {weight: 23.6%,  term: 10, duration: 5.7, rating: AAA, coupon_margin: 0.92%, spread: AAA}
      AA:  {weight: 16.85%, term: 10, duration: 5.9, rating: AA,  coupon_margin: 0.88%, spread: AA}
      A:   {weight: 33.71%, term: 10, duration: 5.5, rating: A,   coupon_margin: 1.29%, spread: A}
      BBB: {weight: 25.84%, term: 10, duration: 5.2, rating: BBB, coupon_margin: 2.04%, spread: BBB}
  stocks: {stocks_DE: 60%, stocks_FR: 10%, stocks_NL: 10%, stocks_IT: 10%, stocks_ES: 10%}
  property: {property_DE: 60%, property_FR: 10%, property_NL: 10%, property_IT: 10%, property_ES: 10%}
  ladder_shape: 4          # fitted, so that opening unrealised gains are about 20%
  payout_share: 50%
  impairment: {threshold: 90%}

policies:
  term: 30
  premium: 1000
  new_per_year: 10000
  past_per_year: 10000
  past_lapse_rate: 2.86%
  surrender_penalty: 2.5%

crediting:
  participation: 90%
  include_write_ups: false
  include_realised_gains: false
  guarantee: {share_of_average: 60%, window: 10, step: 0.5%, minimum: 0.25%}

lapse:
  model: probit
  intercept: 0.1132
  value_weight: 1.2408
  age_weight: 0.5479

valuation:
  method: shortcut
  risk_margin: 1.83%
  forecast: log_trend
  lapse_assumption: cohort
  extrapolation: {model: linear, last_liquid_point: 20, ultimate_rate: 4.2%, ultimate_maturity: 60}

solvency:
  opening_ratio: 120%

dividends:
  target_ratio: 100%
  limit_to_book_profit: true

fire_sales:
  sector_reserves: 2619e9
  price_impact_per_billion: 0.01%

output:
  percentiles: [0.5, 5, 25, 50, 75, 95, 99.5]
