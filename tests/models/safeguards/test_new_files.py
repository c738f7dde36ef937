import pytest

from xlrisk.errors import InputError
from xlrisk.safeguards.new_files import free_path, new_file


def test_an_existing_file_is_refused_and_a_free_name_found(tmp_path):
    taken = tmp_path / "book.xlsm"
    for path in (taken, tmp_path / "book (2).xlsm"):
        path.write_text("mine")
    with pytest.raises(InputError, match="already exists"), new_file(taken):
        pass
    assert free_path(taken).name == "book (3).xlsm"


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "prices.csv"
    path.write_text("mine")

    def fail_halfway():
        with new_file(path, overwrite=True) as scratch:
            scratch.write_text("half")
            raise RuntimeError

    with pytest.raises(RuntimeError):
        fail_halfway()
    assert [(one.name, one.read_text()) for one in tmp_path.iterdir()] == [("prices.csv", "mine")]
