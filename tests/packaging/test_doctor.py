import json
import subprocess
import sys

import pytest
from classroom.downloads import write_folder

from inventory_course.cli import main
from inventory_course.workspace import doctor

WIDGETS = "labextensions/@jupyter-widgets/jupyterlab-manager/package.json"


@pytest.fixture(autouse=True)
def jupyter(tmp_path, monkeypatch):
    """A folder of Jupyter's data and settings that comes before any other."""
    for name in ("JUPYTER_PATH", "JUPYTER_CONFIG_PATH", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(name, str(tmp_path / "jupyter"))
    monkeypatch.setattr(doctor.shutil, "which", lambda name: None)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "jupyter"


@pytest.mark.slow
def test_a_sound_installation(capsys):
    assert main(["doctor"]) == 0
    assert "All is well" in capsys.readouterr().out


def test_a_missing_and_an_old_package(monkeypatch):
    needs = ["not-installed>=1", "numpy>=999", "scipy>=1.2", 'other>=1; extra == "test"']
    monkeypatch.setattr(doctor.metadata, "requires", lambda name: needs)
    missing, old = doctor.check_packages()
    assert missing.cause == "not-installed is missing."
    assert old.mend.endswith('-m pip install "numpy>=999"')


def test_a_package_that_does_not_load(tmp_path, monkeypatch):
    write_folder(tmp_path, {"pandas.py": "raise ImportError('DLL load failed')"})
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(doctor, "_MODULES", {"pandas": "pandas"})
    [fault] = doctor.check_imports()
    assert "DLL load failed" in fault.cause


def test_without_numpy_the_command_still_says_what_to_do():
    code = "import sys, inventory_course as c; sys.modules['numpy'] = None; sys.exit(c.main())"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8")
    assert result.returncode == 1
    assert result.stderr.strip().endswith("pip install --force-reinstall numpy")


def test_a_kernel_from_another_environment(jupyter, tmp_path):
    spec = {"argv": [str(tmp_path / "old/python")], "display_name": "Old", "language": "python"}
    write_folder(jupyter, {"kernels/python3/kernel.json": json.dumps(spec)})
    [fault] = doctor.check_kernel()
    assert "another environment" in fault.cause
    assert str(jupyter / "kernels" / "python3") in fault.mend


def test_another_jupyter_first_on_the_path(monkeypatch, tmp_path):
    monkeypatch.setattr(doctor.shutil, "which", lambda name: str(tmp_path / name))
    [fault] = doctor.check_commands()
    assert "inventory_course start" in fault.mend


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        (WIDGETS, {"version": "3.1.4"}, "too old"),
        (
            "labconfig/page_config.json",
            {"disabledExtensions": {"@jupyter-widgets/jupyterlab-manager": True}},
            "switched off",
        ),
    ],
)
def test_widgets_that_would_not_show(jupyter, name, content, cause):
    write_folder(jupyter, {name: json.dumps(content)})
    [fault] = doctor.check_widgets()
    assert cause in fault.cause


def test_a_file_that_hides_a_module(tmp_path):
    write_folder(tmp_path, {"my-course/course/random.py": "", "my-course/course/mine.py": ""})
    [fault] = doctor.check_workspace()
    assert "random.py" in fault.cause
