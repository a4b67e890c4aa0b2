"""Invented companies that use the products and assets beyond the studies', as data and as files."""
import copy
import json
import random

from insurer_support import Trace
from support import read_summary

MAKEHAM = {"model": "makeham", "a": 0.0005, "b": 0.0000075, "c": 1.125}
GDV = {"model": "gdv", "base": 0.04, "threshold": 0.005, "factor": 30}


def policy_rows(draw, each):
    def rows(segment, total, **columns):
        """The first column sums to `total`."""
        drawn = [{name: column() for name, column in columns.items()} for _ in range(each)]
        first = next(iter(columns))
        return [{"segment": segment, "policies": round(total / each / row[first], 4), "expense": draw.choice([30, 60]),
                 **row} for row in drawn]

    def between(low, high):
        return lambda: draw.randint(low, high)

    def one_of(*values):
        return lambda: draw.choice(values)

    saving = dict(cash_value=between(5000, 40000), premium=one_of(0, 600, 1500), years_in_force=between(0, 9),
                  remaining_term=between(1, 14), insured_age=between(45, 64))
    guarantee = one_of(0.005, 0.02, 0.035)
    return [*rows("endowment", 75e6, **saving, guarantee=guarantee, sum_assured=between(10000, 28000)),
            *rows("pension", 70e6, **saving, guarantee=guarantee, sum_assured=one_of(0, 30000)),
            *rows("payout", 4e6, annuity=between(500, 4000), insured_age=between(65, 90), guarantee=guarantee,
                  guaranteed_years=one_of(0, 3, 8)),
            *rows("level", 2e6, annuity=between(500, 4000), insured_age=between(60, 70), guarantee=guarantee,
                  remaining_term=between(3, 12)),
            *rows("cover", 3e8, sum_assured=between(50000, 200000), premium=between(300, 2500), guarantee=guarantee,
                  remaining_term=between(2, 14), insured_age=between(35, 60)),
            *rows("funds", 50e6, **saving, sum_assured=one_of(0, 25000), maturity_guarantee=one_of(0, 20000, 40000))]


def sales(years):
    rows = [dict(segment="endowment", policies=150, premium=1200, remaining_term=12, sum_assured=15000, insured_age=40),
            dict(segment="pension", policies=80, cash_value=20000, remaining_term=3, insured_age=62),
            dict(segment="pension", policies=90, premium=900, remaining_term=10, insured_age=55, guarantee=0.01),
            dict(segment="payout", policies=20, annuity=2000, insured_age=66, guaranteed_years=2),
            dict(segment="cover", policies=200, premium=500, remaining_term=10, sum_assured=1e5, insured_age=45),
            dict(segment="funds", policies=120, premium=1000, remaining_term=11, maturity_guarantee=9000,
                 insured_age=38)]
    return [{"year": year, "expense": 40, **row} for year in range(1, years + 1) for row in rows]


def bond(of_class, face, coupon, maturity, book):
    return {"class": of_class, "face": face * 1e6, "coupon": coupon, "maturity": maturity, "book_value": book * 1e6}


