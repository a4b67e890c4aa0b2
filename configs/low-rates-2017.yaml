extends: low-rates
description: Low rates for twenty years, with the lapse law and the accounts of the 2017 study.
simulation: {years: 20}
assets:
  allocation: {sovereign: 56.7%, corporate: 34.3%, stocks: 5.6%, property: 3.4%}
  bonds:
    sovereign: {DE: {weight: 88.18%}, FR: {weight: 2.95%}, NL: {weight: 2.95%}, IT: {weight: 2.95%}, ES: {weight: 2.95%}}
policies: {surrender_penalty: 0%}
lapse: {model: double_exponential}
valuation: {lapse_assumption: portfolio, interest_reserve: true, book_net_of_penalties: true}
solvency: {mass_lapse: permanent}
