"""What a release offered and wrote keeps working. tests/released holds its own output; see the README there."""
import json
import re
import runpy
import shutil
import subprocess

import pytest

from support import PROGRAM, ROOT, read_rows

RELEASES = sorted(path for path in (ROOT / "tests" / "released").iterdir() if path.is_dir())
FOLDERS = [record.parent for release in RELEASES for record in sorted(release.glob("*/run.json"))]
PINNING = runpy.run_path(str(ROOT / "scripts" / "pin_release.py"))
# docs/upgrading.md explains why these figures have moved. All others must not.
CORRECTED = {
    "format-1/own-company": r"mcr(_ratio)?|solvency_ratio"
                            r"|scr(_life|_lapse|_mortality|_longevity|_catastrophe|_operational)?"
                            r"|liabilities_market|own_funds|equity_ratio_market",
    "format-1/valuation": r"(?!assets_market$|premiums$|.*_shortcut$).*",
}
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
each_folder = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: f"{folder.parent.name}/{folder.name}")


@each_release
def test_every_name_still_exists(release):
    now = PINNING["public_names"](PROGRAM)
    for kind, groups in json.loads((release / "names.json").read_text()).items():
        assert any(groups.values())
        for group, names in groups.items():
            assert set(names) - set(now[kind][group]) == set(), (kind, group)


@each_folder
def test_a_stored_folder_gets_its_report(backbook, folder):
    backbook("report", folder, "--out", "report")
    page = (backbook.folder / "report/report.html").read_text()
    assert "<svg" in page and "has been changed since its run" not in page


@each_folder
def test_a_stored_folder_reruns_in_place_with_its_rows_columns_and_figures(backbook, folder):
    copy = shutil.copytree(folder, backbook.folder / "copy")
    command = json.loads((folder / "run.json").read_text())["command"]
    more = {"sweep": ["--cases", copy / "points.csv"], "compare": [copy / "variant.yaml"]}.get(command, [])
    assert "edited" not in backbook(command, copy / "config.yaml", *more, "--out", copy).stderr

    corrected = CORRECTED.get(f"{folder.parent.name}/{folder.name}", "")
    metrics = {row.get("metric") for file in folder.glob("*.csv") for row in read_rows(file)} - {None}
    moved = {metric for metric in metrics if re.fullmatch(corrected, metric)}
    # An amount such as a capital charge is a difference of sums near 1e10, and carries their rounding.
    amounts = metrics & set(re.findall(r"^\| `(\w+)` \| amount ", (ROOT / "docs/reference/metrics.md").read_text(), re.M))
    backbook("diff", folder, copy, "--allow-extra", *[f"--abs={metric}=1e-4" for metric in amounts - moved],
             *[f"--abs={metric}=1e18" for metric in moved])


def test_a_later_format_is_refused_with_a_remedy(backbook):
    copy = shutil.copytree(FOLDERS[0], backbook.folder / "copy")
    record = json.loads((copy / "run.json").read_text())
    (copy / "run.json").write_text(json.dumps({**record, "format_version": 99}))
    assert "report with the one that ran it" in backbook.refusal("report", copy)


@each_release
@pytest.mark.skipif(not (PROGRAM.parent / "libbackbook.so").exists(), reason="needs a complete build folder")
def test_a_program_built_against_the_released_header_links_and_runs(backbook, release):
    host = backbook.folder / "host"
    subprocess.run(["c++", "-std=c++17", ROOT / "tests/library/solvency.cpp", "-o", host, f"-I{release / 'include'}",
                    f"-L{PROGRAM.parent}", "-l:libbackbook.so.1"], check=True)
    [row] = [row for row in read_rows(backbook.into_folder("run", "sharp-rise", "--paths", 20) / "summary.csv")
             if (row["metric"], row["year"]) == ("solvency_ratio", "5")]

    def call(*settings):
        # The library is found by a relative path, and the host then leaves that folder.
        return subprocess.run([host, "", *settings], cwd=PROGRAM.parent, env={"LD_LIBRARY_PATH": "."}, text=True,
                              capture_output=True)

    assert call("simulation.paths=20").stdout.split()[1:] == [row["mean"], row["std_error"], row["p0.5"]]
    assert call("lapse.modle=constant").returncode == 2
