extends: unit-linked-single
description: The single-premium unit-linked portfolio with lapses that follow the fund's return.
lapse:
  dynamic: {rise: 50%, after_rise: 0.5, fall: 10%, after_fall: 1.5, two_runs: true}
