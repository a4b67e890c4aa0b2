"""Shared by the tests of the participating model: the reference model, a small company, and traces."""
import sys

from support import ROOT, read_rows, sets

sys.path.insert(0, str(ROOT / "tests" / "reference_model"))
import reference  # noqa: E402

# example-company under the studies' conventions and their shortcut, which makes a run of it quick.
EXAMPLE_AS_STUDY = ROOT / "tests" / "commands" / "example-as-study.yaml"
# What keeps a company's projection short, where its accuracy does not matter.
QUICK_FIT = "nested={fitting_paths: 64, opening_paths: 64, check: {nodes: 0}}"
# The least that still gives every figure, for tests that make many runs.
LEAST_FIT = "nested={fitting_paths: 16, inner_paths: 4, opening_paths: 4, check: {nodes: 0}}"
CERTAIN = ("market.volatility_scale=0", "simulation.paths=1")

# A study that is small enough to work by hand. Rates are 2% flat and stay there. One cohort has cash values of 100,000
# and five years left. One bond of face 120,000 pays 5% for ten years, so that income is 6,000 and participation 5.4%.
SMALL_COMPANY = """
model: participating
simulation: {paths: 1, years: 3}
market:
  opening_curve: curve.csv
  rates: {model: hull_white, mean_level: curve, speed: 0.1, volatility: 0}
history: {yield_10y: 2%, guarantee: 1%, participation_rate: 3%}
assets:
  file: holdings.csv
  bonds: {sovereign: {DE: {term: 10, rating: exempt}}}
policies: {file: policies.csv, term: 10, premium: 100, new_per_year: 0, past_lapse_rate: 10%, surrender_penalty: 5%}
crediting: {participation: 90%}
lapse: {model: constant, rate: 10%}
valuation: {method: shortcut, risk_margin: 0%, forecast: guarantee}
dividends: {target_ratio: 0%}
output: {further_metrics: true}
"""
POLICY_COLUMNS = "policies,cash_value,guarantee,years_in_force,remaining_term,premium"
HOLDING_COLUMNS = "class,face,coupon,maturity,book_value"


def write_small_company(
    backbook,
    policies=f"{POLICY_COLUMNS}\n100,1000,0.01,2,5,0\n",
    holdings=f"{HOLDING_COLUMNS}\nDE,120000,0.05,10,120000\n",
):
    backbook.write("curve.csv", "maturity,spot_rate\n1,0.02\n30,0.02\n")
    backbook.write("policies.csv", policies)
    backbook.write("holdings.csv", holdings)
    return backbook.write("small.yaml", SMALL_COMPANY)


def bond_price(coupon, years, rate):
    return sum(coupon / (1 + rate) ** k for k in range(1, years + 1)) + (1 + rate) ** -years


class Trace:
    """One path's accounts: trace["scr", 1]. Loading it checks that every roll-forward closes."""

    def __init__(self, backbook, scenario, *settings, path=1):
        self.folder = backbook.into_folder("trace", scenario, "--path", path, *sets(*settings))
        self.accounts = {
            (row["metric"], int(row["year"])): float(row["value"]) if row["value"] else None
            for row in read_rows(self.folder / "accounts.csv")
        }
        gaps = self.rows("roll_forward.csv", item="unexplained")
        size = max(abs(float(row["amount"])) for row in self.rows("roll_forward.csv"))
        assert gaps and all(abs(float(row["amount"])) < 1e-12 * size for row in gaps), gaps

    def __getitem__(self, key):
        return self.accounts[key]

    def rows(self, file, **wanted):
        return [row for row in read_rows(self.folder / file) if all(row[k] == str(v) for k, v in wanted.items())]


def reference_results(scenario, settings, scenario_rows=None):
    """{(metric, year): values by path}, from the NumPy model."""
    config = reference.load(scenario)
    for setting in settings:
        config = reference.override(config, setting)
    return reference.run(config, scenario_rows)
