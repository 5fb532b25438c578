"""The parse formats, the decoder, shards, and the reports of the converter and the dump."""

import gzip
import itertools
import json
import random
import struct
from pathlib import Path

import spec_reader
from commands import NEWLINE, SAMPLES, CommandTest, lines_of, main, spell, thinned

EXAMPLE = b"ababaababbbbbc"
PAIRS = [(97, 0), (98, 0), (0, 3), (0, 4), (8, 4), (99, 0)]
FORMATS = ("tsv", "lz77", "u64", "u40", "u32")
FMD = SAMPLES / "ropebwt3/dna.fwd.fmd"


class Formats(CommandTest):
    def test_the_bytes_of_pairs(self):
        self.build_text(EXAMPLE)
        self.assertEqual(
            self.output("convert", "index"),
            b"0\t97\t0\n1\t98\t0\n2\t0\t3\n5\t0\t4\n9\t8\t4\n13\t99\t0\n",
        )
        for name, width in (("u64", 8), ("u40", 5), ("u32", 4)):
            self.assertEqual(
                self.output("convert", "--format", name, "index"),
                b"".join(value.to_bytes(width, "little") for pair in PAIRS for value in pair),
            )

    def test_the_bytes_of_triples(self):
        self.build_text(b"abababab")
        triples = [(0, 0, 97), (0, 0, 98), (0, 5, 98)]
        for name, layout in (("u64", "<QQB"), ("u32", "<IIB")):
            self.assertEqual(
                self.output("convert", "--triples", "--format", name, "index"),
                b"".join(struct.pack(layout, *triple) for triple in triples),
            )

    def test_the_name_chooses_the_format(self):
        self.build_text(EXAMPLE)
        for name, form in (("a.tsv", "tsv"), ("a.txt", "lz77"), ("tsv", "lz77")):
            self.output("convert", "-o", name, "index")
            self.assertEqual(
                Path(name).read_bytes(), self.output("convert", "--format", form, "index")
            )

    def test_a_name_that_misleads(self):
        lz77 = self.output("convert", "--format", "lz77", self.build_text(EXAMPLE))
        self.output("convert", "--shard", "1/1", "-o", "part", "index")
        for tool, source in (("convert", "index"), ("merge", "part")):
            for name, warning in (
                ("p.u40", "written as lz77.*--format u40"),
                ("p.TSV", "written as lz77.*--format tsv"),
                ("p.lz77.gz", "not compressed"),
                ("p.lz77", None),
            ):
                self.warned(warning, tool, "-o", name, source)
                self.assertEqual(Path(name).read_bytes(), lz77)
            self.assertRegex(
                self.call(tool, "-o", "p.tsv.gz", source).stderr,
                b"--format tsv\n.*not compressed.*\n.*the parse is written as lz77\n",
            )

    def test_a_collection_that_is_reversed_as_one_text(self):
        for fasta, triples in itertools.product((b">\nAAC\n", b">\nAC\n>\nAG"), (0, 1)):
            index = self.build(self.write("a.fa", fasta))
            tsv = self.output("convert", *["--triples"] * triples, index)
            self.warned("give --collection", "decode", "--reverse", stdin=tsv)
            self.warned(None, "decode", "--reverse", "--collection", stdin=tsv)
        for text in (EXAMPLE, b"ab\nab\nc\n"):
            tsv = self.output("convert", self.build_text(text))
            self.assertEqual(self.warned(None, "decode", "--reverse", stdin=tsv), text[::-1])

    def test_wide_symbols_are_reversed_whole(self):
        tsv = b"0\t258\t0\n1\t772\t0\n2\t1\t1\n"
        self.assertEqual(self.output("decode", "--reverse", stdin=tsv), b"\4\3\4\3\2\1")

    def test_options_that_a_shard_does_not_use(self):
        shard = ["convert", "--shard=1/2", self.build_text(EXAMPLE)]
        self.warned("give --format to r2z-merge", *shard, "--format=u64")
        self.assertIn(b"a shard runs on one thread", self.call(*shard, "--threads=2").stderr)

    def test_a_tsv_that_is_cut_inside_a_line(self):
        self.assertEqual(self.warned("cut short", "decode", stdin=b"0\t97\t0\n1\t0\t2"), b"aaa")

    def test_every_format_decodes_from_a_pipe(self):
        inputs = (
            ([FMD], lines_of("dna.txt"), NEWLINE),
            ([SAMPLES / "bigbwt/text.txt.bwt"], [(SAMPLES / "inputs/text.txt").read_bytes()], None),
            (["--from", "bwt", self.write("empty", b"$")], [b""], None),
        )
        for (arguments, strings, marker), form, triples in itertools.product(
            inputs, FORMATS, ([], ["--triples"])
        ):
            parse = self.output("convert", "--format", form, *triples, self.build(*arguments))
            options = ["--format", form, *triples, *["--collection"] * (marker is not None)]
            if form == "lz77":
                options = []
            self.assertEqual(
                list(self.output("decode", *options, "-", stdin=parse)),
                spell(strings, marker, True),
            )
            self.assertEqual(
                list(self.output("decode", "--reverse", *options, "-", stdin=parse)),
                spell(strings, marker),
            )

    def test_tsv_is_recognised_as_people_save_it(self):
        for triples in ([], ["--triples"]):
            tsv = self.output("convert", *triples, self.build_text(EXAMPLE))
            saved = (
                ("position\tsource\tlength\n" + tsv.decode())
                .replace("\t", ";")
                .replace("\n", "\r\n")
            )
            for data in (tsv, gzip.compress(tsv), saved.encode("utf-16")):
                self.assertEqual(self.output("decode", "-", stdin=data), EXAMPLE)

    def test_integer_symbols_decode_to_their_width(self):
        for bits in (16, 32):
            self.output(
                "convert",
                "-o",
                "parse",
                self.build("--forward", SAMPLES / f"grlbwt/ints{bits}.rl_bwt"),
            )
            self.assertEqual(
                self.output("decode", "parse"), (SAMPLES / f"inputs/ints.u{bits}").read_bytes()
            )
        self.assertEqual(len(self.output("decode", "--width", "8", "parse")), 8 * 3006)
        self.refused("do not fit --width 2", "decode", "--width", "2", "parse", naming="parse")

    def test_values_that_do_not_fit(self):
        self.build(self.write("a.runs", b"%d 3\n0 1\n" % 2**40))
        for options in (["u32"], ["u40"], ["u64", "--triples"]):
            self.refused(
                "41 bits do not fit",
                "convert",
                "-o",
                "out",
                "--format",
                *options,
                "index",
                naming="index",
            )
        self.refused(
            "4294967297 symbols do not fit u32",
            "convert",
            "--format",
            "u32",
            SAMPLES / "../files/long-run.r2z",
        )

    def test_parses_that_cannot_be_decoded(self):
        for data, options, cause in (
            (b"0\t97\t0\n1\t1\t1\n", [], "phrase 2 copies"),
            (b"0\t97\t0\n2\t0\t1\n", [], "line 2"),
            (b"0\t97\t0\n1\t0\n", [], "line 2"),
            (struct.pack("<II", 97, 0), [], "--format"),
            (struct.pack("<III", 97, 0, 0), ["--format", "u32"], "cut short"),
            (b"0\t97\t0\n1\t0\t%d\n" % (2**64 - 1), [], "2\\^48"),
        ):
            self.refused(
                cause, "decode", "-o", "out", *options, self.write("parse", data), naming="parse"
            )


