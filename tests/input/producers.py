"""Every producer's sample gives the exact parse of the strings that it was made from."""

import gzip
import json
import random
import shutil
import struct
import subprocess
from pathlib import Path

from commands import NEWLINE, SAMPLES, CommandTest, complement, lines_of, main, spell, thinned

DNA = lines_of("dna.txt")
LONG = lines_of("long.txt.gz")
TEXT = (SAMPLES / "inputs/text.txt").read_bytes()
PRIMARY = (SAMPLES / "divsufsort/text.divbwt.idx").read_text().strip()


def both_strands(strings):
    return [strand for string in strings for strand in (string, complement(string))]


def sorted_by(strings, key):
    return sorted(strings, key=lambda string: key(string).replace(b"N", b"Z"))


def integers(name, code):
    values = [
        value for value, in struct.iter_unpack(code, (SAMPLES / "inputs" / name).read_bytes())
    ]
    return [values[start:start + 500] for start in range(0, len(values), 501)]


# The file, its format, further options, its strings and its end marker.
CASES = [
    *[
        (f"ropebwt3/dna.{strands}.{suffix}", form, [], strings, NEWLINE)
        for strands, strings in (("fwd", DNA), ("both", both_strands(DNA)))
        for suffix, form in (("txt", "ropebwt"), ("bre", "bre"), ("fmd", "fmd"))
    ],
    ("ropebwt3/dna.rlo.fmd", "fmd", [], sorted_by(DNA, lambda string: string[::-1]), NEWLINE),
    ("ropebwt3/dna.rclo.fmd", "fmd", [], sorted_by(both_strands(DNA), complement), NEWLINE),
    ("ropebwt3/long.fwd.bre", "bre", [], LONG, NEWLINE),
    ("ropebwt3/long.fwd.fmd", "fmd", [], LONG, NEWLINE),
    ("ropebwt3/long.both.fmd", "fmd", [], both_strands(LONG), NEWLINE),
    ("ropebwt3/empty.fmd", "fmd", [], lines_of("empty.txt"), NEWLINE),
    *[
        (f"grlbwt/{name}.rl_bwt", "rl_bwt", [], lines_of(f"{name}.txt"), NEWLINE)
        for name in ("dna", "text", "ff", "empty")
    ],
    ("grlbwt/long.rl_bwt", "rl_bwt", [], LONG, NEWLINE),
    ("grlbwt/ints16.rl_bwt", "rl_bwt", [], integers("ints.u16", "<H"), 0),
    ("grlbwt/ints32.rl_bwt", "rl_bwt", [], integers("ints.u32", "<I"), 0),
    ("grlbwt/dna.plain", "bwt", ["--collection"], DNA, NEWLINE),
    ("grlbwt/dna.syms", "heads", [], DNA, NEWLINE),
    ("bigbwt/text.txt.bwt", "bwt", [], [TEXT], None),
    ("bigbwt/dna.fa.bwt", "bwt", [], [b"".join(DNA)], None),
    ("pfp-thresholds/text.txt.bwt.heads", "heads", [], [TEXT], None),
    ("pfp-thresholds/dna.fa.bwt.heads", "heads", [], [b"".join(DNA)], None),
    ("pfp-thresholds/long.txt.bwt.heads", "heads", [], [b"\n".join(LONG) + b"\n"], None),
    ("divsufsort/text.divbwt", "divbwt", ["--primary", PRIMARY], [TEXT], None),
]


