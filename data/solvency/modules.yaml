# The tree of the standard formula's modules (Art. 87, 136, 164 and 168). A name that has no parts is a risk, whose
# loss a model finds by a shock.

# These combine their parts' charges by the correlations of 2016.yaml, where a_b is that between a and b.
combines:
  basic: [market, default, life]
  market: [interest, equity, property, spread, currency, concentration]
  equity: [equity_type_1, equity_type_2]
  life: [lapse, mortality, longevity, catastrophe, expense, disability, revision]

# These take the part with the largest net loss. A correlation that names such a part holds only while it binds.
worst_of:
  interest: [interest_up, interest_down]
  lapse: [lapse_up, lapse_down, mass_lapse]

# Correlations whose names do not tell their two parts.
pairs:
  equity_types: [equity_type_1, equity_type_2]