class Shards(CommandTest):
    def parts(self, shards, *options, index="index", prefix="part"):
        names = [f"{prefix}{shard}" for shard in range(1, shards + 1)]
        for shard, name in enumerate(names, 1):
            self.output("convert", "--shard", f"{shard}/{shards}", *options, "-o", name, index)
        return names

    def test_a_merge_equals_one_thread(self):
        inputs = (
            [FMD],
            ["--forward", FMD],
            ["--from", "text", self.write("run", b"a" * 5000)],
            ["--from", "text", "--forward", self.write("short", b"ab")],
        )
        cases = itertools.product(inputs, (1, 3, 8), ([], ["--triples"]))
        for arguments, shards, triples in thinned(cases):
            self.build("--splits", "8", *arguments)
            parts = self.parts(shards, *triples)[::-1]
            for form in FORMATS:
                self.assertEqual(
                    self.output("merge", "--format", form, *parts),
                    self.output("convert", "--threads", "1", "--format", form, *triples, "index"),
                )

    def test_a_shard_of_a_huge_index_checks_only_its_own_splits(self):
        text = random.Random(1).randbytes(40000)
        self.build_text(text, "--splits", "2")
        sections = spec_reader.read_sections(Path("index").read_bytes())
        figures, splits = sections["figures"][1], sections["splits"][1]
        sections["figures"] = (1, figures[:40] + struct.pack("<Q", 4096) + figures[48:])
        sections["splits"] = (1, splits + splits[24:] * 4094)
        for name in ("open-close", "times"):
            sections[f"{name}.4095"] = sections[f"{name}.1"]
            for split in range(1, 4095):
                sections[f"{name}.{split}"] = (1, len(sections[f"{name}.4095"][1]))
        spec_reader.write_sparse("huge", sections)
        self.assertGreater(Path("huge").stat().st_size, 2**30)
        for shard, like in (("1/4096", "1/2"), ("4096/4096", "2/2")):
            self.assertEqual(
                self.output("convert", "--shard", shard, "huge")[64:-16],
                self.output("convert", "--shard", like, "index")[64:-16],
            )
        for options in (["--shard", "7/4096"], ["--count"]):
            result = self.call("convert", "-o", "out", *options, "huge")
            self.assertRegex(result.stderr, b"section open-close.\\d+ fails its checksum")
            self.assertFalse(result.returncode == 0 or Path("out").exists())

    def test_a_merge_of_induced_shards_equals_the_whole(self):
        for arguments, shards in (
            ([FMD], 2),
            (["--forward", "--sections=links", FMD], 7),
            (["--from=text", "--sections=links", self.write("run", b"a" * 5000)], 3),
            (["--from=text", "--sections=links", self.write("short", b"ab")], 5),
            (["--from=text", self.write("empty", b"")], 2),
        ):
            self.build(*arguments)
            for triples in ([], ["--triples"]):
                self.assertEqual(
                    self.output("merge", "--format=lz77", *self.parts(shards, *triples)),
                    self.output("convert", "--format=lz77", *triples, "index"),
                )

    def test_wrong_parts_are_refused_by_name(self):
        self.build("--splits", "3", FMD)
        one, two, three = self.parts(3)
        self.refused("part 2/3 .*missing", "merge", "-o", "out", one, three)
        self.refused("part3: part 3/3 is repeated", "merge", "-o", "out", one, two, three, three)
        other = self.build("--splits", "3", SAMPLES / "ropebwt3/dna.rlo.fmd", index="other")
        for shards, options, index, cause in (
            (3, [], other, "index"),
            (2, [], "index", "number"),
            (3, ["--triples"], "index", "choice"),
            (3, ["--engine", "paper"], "index", "engine"),
        ):
            foreign = self.parts(shards, *options, index=index, prefix="foreign")[1]
            self.refused(
                f"foreign2: a foreign part: its {cause}", "merge", "-o", "out", one, foreign, three
            )
        self.refused(
            "cut: damaged", "merge", one, two, self.write("cut", Path(three).read_bytes()[:-9])
        )
        self.refused("index: not an r2z shard part", "merge", one, two, "index")
        self.refused("part1: not an r2z parse, but", "decode", one)
        self.refused(
            "--splits 4", "convert", "--shard", "1/4", "-o", "out", "index", naming="index"
        )


