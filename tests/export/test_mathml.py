from xml.etree.ElementTree import fromstring

import pytest

from poibin.export.mathml import mathml


def pieces(latex):
    return ["".join(fromstring(piece).itertext()) for piece in mathml(latex).split("<wbr>")]


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"P(k) = p^k < 1", ["P(k)=pk<1"]),
        (r"P(X \ge 10) = 1 - P(X \le 9) \approx 0.0497486", ["P(X≥10)", "=1−P(X≤9)", "≈0.0497486"]),
        (r"a = 0.123456789012, \qquad b = -0.123456789012", ["a=0.123456789012,", "b=−0.123456789012"]),
        (r"(1 - 0.003064)(1 - 0.003285) \cdots (1 - 0.0065)", ["(1−0.003064)", "(1−0.003285)⋯", "(1−0.0065)"]),
        (
            r"x = 1 - \left(9.38870 \times 10^{-7} + 6.09653 \times 10^{-5}\right)",
            ["x", "=1", "−(9.38870×10−7", "+6.09653×10−5)"],
        ),
        (r"(1 - 0.123456789012)^2 \approx 0.768328000730", ["(1−0.123456789012)2", "≈0.768328000730"]),
        (r"\frac{123456789012 + 123456789012 + 1}{2}", ["123456789012+123456789012+12"]),
    ],
)
def test_a_long_formula_breaks_at_its_loosest_joints(latex, expected):
    assert pieces(latex) == expected
