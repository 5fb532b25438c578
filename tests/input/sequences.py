"""FASTA and FASTQ, several inputs, and lists of them."""

import bz2
import gzip
import itertools
import lzma
import random
import re
import resource
import subprocess
import unittest
from pathlib import Path

from commands import NEWLINE, SAMPLES, SANITIZED, CommandTest, main, spell

FASTQ = b"@a\nACgt\n+\n@!~I\n@b\nGG\n+b\n+I\n@empty\n\n+\n\n@c\nTT\nA\n+\n>I\n@\n"
RECORD = b">\nAC"
READS = b"ACGT\nGG\n\nTTA\n"


class Fasta(CommandTest):
    def test_as_people_save_it(self):
        expected = spell([b"GATTACA", b"", b"GATTACA", b"NNAC", b""], NEWLINE)
        text = "\n;remark\n>a é\ngatt \nACA\n\n>empty\n>b>c\nGAT TACA\t\n>d\nnn\nac\n>last"
        for encoding, end in itertools.product(("utf-8", "utf-8-sig"), ("\n", "\r\n", "\r")):
            self.check_parse(
                self.parse(self.write("a.fa", text.replace("\n", end).encode(encoding))),
                expected,
                NEWLINE,
            )

    def test_errors_give_the_line(self):
        for data, cause in (
            (b"\nACGT\n", "line 2: not FASTA"),
            (b"@r\nAC\n+\nII\n", "line 1: .*FASTQ"),
            (b">a\nAC>b\nGT\n", "line 2: .*line break"),
            (b">a\n\nA\0C\n", "line 3: .*ASCII"),
            (b">a\nACGT\n@r1\nACGA\n+\nIIII\n", "line 3: .*FASTQ"),
            (b">a\n" + b"A" * 20 + b"\xc1" + b"A" * 20, "line 2: .*ASCII"),
        ):
            self.refused_input(cause, self.write("bad.fa", data))

    def test_remarks_and_gaps(self):
        self.write("a.fa", b"# first\n>a\nACGT\n# second batch\n>b\nAC-G.A*\n---\n-\n")
        self.assertEqual(self.text_of("a.fa"), b"ACGT\nAC-G.A*----\n")

    def test_position_numbers_are_dropped(self):
        for lines in (b"  1 gatt aca\n  8 gg", b"gatt aca  7\ngg\t9 ", b"1\tGATTACA 7\n8 GG 9"):
            self.assertEqual(self.text_of(self.write("a.fa", b">a\n" + lines)), b"GATTACAGG\n")

    def test_what_is_no_residue_is_refused(self):
        for symbol in ",;@[`{~/_?\"+=":
            line = b"acgtacgtacgtacgtz%ba\n" % symbol.encode()
            cause = f"line 3: .*`{re.escape(symbol)}`"
            self.refused_input(cause, self.write("bad.fa", b">a\nAC\n" + line))
        for line in (b"AC1GT", b"1ACGT", b"ACGT4", b"AC 2 GT", b"1 2 AC", b"AC 1 2", b"40", b"4 4"):
            self.refused_input("line 2: .*digits", self.write("bad.fa", b">a\n%b\n" % line))
        self.refused_input("line 3: .*grep", self.write("bad.fa", b">a\nAC\n--\n>b\nGT\n"))
        self.refused_input("line 2: .*digits", self.write("bad.fq", b"@a\nT012\n+\nIIII\n"))

    def test_a_number_where_a_long_line_is_split(self):
        for length in range(4093, 4098):
            start = b">a\n" + b"A" * length
            self.write("a.fa", start + b" 4096\n")
            self.assertEqual(self.text_of("a.fa"), b"A" * length + b"\n")
            for rest in (b"1", b" 1" + b"A" * 20, b" 1 " + b"A" * 20):
                self.refused_input("line 2: .*digits", self.write("bad.fa", start + rest))

    def test_a_sequence_on_the_line_of_its_name(self):
        titles = b"a GATTACA", b"a\tg", b"a,ACGT", b"a E. coli gatt ac ", b"p MKVLAAGIV*"
        for title in (*titles, b"a AC-GT", b"a " + b"ACGT" * 3000):
            for after in (b"", b"\n>c\nAC\n"):
                self.write("bad.fa", b">b\nAC\n>" + title + after)
                self.refused_input("line 3: .*empty.*next line", "bad.fa")
        titles = b"GATTACA", b"a no reads", b"a segment A", b"r 1:N:0:ATCACG", b"a UNMAPPED"
        for title in (*titles, b"a ---"):
            self.assertEqual(self.text_of(self.write("a.fa", b">%b\n" % title)), b"\n")
        self.assertEqual(self.text_of(self.write("a.fa", b">a GATTACA\nAC\n>b")), b"AC\n\n")

    def test_joined_files(self):
        for records in ((">a\nAC\n", ">b\r\nG\r\n"), ("@a\nAC\n+\nII\n", "@b\nG\n+\nI\n")):
            data = b"".join(record.encode("utf-8-sig") for record in records)
            self.assertEqual(self.text_of(stdin=data), b"AC\nG\n")

    def test_lines_of_every_length_across_buffers(self):
        seeded = random.Random(1)
        lengths = [*range(40), 4095, 4096, 4097, 300000]
        unit = bytes(seeded.choices(b"ACGTacgtNz", k=500))
        reads = [(unit * 600)[:length] for length in lengths]
        expected = b"\n".join(reads).upper() + b"\n"
        fasta = b"".join(b">%b\r\n%b\r\n" % (read, read) for read in reads)
        fastq = b"".join(b"@\n%b\n+\n%b\n" % (read, b"@" * len(read)) for read in reads)
        self.assertEqual(self.text_of(self.write("a.fa", fasta)), expected)
        self.assertEqual(self.text_of(self.write("a.fq", fastq)), expected)

    def test_lines_of_one_width(self):
        seeded = random.Random(2)
        lines = [bytes(seeded.choices(b"ACGTacgtN", k=60)) for _ in range(5000)]
        lines[7], lines[90], lines[91] = b"R" * 60, b"A" * 29, b"C" * 30
        lines[200] = b">" + b"A" * 59
        expected = b"%b\n%b\n" % (b"".join(lines[:200]).upper(), b"".join(lines[201:]).upper())
        for end, options in itertools.product((b"\n", b"\r\n", b"\r"), ([], ["--both-strands"])):
            data = end.join([b">a", *lines, b""])
            self.assertEqual(self.text_of(*options, self.write("a.fa", data)), expected)
            self.write("bad.fa", data + (b"E" * 60 if options else b"A" * 59 + b",") + end)
            self.refused_input("line 5002: .*`[E,]`", "bad.fa", *options)

    def test_a_line_end_that_a_buffer_splits(self):
        for length in range(2**18 - 7, 2**18 - 2):
            self.refused_input("line 3: ", self.write("a.fa", b">%b\r\nA\r\nA>" % (b"x" * length)))

    def test_detection(self):
        for name in ("a.ffn", "a.MFA", "a.fa.BGZ"):
            self.assertEqual(self.text_of(self.write(name, b">a\nA C\n")), b"AC\n")
        for name in ("a.fq", "a.FASTQ"):
            result = self.call("build", "-o-", self.write(name, FASTQ))
            self.assertIn(b"fastq, going by its name", result.stderr)
        for data in (b">a\nAC\n", b"\xef\xbb\xbf\r\n;x\r\n>a\r\nAC", b"@\nAC\n+\nII"):
            self.assertEqual(self.text_of(stdin=data), b"AC\n")
        for data in (b"> you wrote\nand so on, I say\n", b">a$b\n", b"@echo off\ncls\n"):
            self.refused_input("unclear", self.write("a.txt", data))
        self.assertEqual(self.text_of(self.write("a.bwt", b">$")), b">")


