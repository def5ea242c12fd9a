import gc
import importlib.util
import os
import signal
import subprocess
import sys
from contextlib import closing
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from support import veripb as checker

SHARED = Path(__file__).resolve().parents[2] / "shared"

untimed = settings(deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.register_profile("quick", untimed, max_examples=30, derandomize=True, database=None)
settings.register_profile("thorough", untimed, max_examples=5000, derandomize=False)
settings.load_profile("quick")


def pytest_configure():
    # An editable install rebuilds on import: do that once, before the workers can race to.
    importlib.import_module("cutwise")
    build = Path(sys.prefix, "build")
    if (build / "build.ninja").exists():  # the benches are never installed, and are built on request
        target = f"benches{EXTENSION_SUFFIXES[0]}"
        subprocess.run([Path(sys.prefix, "bin/rebuild"), "--quiet", "-C", build, target], check=True)
        spec = importlib.util.spec_from_file_location("benches", build / target)
        sys.modules["benches"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["benches"])


def pytest_collection_finish():
    gc.freeze()  # or each full collection would walk through every library and test again


@pytest.fixture(scope="session")
def shared():
    """The folder beside the clone that holds the published instances and the referee."""
    if not (SHARED / "suite").is_dir():
        skip_outside_ci("needs the published instances in ../shared/suite")
    return SHARED


@pytest.fixture(scope="session")
def veripb():
    """Asked for by the tests that run the proof checker."""
    if checker.COMMAND is None:
        skip_outside_ci("needs the proof checker: cargo install veripb --locked")


@pytest.fixture(scope="session")
def loopback(tmp_path_factory):
    if importlib.util.find_spec("distributed") is None:
        skip_outside_ci("needs Dask: pip install '.[cluster]'")
    from support.loopback import Loopback

    with closing(Loopback(tmp_path_factory.mktemp("workers"))) as started:
        yield started


@pytest.fixture
def cluster(loopback):
    """A scheduler at `address` with two worker processes, one of which `kill_worker()` ends."""
    loopback.fill()
    return loopback


def skip_outside_ci(reason):
    if os.environ.get("CI", "").lower() in ("true", "1"):
        pytest.fail(f"CI {reason}", pytrace=False)
    pytest.skip(reason)


@pytest.fixture(autouse=True, scope="session")
def _hear_ctrl_c():
    """A shell starts a background job with SIGINT ignored, and its children would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def _keep_needless_steps(monkeypatch):
    """So that the checker sees the steps of searches that end in a solution, too."""
    monkeypatch.setattr("cutwise._drivers.session.session.DROPS_NEEDLESS_STEPS", False)
