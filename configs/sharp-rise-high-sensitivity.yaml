extends: sharp-rise
description: The sharp rise with policyholders who react twice as strongly.
lapse: {intercept: -0.8, value_weight: 2.51, age_weight: 0.7}
valuation: {lapse_assumption: portfolio}
