import random
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from math import comb, prod

import pytest

from poibin.core import white_greville as methods
from poibin.core.errors import InputError
from tests.oracle.poisson_binomial import exact_law
from tests.oracle.white_greville import TABLE_1, TABLE_2, TABLE_3_CHANCES, TABLE_3_SUMS, TEN_LIVES


def disagreements(rows, table):
    """The cells that differ by more than the paper's machine, which rounded every step to ten digits, could have."""
    found = []
    for line, (row, printed_row) in enumerate(zip(rows, table.strip().splitlines(), strict=True), 1):
        for column, printed in enumerate(printed_row.split()):
            last_place = Fraction(10) ** Decimal(printed).as_tuple().exponent
            if abs(row[column] - Fraction(printed)) > max(2 * last_place, 2e-9 * row[column]):
                found.append((line, column, printed, float(row[column])))
    return found


def test_table_1():
    assert disagreements(methods.composition(TEN_LIVES), TABLE_1) == []


def test_table_2():
    rows = [*methods.odds_powers(TEN_LIVES, 4), methods.power_sums(TEN_LIVES, 4)]
    assert disagreements(rows, TABLE_2) == []


def test_table_3():
    assert disagreements([methods.power_sums(TEN_LIVES, 4)], " ".join(TABLE_3_SUMS)) == []
    assert disagreements([methods.generating_function(TEN_LIVES, 4)], " ".join(TABLE_3_CHANCES)) == []


def test_the_counts_for_8_of_28():
    # Where the paper compares the methods, the scan has ₂₃P₃ for ₂₈P₈.
    assert comb(28, 8) == 3_108_105
    assert methods.composition_operations(28, 8) == methods.Operations(values=186, multiplications=346)
    # The paper's text has 286 here, but its own formula (n + k/2 + 1)(k − 1) + 2n + k − 1 gives 294, and so does
    # counting the operations as they are done (below). 286 is that less one division for each of the 8 steps.
    assert methods.generating_function_operations(28, 8) == methods.Operations(values=241, multiplications=286 + 8)


@pytest.mark.parametrize(("n", "k"), [(28, 8), (10, 4), (9, 1), (50, 49)])
def test_the_papers_formulas_for_the_counts(n, k):
    first, second = methods.composition_operations(n, k), methods.generating_function_operations(n, k)
    assert first == methods.Operations((k + 1) * (n - k + 1) - 3, 2 * k * (n - k) + n - 2)
    assert second == methods.Operations(k * (n + 2) + 1, (n + k / 2 + 1) * (k - 1) + 2 * n + k - 1)
    assert (second.multiplications < first.multiplications) == (n > (5 * k + 3) / 2)
    assert methods.composition_operations(n, 0, k).multiplications == n + k - 2 + k * (2 * n - k - 1)


def test_the_counts_are_the_operations_really_done():
    class Counted(Fraction):
        operations = 0

        def __mul__(self, other):
            Counted.operations += 1
            return Counted(Fraction(self) * Fraction(other))

        def __truediv__(self, other):
            Counted.operations += 1
            return Counted(Fraction(self) / Fraction(other))

        def __add__(self, other):
            return Counted(Fraction(self) + Fraction(other))

        def __sub__(self, other):
            return Counted(Fraction(self) - Fraction(other))

        __radd__ = __add__

    chances = [Fraction(event, 29) for event in range(1, 29)]
    methods.generating_function(chances, 8, number=Counted)
    assert Counted.operations == methods.generating_function_operations(28, 8).multiplications
    Counted.operations = 0
    methods.composition(chances, Counted)
    assert Counted.operations == methods.composition_operations(28, 0, 28).multiplications


def test_warings_count():
    # Four events have 6 + 4 + 1 products; P(1) = B₁ − 2B₂ + 3B₃ − 4B₄ takes three more, and five values.
    assert methods.waring_operations(4, 1) == methods.Operations(values=16, multiplications=14)
    assert methods.waring_operations(4, 1, 2).multiplications == 16


def test_the_cells_needed_form_the_papers_parallelogram():
    cells = [(m, r) for m in range(1, 29) for r in methods.cells_needed(28, 8, 8, m)]
    assert {r for _, r in cells} == set(range(9))
    assert {m - r for m, r in cells} == set(range(21))
    assert len(cells) == 186 + 2


@pytest.mark.parametrize("seed", range(12))
def test_all_methods_agree_exactly_also_with_chances_of_0_and_1(seed):
    generator = random.Random(seed)
    n = generator.randint(1, 9)
    chances = [Fraction(generator.randint(0, 4), 4) for _ in range(n)]
    law = exact_law(chances)
    assert methods.composition(chances)[-1] == methods.waring(chances) == law
    for k in range(n + 1):
        assert methods.generating_function(chances, k) == law[: k + 1]
        assert methods.generating_function(chances, k, failures=True) == law[::-1][: k + 1]
    assert methods.b_sums(chances) == [sum(map(prod, combinations(chances, r))) for r in range(n + 1)]


def test_alternating_methods_lose_digits_in_doubles_and_composition_does_not():
    chances = [Fraction(event, 61) for event in range(1, 61)]
    true = exact_law(chances)[25]
    assert methods.digits_lost(methods.composition(chances, float)[-1][25], true) <= 1
    assert methods.digits_lost(methods.waring(chances, float)[25], true) >= 8
    assert methods.digits_lost(methods.generating_function(chances, 25, number=float)[25], true) >= 8


@pytest.mark.parametrize(
    ("computed", "true", "lost"),
    [(0.5, "1/2", 0), (1 / 3, "1/3", 0), (0.33334, "1/3", 11), (-2.0, "1/3", 16), (1e-9, 0, 16)],
)
def test_digits_lost(computed, true, lost):
    assert methods.digits_lost(computed, Fraction(true)) == lost


def test_overflow_and_long_lists_are_refused():
    with pytest.raises(InputError, match="overflows"):
        methods.generating_function(["1-1e-200"] * 3, 3, number=float)
    with pytest.raises(InputError, match="500 events"):
        methods.waring([0.5] * 501)
