extends: low-rates-2017
description: The gradual rise in rates of the 2017 study.
market:
  rates:
    short_rate: -1.3559%
    speed: 0.0095
    volatility: 0.3%
    mean_level: {before: -0.5, after: 0.4167, steepness: 10, midpoint: 0}
    market_price_of_risk: 0
