"""An Answer's table as CSV."""

import csv
import io
import re

from poibin.calculators.answer import Answer, Table
from poibin.core.errors import InputError

_NUMBER = re.compile(r"[-−+]?[0-9][0-9,]*(?:\.[0-9]+)?(?:e[-−+]?[0-9]+)?%?")
_STARTS_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")


def answer_csv(answer: Answer) -> str:
    blocks = (block for section in answer.sections if section.key == "table" for block in section.build())
    table = next((block for block in blocks if isinstance(block, Table)), None)
    if table is None:
        raise InputError("csv", "This answer has no table.")
    return table_csv(table)


def table_csv(table: Table) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in [table.columns, *table.rows])
    # Without a byte-order mark, Excel reads ≤ and − as a legacy code page.
    return "\ufeff" + text.getvalue()


def _cell(text: str) -> str:
    if _NUMBER.fullmatch(text):
        return text.replace(",", "").replace("−", "-")
    # A spreadsheet would run a name like =1+1; the apostrophe keeps it text.
    return "'" + text if _STARTS_FORMULA.match(text) else text
