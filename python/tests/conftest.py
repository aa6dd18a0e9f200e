"""The tests run on the installed wheel; `make test-python` builds and installs it."""

import json
import subprocess
import sysconfig
import tempfile
from pathlib import Path

import numpy as np
import pytest

PROGRAM = Path(sysconfig.get_path("scripts"), "mwtcg")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Gives each test a bare machine, and fails it if a temporary file is left."""
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    for name in ["MWTCG_HIGHS", "VIRTUAL_ENV", "CONDA_PREFIX", "PYTHONPATH", "PYENV_ROOT"]:
        monkeypatch.delenv(name, raising=False)
    for name in ["PATH", "HOME", "TMPDIR"]:
        monkeypatch.setenv(name, str(folder))
    yield folder
    assert list(folder.iterdir()) == []


@pytest.fixture
def command():
    """Runs the command, and returns its JSON."""
    return lambda *words: json.loads(subprocess.check_output([PROGRAM, *words, "--json"]))


@pytest.fixture
def gen():
    return lambda family, n: np.loadtxt(subprocess.check_output([PROGRAM, "gen", family, f"-n={n}"]).splitlines())


@pytest.fixture
def points():
    return np.random.default_rng(1).random((200, 2))
