"""One matcher pairs names wherever they meet."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlrisk.banks.names import positions_in
from xlrisk.errors import MismatchError
from xlrisk.notation.names import match_names, missing, position_of, positions
from xlrisk.prices.weights import by_day, find_series

NAMES = ["Société Alder S.A.", "İş Birch", "Cedar  Inc.", "1120"]
SPELLINGS = [str.upper, str.casefold, lambda name: f" {name.rstrip('.')} ".replace("é", "e")]


@given(st.permutations(range(len(NAMES))), st.sampled_from(SPELLINGS))
def test_every_way_of_pairing_takes_the_same_spellings(order, spell):
    typed = [spell(NAMES[at]) for at in order]
    frame = pd.DataFrame([range(len(NAMES))], columns=NAMES)
    assert missing(typed, NAMES) == []
    assert [*positions(typed, NAMES).values()] == order
    assert match_names(typed, NAMES) == positions_in(NAMES, typed, "the list") == order
    assert [find_series(frame, name) for name in typed] == [NAMES[at] for at in order]
    assert by_day(pd.Series(order, typed), frame).equals(frame.astype(float))


def test_names_that_differ_in_case_alone_need_their_exact_spelling():
    assert positions(["abc", "ABC"], ["ABC", "abc"]) == {"abc": 1, "ABC": 0}
    with pytest.raises(MismatchError, match='"Abc" could be any of: ABC, abc'):
        positions(["Abc"], ["ABC", "abc"])


def test_a_number_is_a_name_before_it_is_a_position():
    assert [position_of(typed, ["2", "Alder", "Birch"]) for typed in "23"] == [0, 2]
    with pytest.raises(MismatchError, match="one of: 2, Alder, Birch"):
        position_of("4", ["2", "Alder", "Birch"])