class Fastq(CommandTest):
    def test_as_people_save_it(self):
        for data in (FASTQ, FASTQ[:-1], FASTQ.replace(b"\n", b" \r\n") + b"\r\n"):
            self.assertEqual(self.text_of(self.write("a.fq", data)), READS)

    def test_qualities_on_more_lines_than_the_bases(self):
        for qualities in (b"II\nII", b"I\n@\n+\nI", b"@\n@II"):
            self.write("a.fq", b"@a\nACGT\n+\n%b\n@b\nGG\n+\nII\n" % qualities)
            self.assertEqual(self.text_of("a.fq"), b"ACGT\nGG\n")

    def test_errors_give_the_line(self):
        for data, cause in (
            (b"@a\nA\n+\nI\n--\n@b\nA\n+\nI\n", "line 5: .*grep"),
            (b"@a\nACGT\n+\nIII\n@\nA\n+\nI\n", "line 4: .*4 bases and 3 qualities"),
            (b"@a\nACGTACGT\n+\nIII\n@b\nA\n+\nI\n", "line 4: .*8 bases and 3 qualities"),
            (b">a\nAC\n", "line 1: this is FASTA.*--from"),
            (b"@a\nACGT\n+\nIIIII\n", "line 4: .*4 bases and 5 qualities"),
            (b"@a\nACGT\n@b\nAC\n+\nII\n", "line 3: .*no `\\+` line"),
            (b"@a\nA\n+\nI\nI\n", "line 5: not FASTQ"),
            (b"@a\nA\n+\nI\n>b\nA\n", "line 5: .*FASTA"),
            (b"@a\nA\n+\n\1\n", "line 4: .*ASCII"),
            (b"\n", "empty"),
        ):
            self.refused_input(cause, self.write("bad.fq", data))

    def test_every_cut_inside_a_record(self):
        record = b"@b\nGG\n+\nII"
        for size in range(1, len(record)):
            cut = self.write("cut.fq", b"@a\nA\n+\nI\n" + record[:size])
            self.refused_input("line [5-8]: .*cut short", cut)


