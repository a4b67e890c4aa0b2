"""A company that states only what it must, on a flat curve of 3%. Tables stand as lists of rows."""
from support import read_summary
from whole_company import write_company

MAKEHAM = {"model": "makeham", "a": 0.0005, "b": 0.0000075, "c": 1.125}
# One certain path, whose year-ends are valued without volatility.
CERTAIN_PLAN = ("--paths", 1, "--set", "market.volatility_scale=0", "--set",
                "nested={volatility_scale: 0, inner_paths: 4, opening_paths: 4}")


def flat_curve(rate):
    return [{"maturity": m, "spot_rate": rate} for m in (1, 100)]


def bond(face=1.2e6, of_class="state", **more):
    return {"class": of_class, "face": face, "coupon": 0.03, "maturity": 10, "book_value": face, **more}


def policies(**more):
    return {"policies": 20, "cash_value": 50000, "guarantee": 0.01, "years_in_force": 5, "remaining_term": 10,
            "premium": 0, **more}


def smallest_company():
    return {
        "model": "participating",
        "simulation": {"years": 3},
        "market": {"opening_curve": flat_curve(0.03),
                   "rates": {"speed": 0.05, "volatility": 0.007, "mean_level": "curve"}},
        "history": {"yield_10y": 0.03, "guarantee": 0.01, "participation_rate": 0.027},
        "assets": {"file": [bond(issuer="")], "valuation_date": "2020-12-31",
                   "bonds": {"sovereign": {"state": {"term": 10, "rating": "exempt"}}}},
        "policies": {"file": [policies()], "past_lapse_rate": 0, "expense": 0},
        "crediting": {"participation": 0.9},
        "lapse": "none",
        "valuation": {"risk_neutral": {"speed": 0.05, "volatility": 0.007}},
        "tax": "none"}


def correlations(names, pairs=None):
    given = {frozenset(pair): value for pair, value in (pairs or {}).items()}
    return [{"factor": a, **{b: 1 if a == b else given.get(frozenset((a, b)), 0) for b in names}} for a in names]


def add_shares(company, book, market, **index):
    company["market"]["indices"] = {"shares": {"drift": 0, "volatility": 0.17, "income_yield": 0, **index}}
    company["market"]["correlation"] = correlations(["rate", "shares"])
    company["assets"]["file"].append({"class": "shares", "book_value": book, "market_value": market})
    company["assets"]["stocks"] = {"shares": 1}
    company["solvency"] = {"symmetric_adjustment": 0}
    return company


def add_corporate_class(company, **terms):
    company["assets"]["bonds"]["credit"] = {"corporate": {"term": 10, "rating": "A", **terms}}
    return company


def means_of(folder):
    return {key: row["mean"] for key, row in read_summary(folder).items()}


def plan_of(backbook, company, *options):
    """{(metric, year): value} on the certain path."""
    return means_of(backbook.into_folder("run", write_company(backbook, company), *CERTAIN_PLAN, *options))


def certain_value_of(backbook, company, *options):
    """{metric: value} at zero volatility."""
    folder = backbook.into_folder("value", write_company(backbook, company), "--paths", 2, "--set",
                                  "market.volatility_scale=0", *options)
    return {metric: value for (metric, year), value in means_of(folder).items() if year == 0}
