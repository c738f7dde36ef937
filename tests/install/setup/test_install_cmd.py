"""The real install.cmd, run by wine's cmd.exe from an offline bundle, with no Python installed.

Installing is slow, so one fixture lives through a whole installation's life and keeps what it saw.
"""

import json
import shutil
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.support.releases import (
    CHECKOUT,
    NEXT_VERSION,
    files_under,
    lighten,
    locked_wheels,
    make_next_release,
    run_bundle,
    set_templates,
)
from tests.support.wine import windows_path
from tests.support.wine_user import NAME, wine_user
from xlrisk import __version__
from xlrisk_install.doctor.defender import CHILD_PROCESSES, GROUP_POLICY_KEY
from xlrisk_install.doctor.links import NOT_TRIED, failed_links
from xlrisk_install.setup.command import APP_KEY, VARIABLES_KEY

FAULTS_SCRIPT = Path(__file__).parents[1] / "doctor" / "excel_faults.py"
OWN_PATH = r"%USERPROFILE%\tools;D:\R"
AS_EXCEL_HOLDS_IT = """
import subprocess, sys, win32file as w
held = w.CreateFile(sys.argv[1], w.GENERIC_READ, w.FILE_SHARE_READ, None, w.OPEN_EXISTING, 0, None)
sys.exit(subprocess.call("cmd /c install.cmd --quick"))
"""
OPEN_SHORTCUT = """
import os, subprocess, sys, pythoncom
from win32com.shell import shell
link = pythoncom.CoCreateInstance(shell.CLSID_ShellLink, None, 1, shell.IID_IShellLink)
link.QueryInterface(pythoncom.IID_IPersistFile).Load(sys.argv[1])
sys.exit(subprocess.run(f'"{link.GetPath(0)[0]}" {link.GetArguments()}', input=b"").returncode)
"""
MOCK_CURL = """
import pathlib, shutil, sys
shutil.copy(pathlib.Path(sys.argv[-1]), sys.argv[sys.argv.index("--output") + 1])
"""
UNUSED = ("site-packages", "__pycache__", "idlelib", "lib2to3", "distutils", "tkinter")
SAY_WHERE = """import os
    from xlrisk_install.setup.main import Release, pythons

    private = Path(os.environ["XLRISK_FOLDER"], "private-python")
    if "--probe" not in sys.argv:
        print(sys.executable, pythons.lasting_python(Release.running(), private), sep="\\n")
"""
MOCK_TAR = "import sys, zipfile; zipfile.ZipFile(sys.argv[2]).extractall()"
MOCK_UV = """
import os, pathlib, shutil, sys
assert sys.argv[1:4] == ["python", "install", "cpython-3.13-windows-x86_64-none"]
folder = pathlib.Path(sys.argv[sys.argv.index("--install-dir") + 1])
assert pathlib.Path(sys.argv[0]).is_relative_to(folder.parent), "blocked by group policy"
folder.mkdir(parents=True)
shutil.move(os.environ["MOCK_PYTHON"], folder / "cpython-3.13.1-windows-x86_64-none")
"""


@pytest.fixture(scope="module")
def user(windows_python, tmp_path_factory):
    with wine_user(windows_python, tmp_path_factory.mktemp("windows")) as user:
        yield user


def install(user, root, *options, **variables):
    return user.run("cmd", "/c", "install.cmd", *options, cwd=root / "install", variables=variables)


def in_use(user):
    """What Excel would load."""
    settings = (user.program_folder / "settings.ini").read_text(encoding="utf-16")
    environments = sorted(path.name for path in user.program_folder.glob("xlrisk-env-*"))
    return settings, user.addin.read_bytes(), environments


def registry(user):
    script = "import sys; from xlrisk_install.windows_registry import read_key\n"
    script += "print(__import__('json').dumps([read_key(key) for key in sys.argv[1:]]))"
    variables, app = json.loads(
        user.python("-c", script, VARIABLES_KEY, APP_KEY)[1].splitlines()[-1]
    )
    return variables["path"], app


