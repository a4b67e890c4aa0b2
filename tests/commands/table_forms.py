"""Saving a clean table, or a scenario, again as people and their programs would."""
import csv
import io
import re
from decimal import Decimal

import openpyxl
import yaml

NUMBER = re.compile(r"-?\d+(\.\d+)?([eE][-+]?\d+)?")


def cells_of(text):
    return [row for row in csv.reader(io.StringIO(text)) if row]


def as_csv(rows, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue().encode(encoding)


def as_workbook(sheets, prepare=None):
    """From {name: rows}. openpyxl marks each workbook for recalculation, which Excel does not."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    book.calculation.fullCalcOnLoad = False
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if prepare:
        prepare(book)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def respelt(rows, spell):
    return rows[:1] + [[spell(cell) if NUMBER.fullmatch(cell) else cell for cell in row] for row in rows[1:]]


def with_commas(rows):
    return respelt(rows, lambda cell: cell.replace(".", ","))


def in_percent(cell):
    return f"{Decimal(cell).scaleb(2):f} %" if 0 < abs(float(cell)) < 1 else cell


def grouped(cell):
    return f"{Decimal(cell):,f}"


def with_titles(rows):
    return [["Übersicht, Stand März; vorläufig €"], ["Source", "our own"], [], *rows]


def with_empty_rows(rows):
    blank = [""] * len(rows[0])
    return [[], blank, *rows[:3], [], blank, [" "], *rows[3:], *[blank] * 300]


TABLE_FORMS = {
    "utf8_mark_crlf": lambda rows: as_csv(rows, "utf-8-sig", lineterminator="\r\n"),
    "old_mac": lambda rows: as_csv(rows, lineterminator="\r").rstrip(),
    "utf16_tabs": lambda rows: as_csv(with_titles(rows), "utf-16", delimiter="\t", lineterminator="\r\n"),
    "utf16_big_endian": lambda rows: as_csv(rows, "utf-16-be"),
    "german_excel": lambda rows: as_csv(with_commas(with_titles(rows)), "cp1252", delimiter=";"),
    "quoted_decimal_commas": lambda rows: as_csv(with_commas(rows), quoting=csv.QUOTE_ALL),
    "percent_and_thousands": lambda rows: as_csv(respelt(respelt(rows, in_percent), grouped)),
    "exponents": lambda rows: as_csv(with_commas(respelt(rows, lambda cell: f"{Decimal(cell):E}")), delimiter=";"),
    "padded": lambda rows: as_csv([[f"  {cell}\u00a0" for cell in row] for row in rows]),
    "header_case": lambda rows: as_csv([[name.upper().replace("_", " ") for name in rows[0]], *rows[1:]]),
    "column_order": lambda rows: as_csv([row[::-1] for row in rows]),
    "row_order": lambda rows: as_csv([rows[0], *rows[:0:-1]]),
    "extra_columns": lambda rows: as_csv([["Remark", *rows[0], ""], *(['a "b",\nc', *row, ""] for row in rows[1:])]),
    "empty_rows": lambda rows: as_csv(with_empty_rows(rows)),
    "xlsx": lambda rows: as_workbook({"Cover": [["Notes"]], "Data": with_titles(respelt(rows, float))}),
    "xlsx_text": lambda rows: as_workbook({"Data": [[None, *row] for row in with_commas(rows)]}),
}


def rewritten(text, **style):
    """Through a YAML library, with every scalar kept as text."""
    def restore_nulls(node):
        if isinstance(node, dict):
            return {key: restore_nulls(value) for key, value in node.items()}
        return None if node == "null" else node
    return yaml.safe_dump(restore_nulls(yaml.load(text, yaml.BaseLoader)), sort_keys=False, **style).encode()


SCENARIO_FORMS = {
    "utf8_mark_crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "joined_files_with_marks": lambda text: b"\n\n".join(part.encode("utf-8-sig") for part in text.split("\n\n")),
    "old_mac": lambda text: text.replace("\n", "\r").rstrip().encode(),
    "utf16": lambda text: text.encode("utf-16"),
    "windows_1252": lambda text: f"# Für März, in €\n{text}".encode("cp1252"),
    "markers_and_blanks": lambda text: ("\n---\n" + text.replace("\n", "  \n\n") + "...\n").encode(),
    "block_style": lambda text: rewritten(text, indent=4),
    "flow_style": lambda text: rewritten(text, default_flow_style=True),
}
