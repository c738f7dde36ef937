"""The built add-in, as readers and linters that we did not write see it."""

import io
import posixpath
import re
import struct
import subprocess
import sys
import zipfile
from pathlib import Path

import olefile
import pyopenvba
import pytest
from lxml import etree
from pyopenvba.vba import decompress

from tests.support.host_books import write_book
from xlrisk_install.excel.addin import RIBBON_PART, build_addin, vba_modules
from xlrisk_udfs.registry import functions
from xlrisk_workbooks import macros
from xlrisk_workbooks.studies import study_names


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "xlrisk_systemic.xlam"
    path.write_bytes(build_addin())
    return path


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    project = io.BytesIO(macros.vba_project(functions(), ["Sheet1"]))
    path = tmp_path_factory.mktemp("template") / "template.xlsm"
    return write_book(path, {"S": {}}, prepare=lambda book: book.add_vba_project(project, True))


@pytest.mark.filterwarnings("ignore::DeprecationWarning:oletools")
def test_oletools_reads_every_module_and_function(addin):
    from oletools.olevba import VBA_Parser

    parser = VBA_Parser(str(addin))
    read = {Path(name).stem: code for _, _, name, code in parser.extract_macros()}
    parser.close()
    for name, source in vba_modules().items():
        assert read[name].endswith(source.replace("\n", "\r\n"))
    assert re.findall(r"Public Function (\w+)", read["XlriskFunctions"]) == list(functions())


def test_it_is_the_same_file_every_time(addin):
    assert build_addin() == addin.read_bytes()


def test_its_parts_are_well_formed_and_linked(addin):
    with zipfile.ZipFile(addin) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    trees = {name: etree.fromstring(xml) for name, xml in parts.items() if not name.endswith("bin")}
    linked = {
        posixpath.normpath(posixpath.join(name, "../..", link.get("Target")))
        for name, links in trees.items()
        if name.endswith(".rels")
        for link in links
    }
    assert linked == {name for name in parts if not name.endswith((".rels", "].xml"))}
    types = {one.get("PartName"): one.get("ContentType") for one in trees["[Content_Types].xml"]}
    assert types["/xl/workbook.xml"] == "application/vnd.ms-excel.addin.macroEnabled.main+xml"


def test_every_ribbon_button_has_its_callback_and_its_case(addin):
    with zipfile.ZipFile(addin) as archive:
        ribbon = etree.fromstring(archive.read(RIBBON_PART))
    source = vba_modules()["XlriskRibbon"]
    tags = {}
    for button in ribbon.iter("{*}button"):
        assert f"Public Sub {button.get('onAction')}(ByVal control As Object)" in source
        tags.setdefault(button.get("onAction"), []).append(button.get("tag"))
    assert tags["XlriskRibbonCommand"] == re.findall(r'Case "(\w+)"', source)
    assert sorted(tags["XlriskRibbonNew"]) == sorted([*study_names(), "review"])
    identifiers = ribbon.xpath("//@id")
    assert len(set(identifiers)) == len(identifiers)


def lint(linter, *arguments, folder):
    program = Path(sys.executable).with_name(linter)
    return subprocess.run(
        [program, *arguments], cwd=folder, capture_output=True, text=True, check=False
    )


@pytest.mark.parametrize(
    ("built", "win64"), [("addin", True), ("addin", False), ("template", True)]
)
def test_vbalidator_passes(request, tmp_path, built, win64):
    pyopenvba.pull(request.getfixturevalue(built), tmp_path / "vba")
    defines = f"VBA7=True,WIN32=True,WIN64={win64}"
    done = lint("vbalidator", "--host", "excel", "--define", defines, "vba", folder=tmp_path)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("built", ["addin", "template"])
def test_pyvbaanalysis_passes(request, tmp_path, built):
    done = lint("pyvbaanalysis", request.getfixturevalue(built), folder=tmp_path)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("built", ["addin", "template"])
def test_the_project_holds_source_alone_under_the_specifications_header(request, built):
    with zipfile.ZipFile(request.getfixturevalue(built)) as archive:
        project = archive.read("xl/vbaProject.bin")
    with olefile.OleFileIO(project, raise_defects=olefile.DEFECT_INCORRECT) as storage:
        names = [path[1] for path in storage.listdir() if path[0] == "VBA"]
        streams = {name: storage.openstream(["VBA", name]).read() for name in names}
    # The example in [MS-OVBA] 3.1.1.
    assert streams.pop("_VBA_PROJECT") == struct.pack("<HHBH", 0x61CC, 0xFFFF, 0, 1)
    del streams["dir"]
    assert "ThisWorkbook" in streams
    for stream in streams.values():
        assert decompress(stream).startswith(b"Attribute VB_Name")
