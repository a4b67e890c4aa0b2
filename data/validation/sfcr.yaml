title: Four insurers' published solvency figures
note: >-
  Thousands of euros, from the Solvency and Financial Condition Reports of Helvetia Vita, Crédit Agricole Vita and Athora
  Italia for 2025 and of CNP Vita Assicura for 2024, as collected by Open-Source Modelling. Nothing is simulated: their
  charges, provisions and tiers go through our aggregation, MCR and limits. Since those inputs are rounded, a figure may
  differ by 2.
inputs: rounded
filings:
  helvetia:
    gross: {market: 107306, default: 3699, life: 86468}
    operational: 11723
    loss_absorption: 27924
    tax_absorption: 2599
    guaranteed: 2191399
    discretionary: 59512
    unit_linked: 1464598
    capital_at_risk: 6743780
    unrestricted: 291692
    tier_2: 73388
    tier_3: 1001
  credit_agricole:
    gross: {market: 1467105, default: 3952, life: 1022431}
    operational: 131691
    loss_absorption: 1026389
    tax_absorption: 127828
    guaranteed: 14819487
    discretionary: 1255825
    unit_linked: 8494785
    other: 374
    capital_at_risk: 5550293
    unrestricted: 1378477
    restricted: 225359
    tier_2: 457618
  # In the last two, the net market charge fits the correlations for a rise in rates.
  athora:
    gross: {market: 141241, default: 33006, life: 157699}
    net: {interest_up: 22709, equity: 19596, property: 18168, spread: 54314, currency: 9934, default: 24469,
          mortality: 19772, longevity: 2165, lapse: 117974, expense: 21736, catastrophe: 1708}
    operational: 22693
    tax_absorption: 9250
    guaranteed: 4411248
    discretionary: 97698
    unit_linked: 640129
    other: 21091
    capital_at_risk: 1872538
    unrestricted: 283711
    tier_2: 81858
    tier_3: 49152
  cnp:  # Its infrastructure equity adds to type 2.
    net: {interest_up: 172772, equity_type_1: 73552, equity_type_2: [125653, 13388], property: 79706, spread: 307698,
          currency: 48529, concentration: 3069, default: 53518, mortality: 51184, longevity: 14735, disability: 985,
          lapse: 441940, expense: 75968, catastrophe: 10450}
figures:
  - {name: "Helvetia Vita, basic SCR", published: 154928, ours: helvetia.basic}
  - {name: "Helvetia Vita, SCR", published: 136129, ours: helvetia.scr}
  - {name: "Helvetia Vita, linear MCR", published: 92960, ours: helvetia.mcr_linear}
  - {name: "Helvetia Vita, MCR", published: 61258, ours: helvetia.mcr}
  - {name: "Helvetia Vita, eligible for the SCR", published: 359756, ours: helvetia.eligible_own_funds}
  - {name: "Helvetia Vita, eligible for the MCR", published: 303943, ours: helvetia.eligible_own_funds_mcr}
  - {name: "Crédit Agricole Vita, basic SCR", published: 1988141, ours: credit_agricole.basic}
  - {name: "Crédit Agricole Vita, SCR", published: 965615, ours: credit_agricole.scr}
  - {name: "Crédit Agricole Vita, linear MCR", published: 546375, ours: credit_agricole.mcr_linear}
  - {name: "Crédit Agricole Vita, MCR", published: 434527, ours: credit_agricole.mcr}
  - {name: "Crédit Agricole Vita, eligible for the SCR", published: 2061453, ours: credit_agricole.eligible_own_funds}
  - {name: "Crédit Agricole Vita, eligible for the MCR", published: 1690741, ours: credit_agricole.eligible_own_funds_mcr}
  - {name: "Athora Italia, basic SCR", published: 248953, ours: athora.basic}
  - {name: "Athora Italia, SCR", published: 200750, ours: athora.scr}
  - {name: "Athora Italia, linear MCR", published: 164370, ours: athora.mcr_linear}
  - {name: "Athora Italia, MCR", published: 90338, ours: athora.mcr}
  - {name: "Athora Italia, eligible for the SCR", published: 384086, ours: athora.eligible_own_funds}
  - {name: "Athora Italia, eligible for the MCR", published: 301778, ours: athora.eligible_own_funds_mcr}
  - {name: "Athora Italia, net market risk", published: 89252, ours: athora.market_net}
  - {name: "Athora Italia, net life risk", published: 133543, ours: athora.life_net}
  - {name: "Athora Italia, net basic SCR", published: 187307, ours: athora.basic_net}
  - {name: "Athora Italia, absorbed by provisions", published: 61646, ours: athora.loss_absorption}
  - {name: "CNP Vita Assicura, net equity risk", published: 200205, ours: cnp.equity_net}
  - {name: "CNP Vita Assicura, net market risk", published: 576753, ours: cnp.market_net}
  - {name: "CNP Vita Assicura, net life risk", published: 496048, ours: cnp.life_net}
  - {name: "CNP Vita Assicura, net basic SCR", published: 867945, ours: cnp.basic_net}
