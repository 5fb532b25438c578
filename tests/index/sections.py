"""The choices of sections, and the engines that each serves."""

import json

import spec_reader
from commands import SAMPLES, CommandTest, main

FMD = SAMPLES / "ropebwt3/dna.fwd.fmd"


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
        self.refused("no links.*with: r2z-build", "convert", "--engine", "induction", "index")
        self.refused("with: r2z-build", "dump", "--section", "links", "index", status=2)
        self.assertEqual(self.output("dump", "--runs", self.build("--sections=links", FMD)), runs)
        for engine in ("move", "paper"):
            self.refused("only links.*with: r2z-build", "convert", "--engine", engine, "index")
        self.refused("with: r2z-build", "dump", "--section", "moves", "index", status=2)
        self.refused(
            "ask for all the sections",
            "build",
            "-oa",
            "--sections=links",
            "--splits=2",
            FMD,
            status=2,
        )


main()
