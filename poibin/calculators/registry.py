"""Every calculator, and the one way to run them."""

from poibin.calculators import (
    at_least_once,
    binomial,
    counting,
    dependent,
    events,
    geometric,
    hypergeometric,
    negative_binomial,
    poisson,
    survivorship,
)
from poibin.calculators.answer import Answer
from poibin.calculators.declaration import ANY, QUESTIONS, Calculator, Field
from poibin.calculators.inputs import Inputs
from poibin.core.errors import InputError, quoted

# In the order of the page's tabs.
_MODULES = (
    counting,
    binomial,
    events,
    survivorship,
    at_least_once,
    dependent,
    poisson,
    geometric,
    negative_binomial,
    hypergeometric,
)
CALCULATORS: dict[str, Calculator] = {module.CALCULATOR.name: module.CALCULATOR for module in _MODULES}

OPENING = "binomial"


def find(name: str) -> Calculator:
    if name not in CALCULATORS:
        raise InputError("calculator", f"There is no calculator {quoted(name)}. There are: {', '.join(CALCULATORS)}.")
    return CALCULATORS[name]


def run(name: str, inputs: Inputs) -> Answer:
    calculator = find(name)
    given = applicable(calculator, inputs)
    try:
        return calculator.compute(given)
    except InputError as error:
        # The library calls a question's count k; here it goes by the question's name.
        asked = [kind.name for kind in QUESTIONS if kind.name in given.texts]
        if error.field == "k" and asked:
            raise InputError(asked[0], error.reason) from None
        raise


def applicable(calculator: Calculator, inputs: Inputs) -> Inputs:
    """`inputs` with defaults filled in and choices checked, less the fields that the other values switch off."""
    texts = {field.name: _text(field, inputs) for field in calculator.fields}
    applying = [field for field in calculator.fields if applies(field, texts)]
    for field in applying:
        _check_choice(field, texts[field.name])
    kept = {field.name: texts[field.name] for field in applying if texts[field.name].strip()}
    if calculator.asks:
        kept |= {kind.name: inputs.texts[kind.name] for kind in QUESTIONS if kind.name in inputs.texts}
    return Inputs(kept, {name: upload for name, upload in inputs.files.items() if name in kept})


def applies(field: Field, texts: dict[str, str]) -> bool:
    def matches(text: str, values: tuple[str, ...]) -> bool:
        return text in values or (ANY in values and bool(text))

    return all(matches(texts.get(name, "").strip(), values) for name, values in field.shown_when.items())


def _text(field: Field, inputs: Inputs) -> str:
    if field.name in inputs.files:
        return inputs.files[field.name].name or "file"
    if not inputs.has(field.name):
        return field.default
    return inputs.text(field.name).lower() if field.kind == "choice" else inputs.texts[field.name]


def _check_choice(field: Field, text: str) -> None:
    values = [choice.value for choice in field.choices]
    if field.kind == "choice" and text and text not in values:
        raise InputError(field.name, f"{quoted(text)} is not one of: {', '.join(filter(None, values))}.")
