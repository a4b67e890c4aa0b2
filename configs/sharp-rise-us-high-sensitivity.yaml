extends: sharp-rise-high-sensitivity
description: The sharp rise, US included, with policyholders who react twice as strongly.
fire_sales:
  sector_reserves: 3797.55e9   # 1.45 times Europe's, as the 2019 study's equity figures imply
