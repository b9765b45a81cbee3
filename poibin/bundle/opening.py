"""The link that `--open-on` makes a build open on."""

from poibin.bundle.errors import BuildError
from poibin.calculators.inputs import Inputs
from poibin.calculators.link import from_link
from poibin.calculators.registry import run
from poibin.core.errors import InputError


def opening_link(text: str) -> str:
    """The fragment of a link or of a whole address. One that has no answer is refused before anyone is sent it."""
    fragment = text.strip().split("#", 1)[-1]
    try:
        link = from_link(fragment)
        run(link.calculator, Inputs(link.texts))
    except InputError as error:
        raise BuildError(f"The link for --open-on has no answer. {error}") from error
    return fragment
