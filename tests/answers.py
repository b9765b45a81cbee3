"""Ask a calculator by its link, and render everything that the answer offers."""

import json
import math
from xml.etree import ElementTree

from poibin.calculators.inputs import Inputs
from poibin.calculators.link import from_link
from poibin.calculators.registry import CALCULATORS, run
from poibin.export.csv_table import answer_csv
from poibin.export.json_object import answer_json
from poibin.export.report import report_html
from poibin.export.svg import chart_svg
from poibin.export.terminal import answer_text


def ask(link):
    state = from_link(link)
    assert not state.others
    return run(state.calculator, Inputs(state.texts))


def section(answer, key):
    return next(each for each in answer.sections if each.key == key).build()


def figures(answer):
    return {figure.label: figure.text for figure in answer.figures}


def check_renders(name, inputs, answer):
    """Every form comes out, bounded in size, with no NaN and no raw LaTeX."""
    json.dumps(answer_json(answer), allow_nan=False)
    text = answer_text(answer, [each.key for each in answer.sections])
    assert "nan" not in text.split()
    report = report_html(CALCULATORS[name], inputs, answer)
    assert len(report.encode()) < 2_000_000
    assert "<mi>\\" not in report
    if any(each.key == "table" for each in answer.sections):
        assert answer_csv(answer).count("\n") >= 2
    for view in answer.views:
        chart = view.build()
        for series in chart.series:
            assert len(series.x) == len(series.log_y) <= 1500
            assert all(map(math.isfinite, series.x))
            assert not any(map(math.isnan, series.log_y))
        for log_y in (False, True):
            picture = chart_svg(chart, log_y)
            assert "nan" not in picture.replace("nant", "")
            ElementTree.fromstring(picture)
    if answer.simulate:
        assert answer.simulate(1, 200).summary
