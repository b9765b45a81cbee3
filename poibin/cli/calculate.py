"""A calculator as a command. Its flags and its help follow from its declaration."""

import argparse
import json
import shlex
import sys
import textwrap
from functools import partial
from pathlib import Path

from poibin.calculators.answer import Answer, Note
from poibin.calculators.declaration import QUESTIONS, Calculator, Example, Field
from poibin.calculators.inputs import Inputs, Upload
from poibin.calculators.link import to_link
from poibin.calculators.registry import applicable, run
from poibin.core.errors import InputError, quoted
from poibin.export.csv_table import answer_csv
from poibin.export.json_object import answer_json
from poibin.export.report import report_html
from poibin.export.svg import chart_svg
from poibin.export.terminal import answer_text

LARGEST_FILE = 50_000_000

_QUESTION_HELP = {
    "between": "from A to B, both included",
    "outside": "less than A or more than B",
    "quantile": "the smallest count whose “at most” reaches the chance Q",
}


def configure(parser: argparse.ArgumentParser, calculator: Calculator) -> None:
    parser.description = "\n\n".join(textwrap.fill(text, 78) for text in (calculator.summary, *calculator.about))
    parser.epilog = "examples:\n" + "\n".join(_example_help(calculator, example) for example in calculator.examples)
    fields = parser.add_argument_group("fields")
    for field in calculator.fields:
        fields.add_argument(
            f"--{field.name}",
            dest=field.name,
            action="extend",
            nargs="+" if field.kind == "list" else 1,
            metavar=_placeholder(field),
            help=_field_help(field).replace("%", "%%"),
        )
    if calculator.asks:
        questions = parser.add_argument_group("question (ask one)")
        for kind in QUESTIONS:
            questions.add_argument(
                f"--{kind.name}",
                dest=kind.name,
                action="extend",
                nargs=len(kind.values),
                metavar=kind.values,
                help=_QUESTION_HELP.get(kind.name, f"{kind.label} K"),
            )
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print one JSON object")
    output.add_argument(
        "--show", action="append", default=[], metavar="PART", help="also print table, work, code or all"
    )
    output.add_argument("--report", type=Path, metavar="FILE", help="save the answer, plot, table and steps as HTML")
    output.add_argument("--csv", type=Path, metavar="FILE", help="save the table")
    output.add_argument("--svg", type=Path, metavar="FILE", help="save the plot")
    parser.set_defaults(run=partial(_calculate, calculator))


def example_arguments(calculator: Calculator, example: Example) -> list[str]:
    arguments = [calculator.name]
    kinds = {field.name: field.kind for field in calculator.fields}
    for name, text in example.texts.items():
        if name not in kinds:
            arguments += [f"--{name}", *text.split("\n")]
        elif text:
            for value in text.split("\n") if kinds[name] == "lines" else [text]:
                arguments += [f"--{name}", value]
    return arguments


def _example_help(calculator: Calculator, example: Example) -> str:
    command = shlex.join(example_arguments(calculator, example)).replace("%(", "%%(")
    return f"  # {example.title}\n  poibin {command}"


def _placeholder(field: Field) -> str:
    return {"file": "FILE", "list": "LIST"}.get(field.kind, field.name.upper().rpartition("-")[2])


def _field_help(field: Field) -> str:
    values = ", ".join(choice.value for choice in field.choices if choice.value)
    return " ".join(
        part
        for part in (
            f"{field.label}. {field.help}",
            values and (f"A path, or one of: {values}." if field.kind == "file" else f"One of: {values}."),
            {"lines": "May be repeated.", "list": "With -, it is read from standard input."}.get(field.kind),
            field.default and f"Default: {field.default}.",
        )
        if part
    )


