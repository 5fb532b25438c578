"""Goes on in the Python that has NumPy, and imports the package from the build tree.

With R2Z_INSTALLED set, it takes the package that this interpreter has installed.
"""

import os
import shutil
import sys
from pathlib import Path

from commands import SANITIZED

if SANITIZED:
    sys.exit(77)  # skipped: Python cannot load a sanitized library
if "R2Z_INSTALLED" not in os.environ:
    # Debian's NumPy is for Debian's Python, which need not be the first on the PATH.
    debians = shutil.which("python3", path=os.defpath)
    if debians is not None and not os.path.samefile(debians, sys.executable):
        os.execv(debians, [debians, "-B", *sys.argv])
    sys.path.insert(0, str(Path(shutil.which("r2z-build")).parent / "package"))

import numpy as np  # noqa: E402
import r2z  # noqa: E402

__all__ = ["np", "r2z"]