@pytest.fixture(scope="module")
def life(user):
    seen = SimpleNamespace()
    bundle = user.profile / "Downloads" / "xlrisk (1)"
    templates = user.profile / "Documents" / "xlrisk" / "Templates"
    made = run_bundle(bundle, locked_wheels("windows", "3.11"), "--python", user.python_folder)
    assert made.returncode == 0, made.stderr
    lighten(bundle, "windows", "3.11")
    set_templates(bundle, "first edition")
    user.run("reg", "add", VARIABLES_KEY, "/v", "Path", "/t", "REG_EXPAND_SZ", "/d", OWN_PATH, "/f")
    user.addin.parent.mkdir(parents=True)
    user.addin.with_name("PERSONAL.XLSB").write_text("mine")

    user.start_com()
    seen.install = install(user, bundle)
    assert seen.install[0] == 0, seen.install[1]
    seen.first = in_use(user)
    python = user.program_folder / "xlrisk-env-1" / "Scripts" / "python.exe"
    user.start_com()
    code, said = user.run(python, FAULTS_SCRIPT, windows_path(user.root / "faults.json"))
    assert code == 0, said
    seen.faults = json.loads((user.root / "faults.json").read_text())

    (templates / "euler.xlsm").write_text("edited")
    (templates.parent / "committee.xlsm").write_text("mine")
    make_next_release(bundle)
    seen.excel_open = user.run(
        python, "-c", AS_EXCEL_HOLDS_IT, windows_path(user.addin), cwd=bundle / "install"
    )
    seen.after_excel_open = in_use(user)

    user.run("reg", "add", GROUP_POLICY_KEY, "/v", CHILD_PROCESSES, "/d", "1", "/f")
    user.start_com()
    seen.upgrade = install(user, bundle, "--quick")
    seen.second, seen.registered = in_use(user), registry(user)
    seen.templates = {path.name: path.read_text() for path in templates.iterdir()}

    shutil.rmtree(bundle)
    for library in user.program_folder.glob("*/Lib/site-packages/numpy/_core/_multiarray_um*.pyd"):
        library.write_text("quarantined")
    seen.broken_doctor = user.run("cmd", "/c", "xlrisk doctor")
    (shortcut,) = user.profile.glob("AppData/Roaming/*/*/Start Menu/Programs/Check xlrisk.lnk")
    seen.from_start_menu = user.python("-c", OPEN_SHORTCUT, windows_path(shortcut))
    (page,) = templates.parent.glob("xlrisk check *.txt")
    seen.page = page.read_text(encoding="utf-8")
    page.unlink()
    seen.uninstall = user.run("cmd", "/c", "xlrisk uninstall")
    deadline = time.monotonic() + 300
    while seen.uninstall[0] == 0 and user.program_folder.exists() and time.monotonic() < deadline:
        time.sleep(1)
    seen.left, seen.unregistered = files_under(user.profile), registry(user)
    return seen


def test_installing_ends_with_a_formula_computed_through_the_com_server(life):
    said = life.install[1]
    assert "TVAR through the COM server is 0.03018777" in said
    assert f"No faults found. {NOT_TRIED}" in said
    assert f"deleted.\n{NOT_TRIED}\nPress any key" in said
    assert f"xlrisk {__version__} is installed. Start Excel" in said
    assert rf"C:\users\{NAME}\AppData\Local\xlrisk\xlrisk-env-1\Scripts\python.exe" in life.first[0]


def test_an_open_excel_leaves_the_installation_as_it_was(life):
    code, said = life.excel_open
    assert code == 1
    assert "Close every Excel window" in said
    assert life.after_excel_open == life.first


def test_upgrading_replaces_the_program_and_keeps_an_edited_template(life):
    said = life.upgrade[1]
    assert f"answers as xlrisk {NEXT_VERSION}" in said
    settings, addin, environments = life.second
    assert "xlrisk-env-2" in settings
    assert environments == ["xlrisk-env-2"]
    assert addin != life.first[1]
    assert life.templates == {
        "euler.xlsm": "edited",
        "euler (2).xlsm": "euler, second edition",
        "srisk.xlsm": "srisk, second edition",
    }


def test_a_defender_rule_is_a_fault_with_its_exception_and_no_bar_to_an_upgrade(life):
    code, said = life.upgrade
    assert (code, failed_links(said)) == (3, {"Defender rules"}), said
    assert r"AppData\Local\xlrisk\xlrisk-env-*\Scripts\python.exe" in said
    assert "No faults found" not in said
    assert 'Open "Check xlrisk" from the Start menu' in said
    assert said.splitlines()[-1] == NOT_TRIED


def test_the_start_menu_gives_a_page_for_it_even_without_numpy(life):
    assert life.from_start_menu[0] == 1, life.from_start_menu[1]
    assert "xlrisk-env-2" in life.page
    assert "numpy does not load" in life.page
    assert life.page.endswith(f"{NOT_TRIED}\n")


def test_the_command_is_on_the_path_once_and_xlrisk_is_among_the_apps(life):
    path, app = life.registered
    assert path == rf"{OWN_PATH};C:\users\{NAME}\AppData\Local\xlrisk\xlrisk-command"
    assert app["displayversion"] == NEXT_VERSION


def test_the_doctor_runs_without_numpy_or_the_bundle_and_names_numpy(life):
    code, said = life.broken_doctor
    assert code == 1
    assert failed_links(said) == {"Packages"}
    assert "numpy does not load" in said


def test_uninstalling_a_broken_copy_from_itself_leaves_only_the_users_files(life):
    assert life.uninstall[0] == 0, life.uninstall[1]
    assert life.left == {
        "AppData/Roaming/Microsoft/Excel/XLSTART/PERSONAL.XLSB",
        "Documents/xlrisk/Templates/euler.xlsm",
        "Documents/xlrisk/committee.xlsm",
    }
    assert life.unregistered == (OWN_PATH, {})


