extends: example-company
description: The invented insurer under the Solvency II rules of 2027.
solvency: {rules: 2027}
valuation:
  extrapolation: {model: smoothing_point, ultimate_rate: 3.3%}
