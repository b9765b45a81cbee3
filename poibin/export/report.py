"""An Answer as one small HTML page, without scripts, that prints well."""

from html import escape
from pathlib import Path

from poibin.calculators.answer import Answer, Block, Paragraph, Table
from poibin.calculators.declaration import QUESTIONS, Calculator, Field
from poibin.calculators.inputs import Inputs
from poibin.calculators.registry import applicable
from poibin.export.blocks import blocks_html
from poibin.export.svg import chart_svg

_LONGEST_INPUT = 5_000


def report_html(calculator: Calculator, inputs: Inputs, answer: Answer, view: str = "", log_y: bool = False) -> str:
    headline = answer.headline
    notes = "".join(
        f'<p class="{"warning" if note.warning else "note"}">{escape(note.text)}</p>' for note in answer.notes
    )
    figures = [(each.label, f"{each.text} ({each.detail})" if each.detail else each.text) for each in answer.figures]
    sections = [(section.title, section.build()) for section in answer.sections]
    about: list[Block] = [Paragraph(text) for text in calculator.about]
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"""
        f"<title>{escape(calculator.title)} · poibin report</title>"
        f"<style>{_stylesheet()}</style></head><body><main><h1>{escape(calculator.title)}</h1>"
        f'<p class="sentence">{escape(headline.sentence)}</p>'
        f'<p class="lead" data-answer="{escape(headline.answer)}">{escape(headline.lead)}</p>'
        f'<p class="forms">{escape(" · ".join(headline.forms))}</p>{notes}{_plot(answer, view, log_y)}'
        f'<div class="beside">{blocks_html([_question(calculator, inputs)])}'
        f"{blocks_html([Table('Related figures', ('Figure', 'Value'), figures)] if figures else [])}</div>"
        + "".join(
            f"<section><h2>{escape(title)}</h2>{blocks_html(blocks)}</section>"
            for title, blocks in [*sections, ("About this calculator", about)]
        )
        + "</main><footer>Made with poibin.</footer></body></html>\n"
    )


def _stylesheet() -> str:
    return Path(__file__).with_name("report.css").read_text(encoding="utf-8")


def _plot(answer: Answer, key: str, log_y: bool) -> str:
    if not answer.views:
        return ""
    chart = next((view for view in answer.views if view.key == key), answer.views[0]).build()
    picture = chart_svg(chart, log_y or chart.prefers_log_y, themed=False)
    return f'<figure class="plot">{picture}<figcaption>{escape(chart.description)}</figcaption></figure>'


def _question(calculator: Calculator, inputs: Inputs) -> Table:
    given = applicable(calculator, inputs)
    rows = [
        (field.label_for(given.texts), _typed(field, given.text(field.name)))
        for field in calculator.fields
        if given.has(field.name)
    ]
    rows += [
        ("Question", f"{kind.label} {' and '.join(given.lines(kind.name))}")
        for kind in QUESTIONS
        if given.has(kind.name)
    ]
    return Table("The question, as it was entered", ("Field", "Value"), rows)


def _typed(field: Field, text: str) -> str:
    if len(text) > _LONGEST_INPUT:
        return f"{text[:_LONGEST_INPUT]}… (the first {_LONGEST_INPUT:,} of {len(text):,} characters)"
    return next((choice.label for choice in field.choices if choice.value == text), text).replace("\n", "; ")
