"""The studies are a layer on top of the rest of the source tree."""
import re

from support import ROOT

SOURCE = ROOT / "src"


def includes_a_study(file):
    return re.search(r'^#include "(\.\./)*studies/', file.read_text(), re.M) is not None


def test_nothing_outside_the_studies_includes_from_them():
    including = {file.relative_to(SOURCE).parts[0] for file in SOURCE.rglob("*.?pp") if includes_a_study(file)}
    assert including == {"studies"}
