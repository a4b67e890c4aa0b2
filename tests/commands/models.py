"""A small run of each model, with a key to vary, for the commands that serve them all."""
from collections import namedtuple

import pytest

Example = namedtuple("Example", "run key values")
PARTICIPATING = Example(["sharp-rise", "--paths", 130, "--years", 3], "crediting.participation",
                        ["80%", "85%"])
UNIT_LINKED = Example(["unit-linked-single", "--paths", 200, "--years", 2], "lapse.scale", ["0.5", "1.5"])
CONTAGION = Example(["contagion", "--paths", 200, "--set", "simulation.periods_per_year=12"],
                    "intensity.floor", ["0.1", "0.25"])
VALUATION = Example(["sharp-rise", "--paths", 128, "--value", "--set", "policies.term=8"],
                    "crediting.participation", ["80%", "85%"])

each_model = pytest.mark.parametrize("example", [PARTICIPATING, UNIT_LINKED, CONTAGION, VALUATION],
                                     ids=["participating", "unit_linked", "contagion", "valuation"])
