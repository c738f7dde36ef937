"""Each reading option is declared once, and its flag and its column on Sources follow."""

import pytest
from typer.testing import CliRunner

from xlrisk.reading import OPTIONS, ReadOptions, flag_for
from xlrisk_install.cli import build_app
from xlrisk_install.reader_options import read_options
from xlrisk_workbooks.kit.sheets.sources_layout import FILE_COLUMNS
from xlrisk_workbooks.kit.sheets.sources_texts import HELP


@pytest.mark.parametrize("name", OPTIONS)
def test_an_answer_means_the_same_in_a_cell_and_in_a_flag_and_is_saved_as_typed(name):
    option = OPTIONS[name]
    for answer in option.choices or ["Alder; Birch"]:
        in_cell = ReadOptions().answered(name, answer)
        typed = answer.split("; ") if option.kind is tuple else answer
        assert read_options({name: typed}) == in_cell != ReadOptions()
        assert in_cell.answers() == {name: answer}


@pytest.mark.parametrize("command", [["prices"], ["new", "euler"]])
def test_each_option_has_its_flag_its_column_and_a_tip_that_excel_can_show(command):
    shown = CliRunner().invoke(build_app(), [*command, "--help"], env={"COLUMNS": "300"}).output
    for name, option in OPTIONS.items():
        assert f"{flag_for(name)} " in shown
        assert option.help in shown
        assert option.help in HELP[name]
        assert len(HELP[name]) <= 255
        assert name in FILE_COLUMNS


def test_a_delimiter_may_be_a_space_or_a_tab():
    assert read_options({"delimiter": " "}).answers() == {"delimiter": "space"}
    assert ReadOptions().answered("delimiter", "\t").answers() == {"delimiter": "tab"}
