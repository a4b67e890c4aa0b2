extends: sharp-rise
description: The sharp rise with the French supervisor's lapse law and two French reserves, on the German book.
lapse:
  model: acpr
  benchmark: {smoothing: 50%}   # illustrative, as are the reserves' sizes and terms
policies: {surrender_penalty: 0%}
crediting:
  include_realised_gains: true
  profit_sharing_reserve: {target_rate: 2.5%, share: 50%, opening: 3%}
  capitalisation_reserve: {opening: 1.5%}
