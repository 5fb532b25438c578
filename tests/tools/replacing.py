"""Which files an output replaces, and the rights that it takes over."""

import gzip
import os
import shutil
import struct
import subprocess
from pathlib import Path

from commands import SAMPLES, CommandTest, main

FMD = SAMPLES / "ropebwt3/dna.fwd.fmd"


class Replacing(CommandTest):
    def test_an_input_file_is_replaced_only_by_force(self):
        self.build(self.write("b.fa", b">b\nAC\n"))
        self.output("convert", "--shard", "1/1", "-o", "part", "index")
        for name, data in (
            ("a.fa", b"anything"),
            ("a.FQ.gz", b"\x1f\x8b\x08\0 cut"),
            ("genome", gzip.compress(b">a\nACGT\n")),
            ("ropes", FMD.read_bytes()),
            ("runs", (SAMPLES / "grlbwt/dna.rl_bwt").read_bytes()),
            ("plain", b"TC$GA$TA\n"),
            ("a.csv", b"0\t1\n97\t1\n"),
        ):
            for tool, *source in (
                ("build", "b.fa"),
                ("convert", "index"),
                ("convert", "--shard", "1/1", "index"),
                ("merge", "part"),
            ):
                self.refused("--force", tool, "-o", self.write(name, data), *source, naming=name)
                self.output(tool, "--force", "-o", name, *source)
                self.assertTrue(Path(name).read_bytes().startswith(b"\x89R2Z"))
        texts = [self.write(name, b"some words") for name in ("a.txt", "b.txt")]
        self.refused("a.txt: .*--force", "build", "--from", "text", "-o", *texts)

    def test_earlier_outputs_are_replaced(self):
        self.build_text(b"\1\2\1\2")
        self.write("empty.bwt", b"")
        for name, form in (("empty.bwt", "lz77"), ("parse.csv", "tsv"), ("parse", "u32")):
            for _ in range(2):
                self.output("convert", "--format", form, "-o", name, "index")
            self.assertEqual(self.output("decode", "--format", form, name), b"\1\2\1\2")

    def test_the_owner_and_the_group_are_kept(self):
        if os.geteuid() != 0:
            self.skipTest("only root can give a file away")
        os.chown(self.write("out", b"earlier"), 12345, 54321)
        self.output("convert", "-o", "out", self.build_text(b"abab"))
        self.assertEqual((os.stat("out").st_uid, os.stat("out").st_gid), (12345, 54321))

    def set_acl(self, path, kind, rights):
        """Gives user 12345 these rights, which the mask allows, and the group none."""
        entries = ((1, 6, -1), (2, rights, 12345), (4, 0, -1), (16, rights, -1), (32, 0, -1))
        acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *each) for each in entries)
        try:
            os.setxattr(path, f"system.posix_acl_{kind}", acl)
        except OSError:
            self.skipTest("this file system has no ACLs")
        return acl

    def test_an_acl_is_kept_and_none_is_gained(self):
        self.build_text(b"abab")
        os.chmod(self.write("plain", b"earlier"), 0o640)
        acl = self.set_acl(self.write("listed", b"earlier"), "access", 4)
        self.set_acl(".", "default", 6)
        for name in ("plain", "listed"):
            self.output("convert", "-o", name, "index")
            self.assertEqual(os.stat(name).st_mode & 0o777, 0o640)
        self.assertEqual(os.getxattr("listed", "system.posix_acl_access"), acl)
        self.assertNotIn("system.posix_acl_access", os.listxattr("plain"))

    def test_another_group_gains_nothing(self):
        if os.geteuid() != 0:
            self.skipTest("only root can give a file away")
        index = Path(self.build_text(b"abab")).read_bytes()
        os.chmod(".", 0o777)
        os.chown(self.write("out", b"earlier"), 12345, 54321)
        os.chmod("out", 0o664)
        # The program is run by its descriptor, since that user may not reach the build's folder.
        with open(shutil.which("r2z-convert"), "rb") as tool:
            command = [f"/dev/fd/{tool.fileno()}", "-q", "-o", "out"]
            user = {"user": 12345, "group": 12345, "extra_groups": [], "pass_fds": [tool.fileno()]}
            subprocess.run(command, input=index, check=True, **user)
        self.assertEqual((os.stat("out").st_gid, os.stat("out").st_mode & 0o777), (12345, 0o644))

    def test_a_mount_point_is_refused_before_the_work(self):
        self.write("inner", b""), self.write("out put", b"")
        os.mkfifo("endless.runs")  # which nobody writes
        bound = ["unshare", "-m", "sh", "-c", 'mount --bind inner "out put" && exec "$@"', "sh"]
        if subprocess.run([*bound, "true"], capture_output=True).returncode != 0:
            self.skipTest("this user cannot mount")
        command = [*bound, "r2z-build", "-o", "out put", "endless.runs"]
        result = subprocess.run(command, capture_output=True, timeout=120)
        self.assertEqual(result.returncode, 1)
        self.assertIn(b"out put: cannot replace: it is a mount point", result.stderr)


main()