class SeveralInputs(CommandTest):
    def test_sequences_in_order(self):
        names = [
            self.write("b.fa.gz", gzip.compress(b">a\nAC")),
            self.write("a.fq.xz", lzma.compress(FASTQ[:-1])),
            "-",
            self.write("c", bz2.compress(b">b\nTT\n>c")),
            self.write("d.fa.gz", gzip.compress(b">a\nAC")),
        ]
        text = self.text_of("--distinct-names", *names, stdin=b">d\nN")
        self.assertEqual(text, b"AC\n" + READS + b"N\nTT\n\nAC\n")

    def test_texts_are_joined(self):
        names = [self.write("a", b"ab"), self.write("b", b""), self.write("c", gzip.compress(b"c"))]
        self.assertEqual(
            self.output("build", "--from", "text", "-o-", *names),
            self.output("build", "--from", "text", "-o-", stdin=b"abc"),
        )

    def test_refusals(self):
        good, bwt = self.write("good.fa", b">a\nAC\n"), SAMPLES / "ropebwt3/dna.fwd.fmd"
        copy = self.write("copy.fmd", bwt.read_bytes())
        for inputs in ((bwt, copy), (good, bwt), ("--from", "fmd", bwt, copy)):
            self.refused("must be the only input", "build", "-o", "new", *inputs, status=2)
        self.refused("only once", "build", "-o", "new", "--list", "-", "-", status=2)
        self.refused_input("line 1: not FASTA", self.write("bad.fa", b"AC\n"), good)
        self.refused_input("cannot open", "absent.fa", "bad.fa")
        self.refused("same file", "build", "--force", "-o", good, "bad.fa", good)

    def test_indexes_that_together_pass_the_limit(self):
        for name, letter, n in ("a", 65, 2**47), ("c", 67, 2**46), ("g", 71, 2**46):
            runs = b"%d %d\n10 1\n" % (letter, n - 1)
            self.build("--from=runs", "--collection", "--sections=runs", index=name, stdin=runs)
        self.refused("g: .*limit of n < 2\\^48", "build", "-o", "new", "a", "c", "g", timeout=20)

    def test_a_list(self):
        names = ["a.fa", " é 😀,.fa", "#.fa", "t.fa"]
        for name, base in zip(names, b"ACGT"):
            self.write(name, b">\n%c" % base)
        text = "# genomes\n\n" + "\n".join(names[:3]) + '\n "t.fa" '
        for encoding, end in (("utf-8", "\n"), ("utf-8-sig", "\r\n")):
            data = text.replace("\n", end).encode(encoding)
            joined = self.text_of("--list", self.write("list", data))
            self.assertEqual(joined, b"A\nC\nG\nT\n")
        self.assertEqual(self.text_of("--list", "-", "#.fa", stdin=b"a.fa"), b"A\nG\n")
        self.refused("same file", "build", "--force", "-o", "list", "--list", "list")
        self.refused_input("line 2: b.fa: cannot open", self.write("list", b"a.fa\nb.fa"), "--list")
        self.refused_input("names no file", self.write("list", b"\n"), "--list")

    def test_more_files_than_descriptors(self):
        Path("list").write_text("".join(f"{self.write(f'{i}.fa', RECORD)}\n" for i in range(200)))

        def limit():
            resource.setrlimit(resource.RLIMIT_NOFILE, (32, 32))

        text = self.text_of("--list", "list", preexec_fn=limit)
        self.assertEqual(text, b"AC\n" * 200)


