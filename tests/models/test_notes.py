import numpy as np
import pandas as pd

from xlrisk.notes import Severity, info, sentences, verbatim, warning


def test_a_note_keeps_its_values_and_becomes_a_sentence_when_shown():
    wording = "{subject} lacks {count:row} from {day}, in {files:2} ({share:.0%})."
    day, files = pd.Timestamp("2024-03-01"), pd.Index(["a", "b", "c"])
    note = warning("gap", wording, "Alder", count=np.int64(1200), day=day, files=files, share=0.5)
    assert note.values == {"count": 1200, "day": "2024-03-01", "files": (*"abc",), "share": 0.5}
    assert str(note) == "Alder lacks 1,200 rows from 2024-03-01, in a, b and 1 more (50%)."
    assert note.predicate == "lacks 1,200 rows from 2024-03-01, in a, b and 1 more (50%)"


def test_users_text_is_never_taken_for_a_wording():
    assert str(info("named", "{subject} is {name}.", "{0}", name="{x!r}")) == "{0} is {x!r}."
    assert str(verbatim("A {brace")) == "A {brace"


def test_sentences_are_chosen_by_severity():
    notes = [info("one", "One."), warning("two", "Two.")]
    assert (sentences(notes), sentences(notes, Severity.WARNING)) == (("One.", "Two."), ("Two.",))
