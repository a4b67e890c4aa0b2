# A company with every product, and small enough to load quickly. Its own tables are the fuzzer's seeds.
extends: example-orsa
nested: null
simulation: {years: 2}
assets: {file: ../seeds/holdings/classes}
policies:
  file: ../seeds/policies/products
  new_business: ../seeds/sales/years
  sex: male
  segments:
    disability: {file: ../seeds/cash_flows/shocks}
solvency: {reported: null}