@unittest.skipIf(SANITIZED, "a sanitizer needs more address space than any limit leaves")
class Limits(CommandTest):
    def build_under(self, kind, limit, *arguments):
        def apply():
            resource.setrlimit(kind, (limit, limit))

        return self.call("build", "-q", "-o-", *arguments, preexec_fn=apply)

    def genome(self, seed, size):
        return b">%d\n%b\n" % (seed, bytes(random.Random(seed).choices(b"ACGT", k=size)))

    def test_more_threads_open_no_more_windows(self):
        """Each frame has a window of 1 GiB, and more gaps than are unpacked at a time."""

        def block(kind, size, data, is_last=False):
            return (size << 3 | kind << 1 | is_last).to_bytes(3, "little") + data

        names = []
        for seed in range(4):
            data = self.genome(seed, 50_000)
            blocks = block(0, len(data), data) + block(1, 2**17, b"N") * 40 + block(0, 0, b"", True)
            names.append(self.write(f"{seed}.fa.zst", b"\x28\xb5\x2f\xfd\x00\xa0" + blocks))
        for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            result = self.build_under(kind, 2 * 10**9, "--threads=4", *names)
            self.assertEqual(result.returncode, 0, result.stderr)
            self.assertEqual(result.stdout, self.output("build", "-o-", *names))

    def test_a_limit_on_the_resident_set(self):
        self.write("a.fa", self.genome(0, 2_000_000))
        result = self.build_under(resource.RLIMIT_RSS, 20 * 10**6, "a.fa")
        self.assertRegex(result.stderr, b"warning: .* may use 20 MB")

    def test_words_of_few_windows_take_less_than_their_size(self):
        size = 40_000_000
        for images in (("xy", "xx"), ("ab", "a"), ("ab", "ba"), ("AAC", "CA")):
            letters = sorted(set("".join(images)))
            words = {letter: letter.encode() for letter in letters}
            while len(words[letters[0]]) < size:
                words = {a: b"".join(map(words.get, image)) for a, image in zip(letters, images)}
            self.write("word", words[letters[0]][:size])
            command = "time -f%M r2z-build -q --from=text --threads=2 --sections=links -o- word"
            said = subprocess.run(command.split(), capture_output=True, check=True).stderr
            self.assertLess(1024 * int(said), size, images)


main()
