extends: low-rates-2017
description: The sharp rise in rates of the 2017 study.
market:
  rates:
    short_rate: -135.59%   # as in sharp-rise; the study prints -1.3559%
    speed: 2
    volatility: 0.131%
    mean_level: {before: 1.4224, after: 5.75%, steepness: 5, midpoint: 0}
    market_price_of_risk: 0