class Sections(CommandTest):
    def names(self, index="index"):
        return [
            each["name"] for each in json.loads(self.output("dump", "--json", index))["sections"]
        ]

    def test_the_default_index_is_the_papers_and_optional_sections(self):
        for arguments in ([FMD], ["--forward", FMD]):
            paper = spec_reader.read_sections(
                self.output("build", "--sections", "paper", "-o-", *arguments)
            )
            every = spec_reader.read_sections(self.output("build", "-o-", *arguments))
            self.assertEqual({name: each for name, each in every.items() if each[0] == 1}, paper)
            links = spec_reader.read_sections(
                self.output("build", "--sections", "links", "-o-", *arguments)
            )
            self.assertEqual(links["links"], every["links"])
            self.assertEqual(links["runs"][0], 1)  # so a reader without links refuses it

    def test_each_index_has_its_default_engine(self):
        for options, engine in (
            ([], "induction"),
            (["--sections", "links"], "induction"),
            (["--sections", "paper"], "move"),
            (["--splits", "2"], "move"),
        ):
            self.build(*options, FMD)
            self.assertEqual(
                self.output("convert", "index"), self.output("convert", "--engine", engine, "index")
            )
        self.assertNotEqual(
            self.output("convert", "index"), self.output("convert", "--engine=induction", "index")
        )

    def test_missing_sections_are_named_with_the_remedy(self):
        runs = self.output("dump", "--runs", self.build("--sections", "paper", FMD))
        self.refused("no links.*--sections all", "convert", "--engine", "induction", "index")
        self.refused("--sections all", "dump", "--section", "links", "index", status=2)
        self.assertEqual(self.output("dump", "--runs", self.build("--sections=links", FMD)), runs)
        for engine in ("move", "paper"):
            self.refused("only links.*--sections all", "convert", "--engine", engine, "index")
        self.refused("--sections all", "dump", "--section", "moves", "index", status=2)
        self.refused(
            "--sections all", "build", "-oa", "--sections=links", "--splits=2", FMD, status=2
        )


