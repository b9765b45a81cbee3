"""The number of events that arrive at random, at a known average."""

from poibin.calculators.answer import Answer, Block
from poibin.calculators.declaration import Calculator, Example, Field, Slider
from poibin.calculators.distribution_answer import answer_distribution
from poibin.calculators.inputs import Inputs
from poibin.calculators.question import Question
from poibin.calculators.snippets import Functions, literal, r_functions, snippet_blocks
from poibin.calculators.solving import answer_or_solve, solvable
from poibin.calculators.sources import VOSE
from poibin.calculators.wording import Wording
from poibin.calculators.words import short_text
from poibin.calculators.work.poisson import poisson_work
from poibin.core.poisson import Poisson
from poibin.core.solve import Unknown


def compute(inputs: Inputs) -> Answer:
    unknowns = {"mean": lambda: Unknown.positive("mean")}
    return answer_or_solve(inputs, Poisson, _describe, unknowns, ("mean",), Wording("event", "events").event)


def _describe(law: Poisson, question: Question) -> Answer:
    wording = Wording("event", "events", f"at an average of {short_text(law.rate)}")
    return answer_distribution(
        law, question, wording, lambda: poisson_work(law, question), lambda: _code(law, question)
    )


def _code(law: Poisson, question: Question) -> list[Block]:
    mean = literal(law.rate)
    return snippet_blocks(
        law,
        question,
        f"poisson({mean})",
        r_functions("pois", mean),
        Functions(f"POISSON.DIST({{k}}, {mean}, FALSE)", f"POISSON.DIST({{k}}, {mean}, TRUE)"),
        Functions(f"poissonpdf({mean}, {{k}})", f"poissoncdf({mean}, {{k}})"),
    )


CALCULATOR = Calculator(
    name="poisson",
    title="Poisson",
    summary="How many events in a stretch of time or space, when you know the average?",
    about=(
        "Use it to count things that arrive one at a time and at random, with no fixed number of trials: calls in an "
        "hour, claims in a year, flaws in a roll of cloth. Enter the average for the whole stretch that you ask about.",
        "It assumes that one event makes no other more or less likely. The variance then equals the mean. If your "
        "counts vary more than that, the negative binomial fits better.",
    ),
    fields=solvable(
        (Field("mean", "Mean", "number", "The average number of events, up to 1e30.", "λ", Slider(0.1, 50, 0.1)),),
        "mean",
    ),
    examples=(
        Example("A busy hour", {"mean": "12", "at-least": "18"}, "Twelve calls an hour on average: 18 or more?"),
        Example("No goals", {"mean": "2.7", "exactly": "0"}, "A match without a goal, where 2.7 is usual."),
        Example("Spares to stock", {"mean": "6.5", "quantile": "0.99"}, "Enough parts for 99 years in 100."),
        Example(
            "A thousand expected",
            {"mean": "1000", "at-most": "5"},
            "Even the first term is too small for a double.",
            VOSE,
        ),
        Example(
            "The rule of three",
            {"exactly": "0", "solve": "mean", "target": "5%"},
            "None were seen: how high could the average be?",
        ),
    ),
    compute=compute,
    grows="mean",
)
