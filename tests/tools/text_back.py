"""Getting the text back: from an index, and from a parse in little memory."""

import itertools
import json
import os
import random
import resource
import subprocess
from pathlib import Path

from commands import ROOT, SAMPLES, SANITIZED, CommandTest, lines_of, main

FMD = SAMPLES / "ropebwt3/dna.fwd.fmd"


class Extraction(CommandTest):
    def samtools(self, *regions):
        command = ["samtools", "faidx", "a.fa", *regions]
        return subprocess.run(command, capture_output=True, check=True).stdout

    def test_regions_are_what_samtools_prints(self):
        seeded = random.Random(1)
        names = ["a", "b:1-2", "b", "c:d", "s#1#x", *map(str, range(20, 27))]
        strings = lines_of("dna.txt")
        self.write(
            "a.fa", b"".join(b">%b x\n%b\n" % (n.encode(), s) for n, s in zip(names, strings))
        )
        regions = [
            "a",
            "a:3",
            "a:3-",
            "a:-61",
            "a:",
            "a:1,0-1,29",
            "{b}:1-2",
            "{b:1-2}",
            "c:d:2-61",
        ]
        regions += ["a:100-99999", "s#1#x:7-7", "c:d", "a:1-120"]
        for name, string in zip(names[4:], strings[4:]):
            regions.append(
                "{}:{}-{}".format(name, *sorted(seeded.choices(range(1, len(string) + 1), k=2)))
            )
        listed = ["--names", self.write("names", "\n".join(names).encode())]
        for arguments in (
            ["a.fa"],
            ["--forward", "a.fa"],
            [*listed, FMD],
            ["--forward", *listed, FMD],
        ):
            self.build(*arguments)
            self.assertEqual(self.output("extract", "index", *regions), self.samtools(*regions))
            whole = self.samtools(*(f"{{{name}}}" for name in names)).replace(b"{", b"")
            self.assertEqual(self.output("extract", "index"), whole.replace(b"}", b""))
        self.warned(None, "extract", "index", "a:100-99999")

    def test_regions_that_are_refused(self):
        self.build(self.write("a.fa", b">a\nacgt\n>b\nA\n>b\nC\n>a:1-2\nG\n>\nTT\n"))
        self.assertEqual(self.output("extract", "index", "a:2-3", "4"), b">a:2-3\nCG\n>4\nTT\n")
        for region, cause, status in (
            ("b", "several strings have that name", 1),
            ("b:1-1", "several strings", 1),
            ("c", "no string has that name", 1),
            ("0", "no string", 1),
            ("a:1-2", "braces", 1),
            *((f"a:{each}", "FROM-TO", 2) for each in ("0-3", "3-2", "x", "1-2-3", "1q")),
        ):
            self.refused(cause, "extract", "-o", "out", "index", "a", region, status=status)

    def test_without_names_it_writes_the_plain_text(self):
        for name, original in (
            ("ropebwt3/dna.fwd.fmd", "dna.txt"),
            ("bigbwt/text.txt.bwt", "text.txt"),
            ("grlbwt/empty.rl_bwt", "empty.txt"),
            ("grlbwt/ints16.rl_bwt", "ints.u16"),
            ("grlbwt/ints32.rl_bwt", "ints.u32"),
        ):
            for forward in ([], ["--forward"]):
                self.assertEqual(
                    self.output("extract", self.build(*forward, SAMPLES / name)),
                    (SAMPLES / "inputs" / original).read_bytes(),
                )
        self.refused("wider than a byte", "extract", "index", "0")
        self.assertEqual(self.output("extract", self.build_text(b"")), b"")
        self.assertEqual(
            self.output("extract", ROOT / "tests/files/good-example.r2z"), b"cbbbbbabaababa"
        )

    def test_strings_longer_than_the_window(self):
        block = random.Random(2).randbytes(3000).replace(b"\n", b" ").translate(b"ACGT" * 64)
        strings = [block * 900 + b"N", b"", block[:77], b"G" + block * 1500]
        self.build(self.write("a.fa", b"".join(b">\n%b\n" % each for each in strings)))
        self.write("a.runs", self.output("dump", "--runs", "index"))
        self.build("--collection", "a.runs", index="reversed")
        for (index, step), threads in itertools.product((("index", 1), ("reversed", -1)), "13"):
            self.assertTrue(
                self.output("extract", "--threads", threads, index)
                == b"".join(each[::step] + b"\n" for each in strings)
            )

    def test_an_index_without_the_sections_says_so(self):
        self.refused("only links.*r2z-build -o", "extract", self.build("--sections=links", FMD))
        self.refused("where its strings end", "extract", self.build("--sections=paper", FMD))

    def test_damage_never_gives_wrong_text(self):
        data = Path(self.build(SAMPLES / "inputs/dna.fa")).read_bytes()
        expected = self.output("extract", "index")
        for section in json.loads(self.output("dump", "--json", "index"))["sections"]:
            at = section["offset"] + section["size"] // 2
            self.write("bad", data[:at] + bytes([data[at] ^ 1]) + data[at + 1:])
            result = self.call("extract", "bad")
            self.assertIn((result.returncode, result.stdout), ((0, expected), (1, b"")))


class Decoding(CommandTest):
    SIZE = 24_000_000

    def setUp(self):
        super().setUp()
        if SANITIZED:
            self.skipTest("the sanitizer reserves terabytes")
        self.write("a.tsv", b"0\t97\t0\n1\t98\t0\n2\t0\t%d\n" % (self.SIZE - 2))

    @staticmethod
    def limits(file_size=resource.RLIM_INFINITY):
        def apply():
            resource.setrlimit(resource.RLIMIT_DATA, (2**23, 2**23))
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))

        return {"preexec_fn": apply, "env": {**os.environ, "TMPDIR": "."}}

    def test_a_text_larger_than_the_private_memory(self):
        self.assertTrue(self.output("decode", "a.tsv", **self.limits()) == b"ab" * (self.SIZE // 2))
        self.output("decode", "--reverse", "-o", "out", "a.tsv", **self.limits())
        self.assertTrue(Path("out").read_bytes() == b"ba" * (self.SIZE // 2))

    def test_no_room_on_the_disk_is_a_message(self):
        for output in ("out", "-"):
            self.refused(
                "cannot hold.*too large", "decode", "-o", output, "a.tsv", **self.limits(9999)
            )
        self.write("a.tsv", b"0\t97\t0\n1\t0\t%d\n" % 2**46)
        self.refused("out: cannot hold.*No space", "decode", "-o", "out", "a.tsv")


main()