class Reports(CommandTest):
    def test_count_and_stats(self):
        self.build_text(EXAMPLE)
        self.assertEqual(self.output("convert", "--count", "index"), b"6\n")
        self.output("convert", "--stats", "--json", "-o", "stats", "index")
        self.assertEqual(
            json.loads(Path("stats").read_text()),
            {
                "n": 15,
                "r": 6,
                "z": 6,
                "n_per_z": 2.5,
                "r_per_z": 1.0,
                "literals": 3,
                "longest": 4,
                "direction": "as given",
                "delta": 3.0,
                "delta_k": 1,
                "longest_repeat": 4,
                "histogram": [
                    {"min": 1, "max": 1, "count": 3},
                    {"min": 2, "max": 3, "count": 1},
                    {"min": 4, "max": 7, "count": 2},
                ],
            },
        )
        self.assertRegex(
            self.output("convert", "--stats", "index"),
            rb"(?s)z +6\n.* 1 +3 #{40}\n.* 4-7 +2 #{27}\n",
        )
        self.assertEqual(json.loads(self.output("convert", "--json", self.build_text(b"")))["z"], 0)

    def test_growth(self):
        self.build(self.write("a.fa", b">\nAAAC\n>\n>\nAAAC\n"))
        self.assertEqual(
            self.output("convert", "--growth", "index"),
            b"string\tlength\tphrases\ttotal\n0\t4\t4\t4\n1\t0\t1\t5\n2\t4\t2\t7\n",
        )
        self.refused(
            "needs a collection", "convert", "--growth", self.build_text(b"a"), naming="index"
        )

    def test_dump(self):
        self.build("--splits", "3", FMD)
        dump = json.loads(self.output("dump", "--json", "--verify", "index"))
        self.assertEqual(
            [dump[key] for key in ("n", "r", "sigma", "strings", "splits", "direction")],
            [21928, 2160, 6, 12, 3, "reversed"],
        )
        self.assertEqual(sum(row["count"] for row in dump["run_lengths"]), 2160)
        text = self.output("dump", "-", stdin=Path("index").read_bytes()).decode()
        for section in dump["sections"]:
            self.assertRegex(
                text,
                "{name} +{offset} +{size} .*{checksum}".format(**section),
            )
            self.assertRegex(
                self.output("dump", "--section", section["name"], "index"), rb"\A[\d\t\n]*\Z"
            )
        self.assertEqual(
            self.output("dump", "--section", "symbols", "index").split(),
            b"10 65 67 71 84 78".split(),
        )
        self.refused(
            "its sections are figures, symbols", "dump", "--section", "x", "index", status=2
        )

    def test_the_direction_is_said(self):
        self.write("a.bwt", b"annb$aa")
        self.assertRegex(
            self.call("build", "-o", "index", "a.bwt").stderr, b"reversed text; --forward"
        )
        self.assertRegex(
            self.call("convert", "-o", "parse", "index").stderr,
            rb"n 7, r 5, z 4, direction reversed, [\d.]+ s\n",
        )
        self.assertIn(b"--reverse", self.call("decode", "parse").stderr)
        self.assertNotIn(
            b"reversed", self.call("build", "--forward", "-o", "index", "a.bwt").stderr
        )
        self.assertRegex(self.output("dump", "index"), b"direction +forward")
        self.refused(
            "cannot run on a forward index", "convert", "--engine", "paper", "index", naming="index"
        )


main()
