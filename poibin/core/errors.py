"""The one error that bad input raises."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """A value breaks a rule. `field` names the value; `reason` is a sentence that can stand beside it."""

    def __init__(self, field: str, reason: str) -> None:
        super().__init__(field, reason)
        self.field = field
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.field}: {self.reason}"


@contextmanager
def blamed_on(field: str) -> Iterator[None]:
    """Attribute any InputError of the block to `field`, the name under which the user gave the value."""
    try:
        yield
    except InputError as error:
        raise InputError(field, error.reason) from None


def quoted(text: str, limit: int = 40) -> str:
    """The user's text as a message quotes it: on one line, printable and short."""
    shown = text if len(text) <= limit else text[: limit - 1] + "…"
    return "“" + "".join(character if character.isprintable() else " " for character in shown) + "”"
