import os
import shutil
import subprocess
import sys

from epiecon._paths import PACKAGE

PROGRAM = """
import epiecon as ee
ee.BehavioralSIR(), ee.Scenario(), ee.DistancingModel(), ee.YoungOldEconomy()
print(ee.__file__, round(ee.BayesNashGame().equilibrium(0.005).mean_filter, 2), sep="\\n")
"""


def test_the_models_work_where_no_cache_can_be_written(tmp_path):
    """A file in each cache folder's place stops even root, whom permissions would not."""
    copy = shutil.copytree(PACKAGE, tmp_path / "epiecon", ignore=shutil.ignore_patterns("__pyc*"))
    for folder in [copy, *(path for path in copy.rglob("*") if path.is_dir())]:
        (folder / "__pycache__").touch()
    nowhere = str(copy / "__pycache__" / "home")
    places = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], nowhere)
    environment = os.environ | places | {"PYTHONPATH": str(tmp_path)}
    command = [sys.executable, "-c", PROGRAM]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.stdout.splitlines() == [str(copy / "__init__.py"), "0.83"], done.stderr
