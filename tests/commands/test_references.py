"""Results and generated pages against their stored copies. These detect change, and prove nothing right."""
import json
import re
import runpy

import jsonschema
import pytest
import yaml

from models import each_model
from support import ROOT, read_rows

RUNS = runpy.run_path(str(ROOT / "scripts" / "update_references.py"))["reference_runs"]()
SHIPPED = sorted((ROOT / "configs").glob("*.yaml"))
AMOUNTS = set(re.findall(r"^\| `(\w+)` \| amount ", (ROOT / "docs/reference/metrics.md").read_text(), re.M))
# An amount such as a capital charge is a difference of sums near 1e10, whose last bit is 2e-6. Where it
# cancels to 0, what is left depends on the instruction set.
AMOUNT_NOISE = 1e-4


@pytest.mark.parametrize("name", RUNS)
def test_results_are_unchanged(backbook, name):
    """After a deliberate change, run scripts/update_references.py."""
    backbook(*RUNS[name], "--out", "out")
    reference = ROOT / "tests" / "references" / f"{name}.csv"
    amounts = AMOUNTS & {row["metric"] for row in read_rows(reference)}
    tolerances = [f"--abs={metric}={AMOUNT_NOISE}" for metric in amounts]
    backbook("diff", reference, "out/summary.csv", "--allow-extra", *tolerances)


@pytest.mark.parametrize("what, page", [("keys", "keys.md"), ("metrics", "metrics.md"),
                                        ("schema", "scenario.schema.json")])
def test_generated_pages_are_current(backbook, what, page):
    current = backbook("reference", what).stdout == (ROOT / "docs/reference" / page).read_text()
    assert current, "run scripts/update_docs.sh"


@each_model
def test_every_key_and_metric_is_on_its_page(backbook, example):
    def dotted_keys(mapping, prefix=""):
        for key, value in mapping.items():
            yield from dotted_keys(value, f"{prefix}{key}.") if isinstance(value, dict) else [prefix + key]

    folder = backbook.into_folder("run", *example.run)
    listed = re.findall(r"^\| `(.+?)`", backbook("reference", "keys").stdout, re.M)
    pattern = re.compile("|".join(re.escape(key).replace("NAME", "[^.]+") for key in listed))
    keys = list(dotted_keys(yaml.safe_load((folder / "config.yaml").read_text())))
    assert keys and [key for key in keys if not pattern.fullmatch(key)] == []
    metrics = backbook("reference", "metrics").stdout
    assert {row["metric"] for row in read_rows(folder / "summary.csv")
            if f"| `{row['metric']}` |" not in metrics} == set()


@pytest.fixture
def validator(backbook):
    return jsonschema.Draft7Validator(json.loads(backbook("reference", "schema").stdout))


def test_every_shipped_scenario_fits_the_schema(backbook, validator):
    validator.check_schema(validator.schema)
    for file in SHIPPED:
        for text in file.read_text(), backbook("show", file).stdout:
            # PyYAML makes objects of dates, which are text to JSON and to editors.
            validator.validate(json.loads(json.dumps(yaml.safe_load(text), default=str)))


@pytest.mark.parametrize("text, valid", [
    ("{extends: sharp-rise, lapse: {intercept: 0.2}, dividends: null}", True),
    ("{history: {file: a.xlsx, sheet: 2015}, simulation: {paths: 1e5}}", True),
    ("{extends: sharp-rise, crediting: {participaton: 90%}}", False),
    ("{simulaton: {paths: 10}}", False),
    ("{crediting: {participation: 90}}", False),
    ("{crediting: {participation: '90,5%'}}", False),
    ("{lapse: {model: gdv, intercept: 0.2}}", False),
    ("{model: contagion, crediting: {participation: 90%}}", False),
    ("{market: {indices: {mine: {drift: 5%, volatilty: 20%}}}}", False)])
def test_the_schema_catches_mistakes(validator, text, valid):
    assert validator.is_valid(yaml.safe_load(text)) == valid
