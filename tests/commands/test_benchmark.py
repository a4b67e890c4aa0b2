"""The benchmark's generated companies, at a small size."""
import runpy

import pytest

from support import ROOT, read_rows

GENERATOR = runpy.run_path(str(ROOT / "scripts" / "benchmark" / "companies.py"))
write_company = GENERATOR["write_company"]
each_kind = pytest.mark.parametrize("kind", GENERATOR["KINDS"])


@each_kind
def test_a_small_company_passes_check_without_a_note(backbook, kind):
    write_company(kind, backbook.folder, 200)
    assert backbook("check", "scenario.yaml").stderr == ""


@each_kind
def test_the_number_of_policies_leaves_the_totals_as_they_are(tmp_path, kind):
    """Derived: the counts are scaled to each segment's total. The tolerance allows for their two decimals."""
    def totals(contracts):
        write_company(kind, tmp_path, contracts)
        reserves = sum(float(row["policies"]) * float(row["cash_value"] or 0)
                       for row in read_rows(tmp_path / "policies.csv"))
        return reserves, (tmp_path / "holdings.csv").read_text()

    (few, holdings_of_few), (many, holdings_of_many) = totals(100), totals(1000)
    assert few == pytest.approx(many, rel=1e-5)
    assert holdings_of_few == holdings_of_many
