"""Shards, and their merge."""

import itertools
import random
import struct
from pathlib import Path

import spec_reader
from commands import ROOT, SAMPLES, CommandTest, main, thinned

FORMATS = ("tsv", "lz77", "u64", "u40", "u32")
FMD = SAMPLES / "ropebwt3/dna.fwd.fmd"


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

    def test_a_default_index_has_shards_by_the_move_engine(self):
        for arguments in [FMD], ["--from=text", self.write("empty", b"")]:
            self.build(*arguments)
            for triples in ([], ["--triples"]):
                self.assertEqual(
                    self.output("merge", "--format=lz77", *self.parts(2, *triples)),
                    self.output("convert", "--format=lz77", "--engine=move", *triples, "index"),
                )
        shard = "convert", "--shard=1/2", "-o", "out", "index"
        self.refused("induction has no shards", *shard, "--engine=induction", status=2)
        self.build("--sections=links", FMD)
        self.refused("a shard needs the paper's sections; add them", *shard)

    def test_stored_parts_by_induction_still_merge(self):
        kept = ROOT / "tests/files"
        parts = [kept / f"strands-induced-{shard}.part" for shard in (2, 1)]
        self.assertEqual(self.output("merge", *parts), (kept / "strands.tsv").read_bytes())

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
        self.refused("index: .*too few for 4.*--splits", "convert", "--shard=1/4", "-oout", "index")


main()
