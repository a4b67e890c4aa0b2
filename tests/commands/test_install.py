"""An installation works by itself: the program, the library, the package, the man page and completion."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from processes import visible_files
from support import PROGRAM, ROOT, read_rows

BUILD = PROGRAM.parent
pytestmark = pytest.mark.skipif(not (BUILD / "libbackbook.so").exists(), reason="needs a complete build folder")


def call(*command, cwd="/", **options):
    done = subprocess.run([*map(str, command)], cwd=cwd, text=True, capture_output=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Moved after the installation, so that no path in it can be fixed."""
    folder = tmp_path_factory.mktemp("installed")
    call("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "with space")


def assert_stands_alone(prefix, backbook):
    program = prefix / "bin/backbook"
    assert all(prefix in path.resolve().parents for path in prefix.rglob("*"))
    assert call(program, "list") == backbook("list").stdout
    for line in call(program, "list").splitlines():
        tables = re.findall(r"[ '\"](/.*\.csv)", call(program, "show", line.split()[0]))
        assert all(prefix in Path(table).parents for table in tables)
    call(program, "run", "sharp-rise", "--paths", 20, cwd=backbook.folder)
    out = backbook.folder / "results/sharp-rise"
    assert str(prefix / "share/backbook/configs") in (out / "run.json").read_text()
    assert visible_files(out) == visible_files(backbook.into_folder("run", "sharp-rise", "--paths", 20))


def test_an_installed_program_needs_no_checkout(prefix, backbook):
    assert_stands_alone(prefix, backbook)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs dpkg-dev")
def test_the_package_holds_the_program_and_names_its_libraries(backbook):
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", backbook.folder)
    [package] = backbook.folder.glob("backbook_*.deb")
    depends = call("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libc6", "libfmt", "libyaml-cpp", "libzip", "libhwy", "libssl"))
    call("dpkg-deb", "--extract", package, backbook.folder / "root")
    assert_stands_alone(backbook.folder / "root/usr", backbook)


def test_an_outside_project_runs_a_scenario(prefix, backbook):
    build = backbook.folder / "build"
    call("cmake", "-S", ROOT / "tests/library", "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}",
         env={**os.environ, "CMAKE_GENERATOR": "Ninja" if shutil.which("ninja") else "Unix Makefiles"})
    call("cmake", "--build", build)
    expected = backbook.into_folder("run", "sharp-rise", "--paths", 200)
    [row] = [row for row in read_rows(expected / "summary.csv")
             if (row["metric"], row["year"]) == ("solvency_ratio", "5")]
    for out in ("", backbook.folder / "by-library"):
        assert call(build / "solvency", out, "simulation.paths=200").split() == [
            backbook("--version").stdout.split()[1], row["mean"], row["std_error"], row["p0.5"]]
    assert visible_files(backbook.folder / "by-library") == visible_files(expected)
    refused = subprocess.run([build / "solvency", "", "lapse.modle=constant"], text=True, capture_output=True)
    assert refused.returncode == 2 and "lapse.modle: unknown key" in refused.stderr


def test_the_manuals_example_compiles(prefix, tmp_path):
    page = (ROOT / "docs/reference/library.md").read_text()
    (tmp_path / "example.cpp").write_text(page.split("```cpp")[1].split("```")[0])
    call("c++", "-std=c++17", "-fsyntax-only", "-I", prefix / "include", tmp_path / "example.cpp")


def test_the_library_exports_only_its_api(prefix):
    symbols = call("nm", "--dynamic", "--demangle", "--defined-only", next(prefix.rglob("libbackbook.so")))
    assert symbols and all("backbook::v1::" in line for line in symbols.splitlines())


@pytest.mark.skipif(not shutil.which("groff"), reason="needs groff")
def test_the_man_page_has_every_command_and_option(prefix, backbook):
    page = call("groff", "-man", "-ww", "-Tascii", "-P-cbou", prefix / "share/man/man1/backbook.1")
    assert "warning" not in page
    commands = re.findall(r"^  ([a-z][\w-]+)  ", backbook("--help").stdout, re.M)
    assert "run" in commands
    for command in commands:
        section = re.search(rf"^   backbook {command}\b.*?Example:", page, re.M | re.S)[0]
        options = set(re.findall(r"^  (--[\w-]+)", backbook(command, "--help").stdout, re.M))
        assert options <= set(section.split())


@pytest.mark.parametrize("line, expected", [
    ("sw", ["sweep"]), ("run contagi", ["contagion"]), ("run sharp-rise --pr", ["--precision"]),
    ("run sharp-rise --sampling s", ["sobol"]), ("run sharp-rise --set simulation.se", ["simulation.seed="]),
    ("run sharp-rise --out sharp", []),
])
def test_bash_completes(prefix, line, expected):
    script = 'source "$0"; COMP_WORDS=(backbook "$@"); COMP_CWORD=$#; _backbook; echo "${COMPREPLY[@]}"'
    assert call("bash", "-c", script, prefix / "share/bash-completion/completions/backbook", *line.split(),
                env={"PATH": f"{prefix}/bin:{os.environ['PATH']}"}).split() == expected


@pytest.mark.skipif(not shutil.which("zsh"), reason="needs zsh")
def test_zsh_completes(prefix):
    script = r"""
        zmodload zsh/zpty; zpty shell zsh -f
        zpty -w shell 'fpath=($FOLDER $fpath); autoload compinit; compinit -uD; backbook() { print -r -- "<$*>" }'
        zpty -w shell $'backbook ru\t--samp\tso\t--set simulation.se\t1'
        zpty -r shell screen '*<run*>*'; print -r -- $screen"""
    screen = call("zsh", "-fc", script, timeout=60,
                  env={"PATH": os.environ["PATH"], "FOLDER": str(prefix / "share/zsh/vendor-completions")})
    assert "<run --sampling sobol --set simulation.seed=1>" in screen
