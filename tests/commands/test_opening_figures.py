"""Figures that follow from the inputs alone. Published: Kubitza, Berdin and Gründl (2019, ICIR Working Paper 29/17).

Each tolerance is half a unit of the last digit printed, unless it says otherwise.
"""
from pytest import approx

from insurer_support import CERTAIN, POLICY_COLUMNS, Trace, write_small_company
from support import read_rows, sets


def test_the_opening_book_and_its_forecast(backbook):
    folder = backbook.into_folder("run", "low-rates", *sets(*CERTAIN, "output={further_metrics: true, cohorts: true}"))
    opening = {row["metric"]: float(row["mean"]) for row in read_rows(folder / "summary.csv") if row["year"] == "0"}
    assert opening["guarantee_per_policy"] == approx(0.0286, abs=5e-5)
    assert opening["average_guarantee"] == approx(0.0341, abs=5e-5)
    assert opening["remaining_term"] == approx(17.65, abs=5e-3)
    assert opening["forecast_intercept"] == approx(0.0453, abs=5e-5)
    assert opening["forecast_slope"] == approx(-0.0037, abs=5e-5)
    (newest,) = [
        row
        for row in read_rows(folder / "cohorts.csv")
        if (row["cohort"], row["metric"], row["year"]) == ("2015", "market_liability_per_unit", "0")
    ]
    assert float(newest["mean"]) == approx(1.5179, abs=0.001)  # The study's own curve is known only to that much.


def test_the_probit_law_at_the_studys_two_calibration_points(backbook):
    """A new 30-year policy credited 3.3% lapses at 10% against a market rate of 1.22%, and at 30% against 3.3%."""
    scenario = write_small_company(backbook, f"{POLICY_COLUMNS}\n100,1000,0.01,0,30,0\n")
    for market_rate, published in [(0.0122, 0.10), (0.033, 0.30)]:
        backbook.write("curve.csv", f"maturity,spot_rate\n30,{market_rate}\n")
        trace = Trace(
            backbook,
            scenario,
            "lapse.model=probit",
            "history.participation_rate=3.3%",
            "policies.surrender_penalty=2.5%",
        )
        assert trace["lapse_rate", 1] == approx(published, abs=5e-4)
