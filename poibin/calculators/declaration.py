"""What a calculator declares. The widgets, the link, the flags and the gallery all follow from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from poibin.calculators.answer import Answer
from poibin.calculators.inputs import Inputs

# The page shows "list" as a text area, "file" as a drop zone beside its built-in choices, and "lines" as one
# value per line: its flag and its link key repeat.
Kind = Literal["count", "probability", "number", "text", "list", "lines", "choice", "file"]


@dataclass(frozen=True)
class Slider:
    """The everyday range of a field. Typed text may lie outside it."""

    start: float
    end: float
    step: float = 1
    log: bool = False


@dataclass(frozen=True)
class Choice:
    value: str
    label: str


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    kind: Kind
    help: str
    symbol: str = ""
    slider: Slider | None = None
    choices: tuple[Choice, ...] = ()
    default: str = ""
    """What an empty field means."""
    shown_when: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Applies only while each named field has one of these values ("" for empty, ANY for not empty)."""
    secondary: bool = False
    """Folded away on the page until it has a value."""
    label_when: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """Another label, for when a named field has a certain value."""

    def label_for(self, texts: Mapping[str, str]) -> str:
        return next((label for (name, value), label in self.label_when.items() if texts.get(name) == value), self.label)


ANY = "*"


@dataclass(frozen=True)
class Example:
    title: str
    texts: Mapping[str, str]
    """Fields and the question, as in `Inputs.texts`."""
    story: str = ""
    source: str = ""
    """The publication that it comes from: author, title and year."""


@dataclass(frozen=True)
class Calculator:
    name: str
    title: str
    summary: str
    about: tuple[str, ...]
    """Paragraphs on when it applies and what it assumes."""
    fields: tuple[Field, ...]
    examples: tuple[Example, ...]
    """It opens on the first."""
    compute: Callable[[Inputs], Answer]
    asks: bool = True
    """Whether it takes one of QUESTIONS."""
    grows: str = ""
    """The field that Play increases."""


@dataclass(frozen=True)
class QuestionKind:
    name: str
    label: str
    values: tuple[str, ...]
    """What to call each value that it takes."""


QUESTIONS = (
    QuestionKind("exactly", "exactly", ("K",)),
    QuestionKind("at-most", "at most", ("K",)),
    QuestionKind("less-than", "less than", ("K",)),
    QuestionKind("at-least", "at least", ("K",)),
    QuestionKind("more-than", "more than", ("K",)),
    QuestionKind("between", "between", ("A", "B")),
    QuestionKind("outside", "outside", ("A", "B")),
    QuestionKind("quantile", "quantile", ("Q",)),
)