def _calculate(calculator: Calculator, options: argparse.Namespace) -> int:
    inputs = _inputs(calculator, vars(options))
    answer = run(calculator.name, inputs)
    used = applicable(calculator, inputs)
    answer.notes += [
        Note(f"--{name} was not used: it does not apply with these choices.", warning=True)
        for name in inputs.texts
        if inputs.has(name) and not used.has(name)
    ]
    if options.json:
        link = {} if sum(map(len, used.texts.values())) > 10_000 else {"link": to_link(calculator.name, used.texts)}
        text = json.dumps(answer_json(answer) | link, allow_nan=False)
    else:
        text = answer_text(answer, _sections(answer, options.show))
    if options.report:
        _save("report", options.report, report_html(calculator, inputs, answer))
    if options.csv:
        _save("csv", options.csv, answer_csv(answer))
    if options.svg:
        if not answer.views:
            raise InputError("svg", "This answer has no plot.")
        chart = answer.views[0].build()
        _save("svg", options.svg, chart_svg(chart, chart.prefers_log_y, themed=False))
    print(text)
    return 0


def _sections(answer: Answer, wanted: list[str]) -> list[str]:
    keys = [section.key for section in answer.sections]
    for key in wanted:
        if key not in (*keys, "all"):
            raise InputError("show", f"{quoted(key)} is not one of: {', '.join(keys)}, all.")
    return keys if "all" in wanted else wanted


def _inputs(calculator: Calculator, options: dict[str, list[str] | None]) -> Inputs:
    texts: dict[str, str] = {}
    files: dict[str, Upload] = {}
    for kind in QUESTIONS if calculator.asks else ():
        if values := options[kind.name]:
            _check_once(kind.name, values, len(kind.values))
            texts[kind.name] = "\n".join(values)
    for field in calculator.fields:
        if not (values := options[field.name]):
            continue
        if field.kind == "list":
            texts[field.name] = _standard_input(field.name) if values == ["-"] else " ".join(values)
            continue
        _check_once(field.name, values, len(values) if field.kind == "lines" else 1)
        texts[field.name] = "\n".join(values)
        if field.kind == "file" and values[0].strip().lower() not in (choice.value for choice in field.choices):
            files[field.name] = _upload(field, Path(values[0]))
    return Inputs(_implied_choices(calculator, texts) | texts, files)


def _implied_choices(calculator: Calculator, texts: dict[str, str]) -> dict[str, str]:
    """A flag that belongs to just one choice makes that choice, as --moments does for --model."""
    choices = {(field.name, choice.value) for field in calculator.fields if field.default for choice in field.choices}
    return {
        name: values[0]
        for field in calculator.fields
        for name, values in field.shown_when.items()
        if field.name in texts and len(values) == 1 and (name, values[0]) in choices
    }


def _check_once(name: str, values: list[str], expected: int) -> None:
    if len(values) > expected:
        raise InputError(name, f"--{name} is given more than once.")


def _standard_input(name: str) -> str:
    data = _within_limit(name, sys.stdin.buffer.read(LARGEST_FILE + 1))
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(name, "Standard input is not UTF-8 or UTF-16 text.") from None


def _upload(field: Field, path: Path) -> Upload:
    try:
        with path.open("rb") as file:
            return Upload(path.name, _within_limit(field.name, file.read(LARGEST_FILE + 1)))
    except OSError as error:
        built_in = ", ".join(choice.value for choice in field.choices if choice.value)
        reason = f"{quoted(str(path), 200)} cannot be read: {error.strerror}."
        raise InputError(field.name, f"{reason} Built in: {built_in}." if built_in else reason) from None


def _within_limit(name: str, data: bytes) -> bytes:
    if len(data) > LARGEST_FILE:
        raise InputError(name, "The file is larger than the limit of 50 MB.")
    return data


def _save(name: str, path: Path, text: str) -> None:
    try:
        path.write_text(text, encoding="utf-8", errors="replace", newline="")
    except OSError as error:
        raise InputError(name, f"{quoted(str(path), 200)} cannot be written: {error.strerror}.") from None
