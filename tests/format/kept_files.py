"""The files under tests/files keep their meaning, and spec/ describes them."""

import itertools
import os
import re
import struct
from pathlib import Path

import spec_reader
from commands import ROOT, CommandTest, main

FILES = ROOT / "tests/files"
GOOD = sorted(FILES.glob("good-*.r2z"))
LINKED = [FILES / f"good-{name}.r2z" for name in ("names", "links", "links-forward")]


def links_by_definition(index):
    bwt, (positions, suffixes) = index.bwt(), index.invert()
    time_of = {position: time for time, position in enumerate(positions)}
    heads = sorted(
        time_of[at]
        for at, symbol in enumerate(bwt)
        if at == 0 or symbol != bwt[at - 1] or symbol == index.marker
    )
    if index.direction == 1:
        ranges = [range(head, after) for head, after in zip(heads, [*heads[1:], index.n])]
    else:
        ranges = [range(before + 1, head + 1) for before, head in zip([-1, *heads], heads)]
    lists = [], []
    for times in ranges:
        pairs = [(positions[time], (positions[time] - 1) % index.n) for time in times]
        (shift,) = {time_of[before] - time_of[at] for at, before in pairs}
        lcp = min(len(os.path.commonprefix([suffixes[at] for at in pair])) for pair in pairs)
        other, end = sorted((times.stop, times.stop + shift))
        lists[shift > 0].append((end, other, len(times), lcp))
    return [sorted(links, reverse=True) for links in lists]


class KeptFiles(CommandTest):
    def test_good_indexes_give_the_same_phrases(self):
        self.assertGreaterEqual(len(GOOD), 7)
        for path in GOOD:
            expected = path.with_suffix(".tsv").read_bytes()
            index = spec_reader.Index(path.read_bytes())
            marker = index.values[index.marker] if index.collection else None
            self.check_parse(expected, index.text(), marker)
            for threads in ("1", "4"):
                self.assertEqual(self.output("convert", "--threads", threads, path), expected, path)
            self.output("dump", "--verify", path)

    def test_good_indexes_keep_their_names(self):
        for path in (FILES / "good-names.r2z", FILES / "good-links-forward.r2z"):
            for group, labels in (
                ("name", b"ann#1#chr1 ann#1#chr2 2 bob#1#chr1 empty"),
                ("file", b"ann.fa bob.fq"),
            ):
                table = self.output("convert", "--growth-by", group, path)
                self.assertEqual(table.split()[4::4], labels.split())
        self.assertEqual(
            self.output("extract", FILES / "good-names.r2z", "bob#1#chr1:8-11"),
            b">bob#1#chr1:8-11\nGATC\n",
        )

    def test_good_parses_and_parts(self):
        self.assertEqual(self.output("decode", FILES / "good-example.lz77"), b"ababaababbbbbc")
        self.assertEqual(
            self.output("decode", "--reverse", FILES / "good-triples.lz77"), b"GATT\nAC\n"
        )
        self.assertEqual(
            self.output("merge", *FILES.glob("good-example-*.part")),
            (FILES / "good-example.tsv").read_bytes(),
        )

    def test_both_strands(self):
        index, text = FILES / "strands.r2z", b"GATTACAGGR\n\nYCCTGTAATCGATT\n"
        self.output("dump", "--verify", index)
        self.assertEqual(self.output("convert", index), (FILES / "strands.tsv").read_bytes())
        self.assertEqual(self.output("extract", index), (FILES / "strands.fa").read_bytes())
        for name in ("strands.tsv", "strands.lz77"):
            self.assertEqual(self.output("decode", FILES / name), text)

    def test_bad_and_unsupported_files(self):
        paths = [*FILES.glob("bad-*"), *FILES.glob("unsupported-*")]
        self.assertGreaterEqual(len(paths), 15)
        for path in paths:
            cause = (
                "needs a newer r2z"
                if path.name.startswith("unsupported")
                else "not an r2z"
                if "magic" in path.name
                else "damaged"
            )
            command = {".r2z": ("dump", "--verify"), ".lz77": ("decode",), ".part": ("merge",)}[
                path.suffix
            ]
            self.refused(cause, *command, path, naming=path)

    def test_a_failed_checksum_is_told_before_the_false_contents(self):
        """The conversion meets them while a second thread still checks a large first section."""
        sections = spec_reader.read_sections((FILES / "good-links.r2z").read_bytes())
        data = bytearray(spec_reader.write_sections({"large": (0, bytes(1 << 25)), **sections}))
        links = sections["links"][1]
        start = data.rindex(links) + 40
        data[start:start + len(links) - 40] = bytes(len(links) - 40)
        self.refused("section links .*checksum", "convert", "--count", self.write("index", data))


