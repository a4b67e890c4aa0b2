"""What the tests of `calibrate` share."""
import re

import yaml


def write_table(backbook, columns, name="data.csv"):
    rows = [columns, *zip(*columns.values())]
    return backbook.write(name, "".join(",".join(map(str, row)) + "\n" for row in rows))


class Fitted:
    """What `calibrate` printed."""

    def __init__(self, backbook, *arguments):
        self.backbook = backbook
        self.text = backbook("calibrate", *arguments).stdout
        self.keys = yaml.safe_load(self.text)
        marked = re.sub(r": \S+ +# standard error (\S+)", r": \1", self.text)
        self.errors = yaml.safe_load(marked)
        self.comments = " ".join(" ".join(re.findall(r"^#(.*)", self.text, re.M)).split())

    def value(self, dotted):
        return look_up(self.keys, dotted)

    def error(self, dotted):
        error = look_up(self.errors, dotted)
        assert error != self.value(dotted), f"{dotted} has no standard error"
        return error

    def assert_recovers(self, section, truth):
        """To within four of its own standard errors."""
        for key, value in truth.items():
            dotted = f"{section}.{key}"
            assert abs(self.value(dotted) - value) < 4 * self.error(dotted), (dotted, self.text)

    def run_pasted(self, base, *options):
        """Pastes the text under `extends`, in a file in another folder, and runs it."""
        pasted = self.backbook.write("elsewhere/pasted.yaml", f"extends: {base}\n{self.text}")
        return self.backbook.summary(pasted, *options)


def look_up(mapping, dotted):
    for key in dotted.split("."):
        mapping = mapping[key]
    return mapping