class Producers(CommandTest):
    def check_index(self, arguments, strings, marker):
        for forward in (False, True):
            symbols = spell(strings, marker, reverse=not forward)
            self.build("--splits", "3", *["--forward"] * forward, *arguments)
            for engine in ("induction", "move", "paper")[: 3 - forward]:
                self.check_parse(
                    self.output("convert", "--threads=3", "--engine", engine, "index"),
                    symbols,
                    marker,
                )
            self.check_parse(self.output("convert", "--triples", "index"), symbols, marker, True)
            self.build("--sections", "links", *["--forward"] * forward, *arguments)
            self.check_parse(self.output("convert", "--triples", "index"), symbols, marker, True)

    def test_every_sample_in_both_directions(self):
        for name, form, options, strings, marker in thinned(CASES):
            with self.subTest(name):
                self.check_index(
                    ["--one-strand", "--from", form, *options, SAMPLES / name], strings, marker
                )

    def test_detection_gzip_and_standard_input_change_nothing(self):
        for name, form, options, _, _ in CASES:
            with self.subTest(name):
                path = SAMPLES / name
                expected = self.output("build", "--from", form, *options, "-o", "-", path)
                if form != "ropebwt":
                    detected = self.call("build", *options, "-o", "-", path)
                    self.assertEqual(detected.stdout, expected)
                    self.assertIn(f"as {form},".encode(), detected.stderr)
                data = path.read_bytes()
                members = b"".join(map(gzip.compress, (data[:5], b"", data[5:])))
                if form == "heads":
                    lengths = gzip.compress(path.with_suffix(".len").read_bytes())
                    options = ["--lengths", self.write("pair.len.gz", lengths)]
                    beside = self.write("pair.heads.gz", members)
                    self.assertEqual(self.output("build", "-o", "-", beside), expected)
                for stdin in (data, members):
                    self.assertEqual(
                        self.output("build", "--from", form, *options, "-o", "-", "-", stdin=stdin),
                        expected,
                    )

    def test_dumped_runs_give_the_same_index(self):
        for name, form, options, _, marker in CASES:
            with self.subTest(name):
                runs = self.output(
                    "dump", "--runs", self.build("--from", form, *options, SAMPLES / name)
                )
                again = self.output(
                    "build",
                    "--from",
                    "runs",
                    *["--collection"] * (marker is not None),
                    "-o-",
                    "-",
                    stdin=runs,
                )
                self.assertEqual(again, Path("index").read_bytes())

    def test_the_huge_samples(self):
        def lengths(*arguments, **options):
            return [int(line.split()[2]) for line in self.parse(*arguments, **options).splitlines()]

        # A run longer than any in the other strings serves them as well as the whole one.
        short = lengths("-", stdin=b"".join(b">\n%b\n" % each for each in [b"A" * 5000, *DNA]))
        for name, rest in (("huge.fmd", short[2:]), ("huge-only.fmd", [0])):
            self.assertEqual(
                lengths("--forward", SAMPLES / "ropebwt3" / name), [0, 2**30 + 4, *rest]
            )
            self.output("dump", "--verify", "index")

    def test_the_counts_of_the_huge_samples_are_checked(self):
        for name in ("huge.fmd", "huge-only.fmd"):
            data = bytearray((SAMPLES / "ropebwt3" / name).read_bytes())
            data[40] ^= 1
            self.refused_input("header's symbol counts", self.write("huge.fmd", data))

    def test_bwa_index(self):
        seeded = random.Random(1)
        for length in (1, 64, 1003):
            bases = bytes(seeded.choices(b"ACGT", k=length)) * 2
            self.write("genome.fa", b">one\n%b\n>two\n%b\n" % (bases[:length], bases[length:]))
            subprocess.run(["bwa", "index", "genome.fa"], check=True, capture_output=True)
            self.check_index(["genome.fa.bwt"], [bases + complement(bases)], None)
        self.refused_input("format is `bwa`", "genome.fa.bwt", "--from", "bwt")
        self.refused_input("is `bwt`", SAMPLES / "bigbwt/dna.fa.bwt", "--from", "bwa")
        data = Path("genome.fa.bwt").read_bytes()
        self.refused_input("cut short", self.write("cut.bwt", data[:-1]))
        self.refused_input(
            "running counts", self.write("bad.bwt", data[:80] + b"\xff" * 8 + data[88:])
        )

    def test_text_and_fasta_are_parsed_as_given(self):
        for forward in ([], ["--forward"]):
            for text in (b"", b"\0", b"$\0$\0\1\n", bytes(range(256)) * 2, TEXT):
                self.check_parse(
                    self.parse("--from", "text", *forward, self.write("text", text)), list(text)
                )
            self.check_parse(
                self.parse(*forward, SAMPLES / "inputs/dna.fa"), spell(DNA, NEWLINE), NEWLINE
            )

    def test_many_short_reads(self):
        seeded = random.Random(1)
        reads = [bytes(seeded.choices(b"ACGT", k=seeded.randrange(4))) for _ in range(20000)]
        self.write("reads.fa", b"".join(b">\n%b\n" % read for read in reads))
        self.check_parse(self.parse("reads.fa"), spell(reads, NEWLINE), NEWLINE)
        self.assertEqual(json.loads(self.output("dump", "--json", "index"))["strings"], 20000)

    def test_every_width_of_rl_bwt(self):
        for width in range(1, 9):
            large = 256**width - 1
            records = b"".join(
                symbol.to_bytes(width, "little") + length.to_bytes(9 - width, "little")
                for symbol, length in ((large, 1), (large, 2), (7, 1))
            )
            self.write("wide", struct.pack("<QQ", width, 9 - width) + records)
            self.check_parse(self.parse("wide"), [large] * 3 + [7], 7)

    def test_records_of_length_zero(self):
        records = [(97, 0), (97, 2), (5, 0), (97, 1), (10, 1), (98, 0)]
        self.write("a.rl_bwt", struct.pack("<QQ", 1, 1) + b"".join(map(bytes, records)))
        self.write("a.syms", bytes(symbol for symbol, _ in records))
        self.write("a.len", struct.pack("<6I", *(length for _, length in records)))
        for name in ("a.rl_bwt", "a.syms"):
            self.assertEqual(self.text_of(name), b"aaa\n")

    def test_a_first_length_that_looks_like_gzip(self):
        self.write("a.heads", b"a\0")
        lengths = b"\x1f\x8b\x08\0\0" + b"\1\0\0\0\0"
        self.write("a.len", lengths)
        self.assertEqual(self.text_of("a.heads"), b"a" * 559903)
        for piped in (lengths, gzip.compress(lengths)):
            self.assertEqual(self.text_of("--lengths", "-", "a.heads", stdin=piped), b"a" * 559903)

    def test_formats_that_are_named_but_not_read(self):
        for producer, start in (
            ("sga", struct.pack("<HQQQI", 0xCACA, 1, 5, 5, 0)),
            ("fermi", b"RLD\2\3\0\6\0"),
            ("bwa-mem2", struct.pack("<6Q", 9, 0, 2, 4, 6, 8)),
            ("msbwt", b"\x93NUMPY\1\0"),
        ):
            for name in ("a.bwt", "a.fmd", "a"):
                self.refused_input(f"{producer}'s .* is not read", self.write(name, start + b"$A"))

    def test_files_that_are_no_bwt(self):
        for name, rows in (
            ("misordered", "20146 of 21928"),
            ("extra-end", "21729 of 21929"),
            ("empty-line", "6 of 7"),
        ):
            for forward in ([], ["--forward"]):
                self.refused_input(
                    f"not a BWT.* {rows} rows; rebuild", SAMPLES / f"invalid/{name}.fmd", *forward
                )

    def test_refusals_with_advice(self):
        self.refused_input("ropebwt3 build -i .* -d -o", SAMPLES / "ropebwt3/dna.fwd.fmr")
        self.refused_input("ropebwt.*bwt.*text.*--from", SAMPLES / "ropebwt3/dna.fwd.txt")
        self.refused_input("--collection", SAMPLES / "grlbwt/dna.plain")
        self.refused_input(
            "12 times.*--collection", SAMPLES / "ropebwt3/dna.fwd.txt", "--from", "bwt"
        )
        self.refused_input("half of a pair", shutil.copy(SAMPLES / "grlbwt/dna.syms", "alone.syms"))
        self.refused_input("half of a pair", SAMPLES / "grlbwt/dna.len")
        self.refused_input("but an r2z index", self.build_text(b"a"), "--from=bwt")
        self.refused_input(
            "past its 18533 bytes", SAMPLES / "divsufsort/text.divbwt", "--primary", "18534"
        )
        for form in ("bwt", "runs", "fmd", "bre", "ropebwt", "rl_bwt", "fasta"):
            self.refused_input("empty", self.write("nothing", b""), "--from", form)

    def test_cut_files(self):
        for name, form, options, _, _ in CASES:
            data = (SAMPLES / name).read_bytes()
            if name in ("grlbwt/empty.rl_bwt", "grlbwt/dna.plain"):
                continue  # what is left of these is a BWT too
            if form == "heads":
                options = ["--lengths", (SAMPLES / name).with_suffix(".len")]
            for cut in (data[:3], data[: len(data) // 2], data[:-2], gzip.compress(data)[:-3]):
                with self.subTest(name, size=len(cut)):
                    self.refused_input(
                        "cut|terminator|not a BWT|marker|not an",
                        self.write("cut", cut),
                        "--from",
                        form,
                        *options,
                    )

    def test_a_letter_as_the_end_marker_is_refused(self):
        half = (SAMPLES / "grlbwt/dna.plain").read_bytes()[:10964]
        self.refused_input("is a letter", self.write("half.bwt", half), "--collection")

    def test_damage_that_a_format_shows(self):
        for name, at, cause in (
            ("dna.fwd.fmd", 144, "counts"),
            ("dna.fwd.fmd", 6, "alphabet"),
            ("dna.fwd.bre", -1, "footer"),
            ("dna.fwd.bre", 24, "alphabet"),
            ("dna.fwd.txt", 50, "byte 50"),
        ):
            data = bytearray((SAMPLES / "ropebwt3" / name).read_bytes())
            data[at] ^= 0x20
            form = name[-3:].replace("txt", "ropebwt")
            self.refused_input(cause, self.write("bad", data), "--from", form)


main()
