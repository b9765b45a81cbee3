"""A probability as the headline of an answer."""

from poibin.calculators.answer import Headline
from poibin.core.probability import Probability


def probability_headline(sentence: str, probability: Probability) -> Headline:
    forms = [str(probability)]
    if fraction := probability.fraction():
        forms.append(fraction)
    if probability.is_zero or probability.is_one:
        forms.append("impossible" if probability.is_zero else "certain")
    else:
        if probability.complement.log > -5:
            forms.append(probability.one_in())
        forms.append(f"otherwise {probability.complement.percent()}")
    return Headline(sentence, str(probability), probability.percent(), tuple(forms), probability)