def mixed_company(seed=1, each=4, years=6):
    """Everything at once. Tables stand as lists of rows."""
    return copy.deepcopy({
        "model": "participating",
        "simulation": {"paths": 1000, "years": years, "seed": seed},
        "market": {
            "opening_curve": [{"maturity": m, "spot_rate": 0.03} for m in (1, 150)],
            "rates": {"model": "hull_white", "mean_level": "curve", "speed": 0.05, "volatility": 0.007},
            "spreads": {"A": {"mean": 0.01, "speed": 0.3, "volatility": 0.003}},
            "indices": {"equities": {"drift": 0.06, "volatility": 0.16, "income_yield": 0.02},
                        "offices": {"drift": 0.04, "volatility": 0.08, "income_yield": 0.035}},
            "currencies": {"USD": {"volatility": 0.09}},
            "correlation": [dict(zip(("factor", "rate", "A", "equities", "offices", "USD"), row)) for row in (
                ("rate", 1, -0.1, 0.1, 0, 0.2), ("A", -0.1, 1, -0.4, -0.2, 0), ("equities", 0.1, -0.4, 1, 0.4, -0.3),
                ("offices", 0, -0.2, 0.4, 1, 0), ("USD", 0.2, 0, -0.3, 0, 1))]},
        "history": {"yield_10y": 0.025, "guarantee": 0.01, "participation_rate": 0.027},
        "assets": {
            "file": [bond("state", 60, 0.045, 7, 65), bond("state", 70, 0.01, 15, 62), bond("state", 10, 0.02, 1, 10),
                     bond("dollar", 30, 0.04, 6, 30.5), bond("mortgages", 25, 0.038, 12, 25),
                     bond("loans", 20, 0.05, 5, 20.4),
                     {"class": "equities", "book_value": 14e6, "market_value": 17e6},
                     {"class": "offices", "book_value": 12e6, "market_value": 13e6}],
            "valuation_date": "2026-12-31",
            "accounting": "amortised_cost",
            "bonds": {"sovereign": {"state": {"term": 15, "rating": "exempt"}},
                      "credit": {"dollar": {"term": 8, "rating": "A", "spread": "A", "default_share": 0.3,
                                            "currency": "USD", "hedged": 0.6},
                                 "mortgages": {"term": 12, "rating": "AA", "repayment": "annuity"},
                                 "loans": {"term": 6, "rating": "BBB", "spread": "A", "default_share": 0,
                                           "repayment": "linear"}}},
            "stocks": {"equities": 1}, "property": {"offices": 1},
            "currencies": {"equities": {"currency": "USD", "hedged": 0.5}},
            "impairment": {"threshold": 0.8},
            "swaps": [{"side": "receiver", "notional": 30e6, "fixed_rate": 0.032, "maturity": 18},
                      {"side": "payer", "notional": 10e6, "fixed_rate": 0.025, "maturity": 4}]},
        "policies": {
            "file": policy_rows(random.Random(seed), each), "new_business": sales(years), "past_lapse_rate": 0.04,
            "surrender_penalty": [0.02], "charge": 0.05, "commission": 0.3, "expense_inflation": 0.02,
            "timing": "year_end",
            "segments": {
                "endowment": {"death_benefit": "sum_assured_plus_bonus", "lapse": GDV,
                              "surrender_penalty": [0.05, 0.03, 0.01]},
                "pension": {"lapse": GDV, "participation": 0.8, "commission": 0.04, "charge": 0.03,
                            "annuity_option": {"into": "payout", "take_up": 0.3, "sensitivity": 10}},
                "payout": {"product": "annuity", "commission": 0.02,
                           "mortality": {**MAKEHAM, "c": 1.118, "best_estimate": 1.1, "improvement": 0.015,
                                         "years_since_table": 4}},
                "level": {"product": "annuity", "participation": 0},
                "cover": {"product": "term", "lapse": GDV, "charge": 0.2},
                "funds": {"product": "unit_linked", "lapse": GDV, "fee": 0.012,
                          "fund": {"equities": 0.5, "offices": 0.1, "cash": 0.4}},
                "health": {"product": "cash_flows", "life_risk": False, "file": [
                    {"year": t, "premiums": 3e5 * (t < 8), "benefits": 7e5 * (t > 0), "expenses": 2e4 * (t > 0),
                     "reserve": 4e5 * (10 - t)} for t in range(11)]}}},
        "mortality": {**MAKEHAM, "best_estimate": 0.7},
        "expenses": {"overheads": 3e5, "investment": 0.001, "inflation_shift": {"size": 0.03, "from_year": 2}},
        "crediting": {"participation": 0.9, "yield_on": "assets",
                      "guarantee": {"share_of_average": 0.6, "step": 0.0005, "minimum": 0.0025}},
        "lapse": {"model": "constant", "rate": 0.03},
        "valuation": {"risk_neutral": {"speed": 0.05, "volatility": 0.007}, "extrapolation": {"model": "none"}},
        "solvency": {"rules": 2016, "minimum_capital": {"floor": 0}, "symmetric_adjustment": 0,
                     "concentration": False, "counterparty": "none"},
        "dividends": {"target_ratio": 1.5},
        "tax": {"rate": 0.25},
        "debt": [{"amount": 6e6, "coupon": 0.055, "maturity": 4, "tier": 2},
                 {"amount": 3e6, "coupon": 0.07, "maturity": 20, "tier": 1}]})