class Specification(CommandTest):
    def test_each_section_holds_what_it_says(self):
        for path in GOOD:
            index = spec_reader.Index(path.read_bytes())
            if index.rows == 0:
                continue
            places, rows, bits = list(index.walk()), index.rows, index.n.bit_length()

            def numbers(name, count, width):
                return spec_reader.unpack(index.sections[name], count, width)

            self.assertEqual(
                numbers(
                    "checkpoints",
                    len(places[:: index.interval]),
                    (rows - 1).bit_length() + index.offset_bits,
                ),
                [row << index.offset_bits | offset for row, offset in places[:: index.interval]],
            )
            for split, (time, *place) in enumerate(
                struct.iter_unpack("<QQQ", index.sections["splits"])
            ):
                self.assertEqual(tuple(place), places[time])
                sides = [(0, 0)] * 2 * rows
                walked = [(places[-1], 0)] * (index.direction == 1) + list(
                    zip(places[:time], itertools.count(1))
                )
                for (row, offset), stamp in walked:
                    for side, reach in enumerate((index.moves[row][1] - offset, offset + 1)):
                        sides[2 * row + side] = max(sides[2 * row + side], (reach, stamp))
                width = next(width for width in (16, 32, 64) if index.offset_bits <= width)
                stored = zip(
                    numbers(f"open-close.{split}", 2 * rows, width),
                    numbers(f"times.{split}", 2 * rows, bits),
                )
                self.assertEqual(list(stored), sides if split > 0 else [(0, 0)] * 2 * rows)
            if index.direction == 1:
                order = sorted(range(rows), key=lambda row: index.moves[row][2:])
                self.assertEqual(numbers("l-order", rows, (rows - 1).bit_length()), order)
                self.assertEqual(
                    numbers("l-rank", rows, (rows - 1).bit_length()),
                    [order.index(row) for row in range(rows)],
                )
                continue
            order = sorted(range(rows), key=lambda row: index.moves[row][0])
            for name, sequence in (("l-starts", range(rows)), ("f-starts", order)):
                self.assertEqual(
                    spec_reader.read_sorted(index.sections[name], rows, index.n),
                    [0, *itertools.accumulate(index.moves[row][1] for row in sequence)][:-1],
                )
            self.assertEqual(
                spec_reader.read_sorted(index.sections["f-order"], rows, index.sigma * rows),
                [index.moves[row][0] * rows + row for row in order],
            )
            first_time = {row: time for time, (row, _) in reversed(list(enumerate(places)))}
            earliest = [first_time[row] for row in order]
            self.assertEqual(numbers("earliest", rows, bits), earliest)
            groups = rows // 256
            minima = [min(earliest[16 * i:16 * i + 16]) for i in range(rows // 16)]
            minima += [
                min(earliest[256 * i:256 * min(i + 2**level, groups)])
                for level in range(groups.bit_length())
                for i in range(groups)
            ]
            self.assertEqual(numbers("minima", len(minima), bits), minima)

    def test_the_links_and_strings_hold_what_they_say(self):
        for path in LINKED:
            index = spec_reader.Index(path.read_bytes())
            sections, symbols, bits = index.sections, index.symbols(), index.n.bit_length()
            self.assertEqual(
                spec_reader.read_links(sections["links"], index.n), (*links_by_definition(index), 0)
            )
            firsts = sorted((symbols.index(symbol), symbol) for symbol in range(index.sigma))
            self.assertEqual(
                spec_reader.unpack(sections["first-symbols"], 2 * index.sigma, bits),
                list(itertools.chain(*firsts)),
            )
            if index.collection:
                self.assertEqual(
                    spec_reader.unpack(sections["string-ends"], index.strings, bits),
                    [time for time, symbol in enumerate(symbols) if symbol == index.marker],
                )
                self.assertEqual(
                    spec_reader.read_texts(sections["names"]),
                    [b"ann#1#chr1", b"ann#1#chr2", b"", b"bob#1#chr1", b"empty"],
                )
                self.assertEqual(
                    spec_reader.read_texts(sections["files"]), [b"3", b"ann.fa", b"2", b"bob.fq"]
                )

    def test_only_the_links_and_strings_are_optional(self):
        optional = {"first-symbols", "links", "string-ends", "names", "files"}
        for path in LINKED:
            sections = spec_reader.read_sections(path.read_bytes())
            self.assertEqual("runs" in sections, "links" in path.name)
            for name, (flags, _) in sections.items():
                self.assertEqual(flags, name not in optional, name)

    def test_both_strands_are_marked_as_it_says(self):
        original = (FILES / "strands.r2z").read_bytes()
        sections = spec_reader.read_sections(original)
        self.assertEqual(sections["strands"], (1, struct.pack("<Q", 2)))
        self.assertEqual(spec_reader.read_texts(sections["names"][1]), [b"a", b"empty", b"b"])
        self.assertEqual(
            bytes(spec_reader.Index(original).text()).split(b"\n")[:4],
            [b"GATTACAGGR", b"YCCTGTAATC", b"", b""],
        )
        three = {**sections, "strands": (1, struct.pack("<Q", 3))}
        self.refused("damaged", "dump", self.write("index", spec_reader.write_sections(three)))
        parse = (FILES / "strands.lz77").read_bytes()
        self.assertEqual(parse[36], 1)
        self.assertIn(bytes([10 + 1, 2 * 0 + 1]), parse[64:-40])

    def test_strands_that_are_no_pairs_are_false(self):
        self.write("a.fa", b">a\nGATTACA\n>b\nTGTAACT\n")
        sections = spec_reader.read_sections(self.output("build", "-o-", "a.fa"))
        del sections["names"], sections["files"]
        self.write("index", spec_reader.write_sections(sections))
        self.output("dump", "--verify", "index")
        sections["strands"] = 1, struct.pack("<Q", 2)
        self.write("index", spec_reader.write_sections(sections))
        self.refused("damaged: section strands has false contents$", "dump", "--verify", "index")

    def test_a_kept_file_holds_a_trie(self):
        index = spec_reader.Index((FILES / "good-trie.r2z").read_bytes())
        self.assertGreater(struct.unpack_from("<QQ", index.sections["f-order"])[1], 0)

    def test_the_hex_dumps_are_what_the_tools_write(self):
        self.build("--sections", "paper", FILES / "example.bwt")
        self.output("convert", "-o", "parse", "index")
        for page, name in (("index-format.md", "index"), ("parse-format.md", "parse")):
            expected = Path(name).read_bytes()
            dumped = bytearray(len(expected))
            for offset, digits in re.findall(
                r"^([0-9a-f]{4})  ((?:[0-9a-f]{2} )*[0-9a-f]{2})\b",
                (ROOT / "spec" / page).read_text(),
                re.M,
            ):
                row = bytes.fromhex(digits)
                dumped[int(offset, 16):int(offset, 16) + len(row)] = row
            self.assertEqual(dumped.hex(), expected.hex())

    def test_a_file_written_from_the_specification(self):
        original = (FILES / "good-example.r2z").read_bytes()
        sections = spec_reader.read_sections(original)
        self.assertEqual(spec_reader.write_sections(sections), original)
        self.write(
            "index",
            spec_reader.write_sections({"extra": (0, b"\1\2"), **dict(reversed(sections.items()))}),
        )
        self.assertEqual(self.output("convert", "index"), (FILES / "good-example.tsv").read_bytes())
        self.assertEqual(self.output("dump", "--verify", "--section", "extra", "index"), b"1\n2\n")


main()