FINDINGS = {
    "unlocked": ("FAIL", "but this release is made for 1!"),
    "X-13 blocked": ("NOTE", "X-13 could not"),
    "no settings": ("FAIL", "settings.ini is missing"),
    "bad settings": ("FAIL", "settings.ini is damaged"),
    "no Python": ("FAIL", r"C:\gone\python.exe is gone"),
    "bad Python": ("FAIL", "does not run xlrisk"),
    "other xlrisk": ("FAIL", f"has xlrisk 7{__version__}"),
    "no DLL": ("FAIL", ".dll is missing"),
    "other DLL": ("FAIL", "has xlwings32-0.30.1.dll"),
    "bad DLL": ("FAIL", ".dll is damaged"),
    "no server": ("FAIL", "could not start Python"),
    "wrong figure": ("FAIL", "TVAR gave -0.03018"),
    "no add-in": ("FAIL", ".xlam is missing"),
    "other add-in": ("FAIL", "from another version"),
    "signed add-in": ("OK", "with a signature"),
    "launch refused": ("FAIL", "Could not create Python process. Error message:"),
    "damaged gen_py": ("OK", "Starts, and answers"),
}


@pytest.mark.parametrize("planted", FINDINGS)
def test_the_doctor_names_each_planted_fault_and_a_remedy(life, planted):
    status, detail, remedy = life.faults[planted]
    assert FINDINGS[planted][1] in detail
    assert status == FINDINGS[planted][0]
    assert bool(remedy) == (status != "OK")


def test_run_from_inside_a_zip_it_says_to_extract(user, tmp_path):
    (tmp_path / "install").mkdir()
    shutil.copy(CHECKOUT.root / "install" / "install.cmd", tmp_path / "install")
    code, said = install(user, tmp_path)
    assert code == 1
    assert "Extract All" in said


def test_with_no_python_it_gets_a_private_one_once_from_where_the_company_says(user, tmp_path):
    """curl, tar and uv are stand-ins here, and so is the Microsoft Store's python.exe."""
    release = CHECKOUT.copy_to(tmp_path / "R&D (2)")
    shutil.copytree(
        user.python_folder, tmp_path / "python", ignore=shutil.ignore_patterns("site-packages")
    )
    for folder in ("uv", "WindowsApps"):
        (tmp_path / folder).mkdir()
    user.write_program(tmp_path / "WindowsApps" / "python.exe", "raise SystemExit(9009)")
    user.write_program(user.system32 / "curl.exe", MOCK_CURL)
    user.write_program(user.system32 / "tar.exe", MOCK_TAR)
    user.write_program(tmp_path / "uv" / "uv.exe", MOCK_UV)
    release.company_settings.write_text(
        f"# Our mirror\nXLRISK_UV_URL={windows_path(tmp_path / 'uv.zip')}\n"
        f"XLRISK_FOLDER={windows_path(tmp_path / 'Apps & tools')}\n",
        newline="\r\n",
    )
    variables = {
        "WINEPATH": windows_path(tmp_path / "WindowsApps"),
        "MOCK_PYTHON": windows_path(tmp_path / "python"),
    }

    code, said = install(user, release.root, "--help", **variables)
    assert code == 1
    assert "Python could not be downloaded" in said

    shutil.make_archive(tmp_path / "uv", "zip", tmp_path / "uv")
    for downloads in (True, False):
        code, said = install(user, release.root, "--help", **variables)
        assert code == 0, said
        assert "usage: install.cmd" in said
        assert ("Getting a private one" in said) == downloads
    assert list((tmp_path / "Apps & tools" / "private-python").glob("cpython-*/python.exe"))
    assert [path.name for path in (tmp_path / "Apps & tools").iterdir()] == ["private-python"]


def test_a_bundles_python_runs_only_from_the_companys_folder(user, tmp_path):
    """bootstrap.py is a stand-in here, which says what is running and what would be kept."""
    release = CHECKOUT.copy_to(tmp_path / "R&D (2)")
    shutil.copytree(user.python_folder, release.python, ignore=shutil.ignore_patterns(*UNUSED))
    bootstrap = release.root / "install" / "bootstrap.py"
    bootstrap.write_text(bootstrap.read_text().replace("sys.exit(main())", SAY_WHERE))
    allowed = tmp_path / "Apps & tools"
    code, said = install(user, release.root, "--quick", XLRISK_FOLDER=windows_path(allowed))
    assert code == 0, said
    running, kept = said.splitlines()[-2:]
    assert running.startswith(windows_path(allowed / "xlrisk-scratch-"))
    assert kept.startswith(windows_path(allowed / "private-python" / "cpython-"))
    assert [path.name for path in allowed.iterdir()] == ["private-python"]

    (tmp_path / "a file").touch()
    closed = windows_path(tmp_path / "a file" / "xlrisk")
    code, said = install(user, release.root, "--quick", XLRISK_FOLDER=closed)
    assert code == 1
    assert "You may not write to the folder" in said
