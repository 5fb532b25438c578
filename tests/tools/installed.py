"""An installed tree serves the manual's example program, in C and in C++."""

import os
import re
import shlex
import subprocess
from pathlib import Path

from commands import ROOT, CommandTest, main

BUILD = Path.cwd()


def output(*command, **variables):
    environment = {**os.environ, "MAKEFLAGS": "", **variables}
    return subprocess.run(
        command, env=environment, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def archive_for(flag):
    """The static library that a -l flag names, or the flag for the C library's own and for none."""
    path = output("cc", f"-print-file-name=lib{flag[2:]}.a").strip()
    return path if os.path.isabs(path) and flag != "-lm" else flag


class Installed(CommandTest):
    def test_the_example_and_the_exports(self):
        stage = Path("stage").resolve()
        output("make", "-s", "-C", BUILD, "install", f"DESTDIR={stage}")
        library = next(stage.glob("**/libr2z.so.5"))
        self.assertEqual(len(list(stage.glob("**/man1/r2z-*.1"))), 6)
        self.assertEqual(len(list(stage.glob("**/completions/r2z-*"))), 6)

        declared = re.findall(
            r"^\w.*?\b(r2z_\w+)\(", next(stage.glob("**/r2z.h")).read_text(), re.M
        )
        exported = output("nm", "--dynamic", "--defined-only", "--just-symbols", library).split()
        self.assertEqual(sorted(exported), sorted(declared))
        self.assertLessEqual(len(declared), 45)

        modules = f"{library.parent}/pkgconfig"
        flags = output(
            "pkg-config",
            "--cflags",
            "--libs",
            "r2z",
            PKG_CONFIG_PATH=modules,
            PKG_CONFIG_SYSROOT_DIR=str(stage),
        )
        shown = re.search(r"```text\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S)[1]
        for compiler in ("cc -std=c99", "c++ -x c++"):
            output(
                *shlex.split(
                    f"{compiler} {os.environ['CFLAGS']} -Wall -Wextra -pedantic -Werror -o example"
                ),
                ROOT / "docs/example.c",
                *shlex.split(flags),
            )
            self.assertEqual(output("env", f"LD_LIBRARY_PATH={library.parent}", "./example"), shown)
            os.remove("banana.r2z")

        # This is the libr2z.a that --enable-static installs.
        output("make", "-s", "-C", BUILD, "sealed/libr2z.a")
        archive = BUILD / "sealed/libr2z.a"
        exported = output("nm", "--extern-only", "--defined-only", "--just-symbols", archive)
        self.assertEqual(sorted(exported.split()), sorted(declared))
        self.write("own.c", b"void memory_free(void) {}\n")
        static = ("pkg-config", "--static", "--libs-only-l")
        names = output(*static, "r2z", PKG_CONFIG_PATH=modules).split()
        self.assertLessEqual(set(output(*static, "libbsd").split()), set(names))
        output(
            *shlex.split(f"cc {os.environ['CFLAGS']} -pthread -o static -I{ROOT}/src"),
            ROOT / "docs/example.c",
            "own.c",
            archive,
            *(archive_for(name) for name in names if name != "-lr2z"),
        )
        self.assertEqual(output("./static"), shown)


main()
