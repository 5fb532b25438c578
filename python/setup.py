"""Builds the package with the project's own make, so that no source file is listed here.

In a checkout the project is the folder above. A source distribution carries it as core/.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
CORE = HERE / "core" if (HERE / "core").is_dir() else HERE.parent


def make(scratch: Path, *targets: str) -> None:
    """In a build folder of its own, which a tree that was configured in place does not allow."""
    source = CORE
    if (CORE / "config.status").exists():
        source = scratch / "source"
        subprocess.run(["make", "-s", "distdir", f"distdir={source}"], cwd=CORE, check=True)
    if not (source / "configure").exists():
        subprocess.run(["autoreconf", "--install"], cwd=source, check=True)
    configure = ["sh", str(source / "configure"), "--quiet", "--disable-tests"]
    subprocess.run(configure, cwd=scratch, check=True)
    jobs = f"-j{len(os.sched_getaffinity(0))}"
    subprocess.run(["make", "-s", jobs, *targets], cwd=scratch, check=True)


def carry_libraries(package: Path, scratch: Path) -> None:
    """Puts Debian's libraries beside the glue, with their notices.

    A process holds one library of each name. So the copies get names of their own, of the same
    length, lest they take the place of the newer ones that another package needs.
    """
    found, notices = scratch / "libraries", package / "notices"
    gather = CORE / "tools/gather-libraries", found, notices, package / "glue.so"
    origins = subprocess.run(["bash", *gather], stdout=subprocess.PIPE, text=True)
    if origins.returncode != 0:
        print("r2z: this build will use the libraries where they are", file=sys.stderr)
        shutil.rmtree(notices, ignore_errors=True)
        return
    names = {each.name: "r2z" + each.name.removeprefix("lib") for each in found.iterdir()}
    copies = {found / name: package / renamed for name, renamed in names.items()}
    for source, copy in {**copies, package / "glue.so": package / "glue.so"}.items():
        data = source.read_bytes()
        for name, renamed in names.items():
            data = data.replace(name.encode() + b"\0", renamed.encode() + b"\0")
        copy.write_bytes(data)
    (notices / "README").write_text(
        "The package carries these libraries from Debian, changed only in that each name starts\n"
        "with r2z for lib. common-licenses/ stands for /usr/share/common-licenses/.\n"
        + origins.stdout
    )


class BuildWithGlue(build_py):
    def run(self) -> None:
        package = Path(self.build_lib).resolve() / "r2z"
        shutil.rmtree(package, ignore_errors=True)
        super().run()
        with tempfile.TemporaryDirectory() as scratch:
            make(Path(scratch), "python/glue.la")
            glue = Path(scratch, "python/.libs/glue.so")
            subprocess.run(["strip", "-o", package / "glue.so", glue], check=True)
            carry_libraries(package, Path(scratch))


class SourceWithCore(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        with tempfile.TemporaryDirectory() as scratch:
            make(Path(scratch), "distdir", f"distdir={scratch}/dist")
            shutil.copytree(f"{scratch}/dist", Path(base_dir) / "core")


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        """A manylinux tag would promise more of the carried libraries than their makers do."""
        return "py3", "none", re.sub("[-.]", "_", sysconfig.get_platform())


class Binary(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(
    name="r2z",
    version=re.findall(r'define R2Z_VERSION "(.*)"', (CORE / "src/r2z.h").read_text("utf-8"))[0],
    description="The exact LZ77 parse and Lempel-Ziv complexity of texts, signals and genomes",
    long_description=(CORE / "docs/python.md").read_text("utf-8"),
    long_description_content_type="text/markdown",
    python_requires=">=3.10",
    install_requires=["numpy>=1.22"],
    packages=["r2z"],
    package_data={"r2z": ["py.typed"]},
    zip_safe=False,
    distclass=Binary,
    cmdclass={"build_py": BuildWithGlue, "sdist": SourceWithCore, "bdist_wheel": WheelForAnyPython},
)