def with_dates(company, seed):
    """Its payments fall through the year, with every term that moves them."""
    draw, policies = random.Random(seed), company["policies"]
    policies.update(timing="through_year", premium_frequency=12, premium_received=draw.random() < 0.3)
    policies["segments"]["payout"]["annuity_frequency"] = draw.choice([1, 12])
    policies["segments"]["funds"]["reserve_expense"] = 0.002
    policies["segments"]["cover"].update(renewal_commission=0.03, premium_expense=0.02)
    for row in policies["file"]:
        row["years_in_force"] = row.get("years_in_force", 3) + draw.randrange(12) / 12
        row["insured_age"] += draw.randrange(12) / 12
        row["premium_frequency"] = draw.choice([1, 2, 4, 12])
        if "remaining_term" in row and row["segment"] != "pension":
            row["remaining_term"] -= draw.randrange(12) / 12
        if row.get("premium") and draw.random() < 0.3:
            row["remaining_premium_term"] = draw.uniform(0, row["remaining_term"])
        elif row.get("premium") and draw.random() < 0.3:
            row["boundary"] = draw.choice([0, 7.25])
    return company


def plain_company(rows, assets=1e6, **segments):
    """A flat curve of 3% that stays, no bonus, and ample cash. The examples of the manual start from it."""
    return {
        "model": "participating",
        "simulation": {"paths": 1, "years": 3, "sampling": "random"},
        "market": {"opening_curve": [{"maturity": m, "spot_rate": 0.03} for m in (1, 150)],
                   "rates": {"model": "hull_white", "mean_level": "curve", "speed": 0.05, "volatility": 0}},
        "history": {"yield_10y": 0.03, "guarantee": 0.01, "participation_rate": 0},
        "assets": {"file": [{"class": "cash", "book_value": assets}]},
        "policies": {"file": rows, "past_lapse_rate": 0, "expense": 0, "expense_inflation": 0,
                     **({"segments": segments} if segments else {})},
        "mortality": dict(MAKEHAM),
        "crediting": {"participation": 0},
        "lapse": {"model": "constant", "rate": 0},
        "valuation": {"risk_neutral": {"speed": 0.05, "volatility": 0}, "extrapolation": {"model": "none"}},
        "solvency": {"rules": 2016, "symmetric_adjustment": 0, "concentration": False, "counterparty": "none"},
        "tax": "none",
        "checked": ["asset_size"],
        "dividends": {"target_ratio": 10}}


def as_csv(rows):
    columns = list(dict.fromkeys(name for row in rows for name in row))
    return "\n".join(",".join(map(str, line))
                     for line in [columns, *([row.get(name, "") for name in columns] for row in rows)]) + "\n"


def write_company(backbook, company, name="company"):
    """Writes its tables, and the scenario that names them."""
    def with_files(node, key):
        if isinstance(node, dict):
            return {k: with_files(v, f"{key}.{k}") for k, v in node.items()}
        if key.endswith((".file", ".new_business", ".opening_curve", ".correlation", ".scenario_file")) and node:
            return backbook.write(f"{key}.csv", node if isinstance(node, str) else as_csv(node)).name
        return node

    return backbook.write(f"{name}.yaml", json.dumps(with_files(company, name), indent=1))


def value_of(backbook, company, *options):
    """{metric: mean} in year 0 and {(metric, year): mean}, in one."""
    summary = read_summary(backbook.into_folder("value", write_company(backbook, company), *options))
    return {**{key: row["mean"] for key, row in summary.items()},
            **{metric: row["mean"] for (metric, year), row in summary.items() if year == 0}}


def trace_of(backbook, company, *settings):
    return Trace(backbook, write_company(backbook, company), *settings)
