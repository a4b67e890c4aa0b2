extends: sharp-rise
description: The sharp rise with savers who watch Italian bond yields, on the German book.
lapse:
  model: piecewise_linear   # its default break points are illustrative
  benchmark: {bond_class: IT}
crediting: {include_realised_gains: true}
