"""Faults in a scenario's text, as copying and fuzzing bring them."""
import pytest

FAULTS = {
    "fence": ("```yaml\nmodel: contagion\n```\n", "remove the ``` lines"),
    "no_break_space": ("description:\u00a0Mine\nmodel: contagion\n", "retype the no-break spaces"),
    "tab": ("model: contagion\nsimulation:\n\tpaths: 10\n", "indent with spaces"),
    "long_key": ("\x10" * 300 + ": 1\n", "a key is past the limit"),
    "many_brackets": ("a: " + "[" * 900_000, "limit of 200000 values or of 32 levels"),
    "greek": ("description: Ασφάλιση ζωής\n".encode("cp1253"), "save it as UTF-8"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_the_message_names_the_cause(backbook, fault):
    text, words = FAULTS[fault]
    assert words in backbook.refusal("check", backbook.write("s.yaml", text))
