# The standard formula of the fourth quantitative impact study (QIS4, 2008), for `model: unit_linked`, as
# Kochanski (2010) applies it. `solvency.overrides` replaces any figure under the same name.

# [maturity, relative change of the spot rate]; flat after the last. The paper does not print these, and they
# were not checked against the text of QIS4. The rise reproduces its tables; the fall binds in neither base case.
interest:
  up: [[1, 94%], [2, 77%], [3, 69%], [4, 62%], [5, 56%], [6, 52%], [7, 49%], [8, 46%], [9, 44%], [10, 42%],
       [15, 42%], [16, 41%], [17, 40%], [18, 39%], [19, 38%], [20, 37%]]
  down: [[1, 51%], [2, 47%], [3, 44%], [4, 42%], [5, 40%], [6, 38%], [7, 37%], [8, 35%], [9, 34%],
         [15, 34%], [16, 33%], [17, 33%], [18, 32%], [19, 31%], [20, 31%]]

shocks:
  equity_type_1: 32%
  mortality: 10%
  expense: 10%
  expense_inflation: 1%
  lapse_up: 50%            # of the monthly rate
  lapse_down: 50%
  lapse_down_limit: 100%   # no limit
  mass_lapse: 30%          # the lapse rate of the first year

# All others are 0.
correlations:
  mortality_expense: 0.25
  expense_lapse: 0.5
  market_life: 0.25

operational:
  unit_linked_expenses: 25%
