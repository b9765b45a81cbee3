"""How a calculator speaks of the count that it is about."""

from dataclasses import dataclass

from poibin.calculators.question import Question


@dataclass(frozen=True)
class Wording:
    singular: str
    plural: str
    setting: str = ""
    """Follows the noun: "in 100 trials"."""
    axis: str = ""
    """The plot's x label, if not the plural."""

    def event(self, question: Question) -> str:
        return f"{question.of(self.singular, self.plural)} {self.setting}".strip()

    @property
    def x_label(self) -> str:
        return self.axis or self.plural[:1].upper() + self.plural[1:]
