extends: gradual-rise
description: The gradual rise with US insurers selling too.
fire_sales:
  sector_reserves: 3797.55e9   # 1.45 times Europe's, as the 2019 study's equity figures imply
