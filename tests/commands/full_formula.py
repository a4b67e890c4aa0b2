"""The mixed company with every part of the standard formula switched on."""
from whole_company import mixed_company

MOVING_ADJUSTMENT = {"weights": {"A": 0.7}, "long_term_averages": {"A": 0.009}}


def full_company(seed=1, each=2, rules=2016):
    company = mixed_company(seed, each)
    assets, holdings = company["assets"], company["assets"]["file"]
    for row, issuer in zip(holdings[3:], ["Nordwerk", "", "Hafenbahn", "Nordwerk", "Harbour Tower"]):
        row["issuer"] = issuer
    holdings[6]["rating"] = "A"
    holdings += [{"class": "cash", "book_value": 4e6, "issuer": "First Bank", "rating": "A"},
                 {"class": "cash", "book_value": 2e6, "issuer": "Second Bank", "rating": "BBB"}]
    for swap, (issuer, rating) in zip(assets["swaps"], [("First Bank", "A"), ("Third Bank", "AA")]):
        swap.update(issuer=issuer, rating=rating)
    classes = assets["bonds"]["credit"]
    classes["dollar"]["kind"], classes["loans"]["kind"] = "ordinary", "infrastructure_project"
    classes["mortgages"].update(kind="mortgage", loan_to_value=0.75)
    company["policies"]["segments"]["pension"]["mass_lapse_shock"] = 0.7
    company["crediting"]["profit_sharing_reserve"] = {"target_rate": 0.02, "share": 0.5, "opening": 0.03,
                                                      "surplus_funds": 0.6}
    company["solvency"].update(rules=rules, concentration=True, counterparty={"receivables": 1e6, "overdue": 1e5},
                               symmetric_adjustment={"index": "equities", "past_levels": [85, 90, 105, 110]},
                               transitional={"amount": 8e6})
    company["valuation"].update(volatility_adjustment=dict(MOVING_ADJUSTMENT),
                                extrapolation={"model": "smith_wilson" if rules == 2016 else "smoothing_point",
                                               "ultimate_rate": 0.033})
    company["tax"].update(future_profit_tax=1e6, future_profit_tax_after_shock=5e5)
    company["debt"].append({"amount": 2e6, "coupon": 0.05, "maturity": 8, "tier": 3})
    return company
