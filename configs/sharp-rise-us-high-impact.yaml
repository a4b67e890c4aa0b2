extends: sharp-rise-us
description: The sharp rise, US included, in a market that absorbs sales less well.
fire_sales: {price_impact_per_billion: 1.3392bp}
