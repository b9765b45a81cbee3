"""What the user gave a calculator, as typed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from poibin.core.errors import InputError
from poibin.core.exact import as_count, as_number, as_probability


@dataclass(frozen=True)
class Upload:
    """A file's contents. Calculators never see a path, so no link can make the page read one."""

    name: str
    data: bytes = field(repr=False)


@dataclass(frozen=True)
class Inputs:
    texts: Mapping[str, str]
    """By field or question name. Several values (`between`, `where`) stand one to a line."""
    files: Mapping[str, Upload] = field(default_factory=dict)
    """By field name. The field's text is then the file's name."""

    def text(self, name: str) -> str:
        return self.texts.get(name, "").strip()

    def has(self, name: str) -> bool:
        return bool(self.text(name)) or name in self.files

    def lines(self, name: str) -> list[str]:
        return [line.strip() for line in self.text(name).splitlines() if line.strip()]

    def required(self, name: str) -> str:
        if not self.text(name):
            raise InputError(name, "A value is needed here.")
        return self.text(name)

    def count(self, name: str, maximum: int | None = None) -> int:
        return as_count(self.required(name), name, maximum=maximum)

    def probability(self, name: str) -> Fraction:
        return as_probability(self.required(name), name)

    def number(self, name: str) -> Fraction:
        return as_number(self.required(name), name)

    def upload(self, name: str) -> Upload:
        if name not in self.files:
            raise InputError(name, "This file is not here. A link holds only its name: choose the file again.")
        return self.files[name]
