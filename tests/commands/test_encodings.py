"""Tables in the code pages of other countries. Each must give what the same text in UTF-8 gives."""
import pytest
import yaml

from support import sets

POLISH = ("Termin zapadalności", "Stopa w skali roku dla składki", "Krzywa dochodowości obligacji według Łodzi")
RUSSIAN = ("Срок до погашения", "Процентная ставка", "Кривая доходности на конец года")
GERMAN = ("Fälligkeit", "Zinsfuß", "Zinskurve für Anlagen in €")
GREEK = ("Διάρκεια του ομολόγου", "Επιτόκιο για το έτος", "Η καμπύλη των επιτοκίων στο τέλος του έτους")


def curve(backbook, words, saved_as, options=""):
    """The arguments for a scenario whose curve has these headings and title."""
    maturity, rate, title = words
    backbook.write("curve.csv", f"{title}\n{maturity};{rate}\n1;2,1%\n10;2,9%\n30;3,2%\n".encode(saved_as))
    columns = f"maturity: {maturity.upper()}, spot_rate: {rate.upper()}"
    return ["sharp-rise", *sets(f"market.opening_curve={{file: curve.csv, columns: {{{columns}}}, {options}}}")]


def as_in_utf8(backbook, words):
    return backbook("check", *curve(backbook, words, "utf-8")).stdout


@pytest.mark.parametrize("words, encoding", [(POLISH, "windows-1250"), (RUSSIAN, "windows-1251"),
                                             (GERMAN, "windows-1252")])
def test_a_code_page_is_found_and_named_unless_it_is_western(backbook, words, encoding):
    done = backbook("check", *curve(backbook, words, encoding))
    assert done.stdout == as_in_utf8(backbook, words)
    assert (f"read as {encoding}" in done.stderr) == (words != GERMAN)


@pytest.mark.parametrize("words, encoding", [(POLISH, "windows-1250"), (POLISH, "iso-8859-2"), (RUSSIAN, "koi8-r"),
                                             (GREEK, "cp1253"), (GERMAN, "macintosh")])
def test_a_stated_encoding_is_read_in_silence(backbook, words, encoding):
    done = backbook("check", *curve(backbook, words, encoding, f"encoding: {encoding}"))
    assert done.stdout == as_in_utf8(backbook, words)
    assert "curve.csv" not in done.stderr


@pytest.mark.parametrize("words, encoding", [(GREEK, "cp1253"), (GERMAN, "macintosh")])
def test_a_refusal_names_the_option(backbook, words, encoding):
    assert "set market.opening_curve.encoding" in backbook.refusal("check", *curve(backbook, words, encoding))


def test_an_unknown_encoding_is_refused(backbook):
    message = backbook.refusal("check", *curve(backbook, POLISH, "cp1250", "encoding: polish"))
    assert "market.opening_curve.encoding: 'polish' is not a known encoding" in message


@pytest.mark.parametrize("options, written", [("", None), ("encoding: cp1250", "cp1250")])
def test_the_resolved_configuration_has_only_a_stated_encoding(backbook, options, written):
    out = backbook.into_folder("run", *curve(backbook, POLISH, "cp1250", options), "--paths", 2, "--years", 1)
    table = yaml.safe_load((out / "config.yaml").read_text())["market"]["opening_curve"]
    assert table.get("encoding") == written
