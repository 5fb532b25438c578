"""Which files an output replaces, and the rights that it takes over."""

import os
import shutil
import struct
import subprocess
from pathlib import Path

from commands import SAMPLES, CommandTest, main, thinned, wait_until

FMD = SAMPLES / "ropebwt3/dna.fwd.fmd"


class Replacing(CommandTest):
    def writers(self):
        """Every command that writes, and a suffix that suits it."""
        self.build("--both-strands", self.write("b.fa", b">s#1#b\nAC\n"))
        self.output("convert", "--shard", "1/1", "-o", "part", "index")
        self.output("convert", "-o", "parse", "index")
        reports = {"--count": ".txt", "--stats": ".txt", "--json": ".json", "--growth": ".tsv"}
        reports |= {"--new=1": ".bed", "--sharing=1": ".tsv", "--distinct=1": ".tsv"}
        return [
            (".r2z", "build", "b.fa"),
            (".lz77", "convert", "index"),
            (".lz77", "convert", "--shard=1/1", "index"),
            (".bedgraph", "convert", "--sharing=1", "--along=s#1", "index"),
            *((suffix, "convert", option, "index") for option, suffix in reports.items()),
            (".lz77", "merge", "part"),
            (".txt", "decode", "parse"),
            (".fa", "extract", "index"),
            (".fa", "extract", "index", "s#1#b:1-1"),
        ]

    def test_no_file_is_replaced_without_force(self):
        for suffix, tool, *source in self.writers():
            name = self.write("out" + suffix, b"")
            self.assertEqual(self.call(tool, "-o", name, *source).returncode, 0)
            written = Path(name).read_bytes()
            self.refused("not empty.*--force", tool, "-o", name, *source, naming=name)
            os.symlink(self.write(name, b"x"), "link")
            self.refused("link: it exists", tool, "-o", "link", *source)
            self.assertEqual(self.call(tool, "-f", "-o", "link", *source).returncode, 0)
            self.assertEqual(Path(name).read_bytes(), written)
            os.remove("link")

    def test_a_file_that_appears_during_the_work_is_spared(self):
        command = ["r2z-build", "-q", "--from=text", "-o", "late"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as build:
            wait_until(os.listdir)
            self.write("late", b"mine")
            self.assertIn(b"late: it exists", build.communicate(b"abab")[1])
        self.assertEqual((build.returncode, os.listdir()), (1, ["late"]))
        self.assertEqual(Path("late").read_bytes(), b"mine")

    def test_a_suffix_chooses_its_format(self):
        self.writers()
        self.build("b.fa")
        for name, form in {
            "p.u40": "u40",
            "p.U32": "u32",
            "p.u64": "u64",
            "p.bedpe": "bedpe",
            "p.TSV": "tsv",
            "p.txt": "tsv",
            "p.lz77": "lz77",
            "p.out": "lz77",
        }.items():
            self.output("convert", "-o", name, "index")
            expected = self.output("convert", f"--format={form}", "index")
            self.assertEqual(Path(name).read_bytes(), expected, name)
        self.output("convert", "--stats", "-o", "s.json", "index")
        self.assertEqual(Path("s.json").read_bytes(), self.output("convert", "--json", "index"))

    def test_a_suffix_of_another_format_is_refused(self):
        for suffix, tool, *source in self.writers():
            packed = f"out{suffix}.gz", "out.XZ", "out.zst", "out.bz2"
            for name in thinned(packed):
                self.refused("would not be compressed", tool, "-o", name, *source, status=2)
            for name in {"out.csv", "out.fq", "out.xlsx", "out.r2z"} - {"out" + suffix}:
                if (name, source[0]) != ("out.csv", "--count"):
                    self.refused(f"{name}: its name promises", tool, "-o", name, *source, status=2)
        self.refused("in .tsv", "convert", "--format=tsv", "-o", "p.u40", "index", status=2)
        self.refused("without names", "decode", "-o", "y.fa", "parse", status=2)
        self.output("extract", "-o", "table.csv", self.build_text(b"a,b\n"))
        self.assertEqual(Path("table.csv").read_bytes(), b"a,b\n")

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
            command = [f"/dev/fd/{tool.fileno()}", "-qf", "-o", "out"]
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
