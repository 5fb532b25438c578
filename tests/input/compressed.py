"""gzip, BGZF, xz, bzip2 and zstd: whole, in several members, padded, cut and damaged."""

import bz2
import gzip
import lzma
import random
import struct
import subprocess
import zlib
from pathlib import Path

from commands import SAMPLES, CommandTest, main, noise

FASTA = (SAMPLES / "inputs/dna.fa").read_bytes()


def zstd(data, *options):
    command = ["zstd", "-q", *options]
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout


def bgzf_block(data):
    deflated = zlib.compress(data)[2:-4]
    header = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\2\0" + struct.pack("<H", len(deflated) + 25)
    return header + deflated + struct.pack("<II", zlib.crc32(data), len(data))


PACKERS = [
    ("gzip", ".gz", gzip.compress),
    ("xz", ".xz", lambda data: lzma.compress(data, preset=0)),
    ("bzip2", ".bz2", bz2.compress),
    ("zstd", ".ZST", zstd),
]


class Compressed(CommandTest):
    def index_of(self, *arguments, **options):
        return self.warned(None, "build", "-o", "-", *arguments, **options)

    def test_members_and_padding_change_nothing(self):
        expected = self.index_of(stdin=FASTA)
        thirds = (FASTA[:5], b"", FASTA[5:])
        files = [b"".join(map(pack, thirds)) + b"\0" * 512 for _, _, pack in PACKERS]
        files += [
            gzip.compress(FASTA[:9]) + zstd(FASTA[9:99]) + bz2.compress(FASTA[99:]),
            b"\0\0\0\0".join(map(PACKERS[1][2], thirds)),
            struct.pack("<III", 0x184D2A50, 4, 0) + zstd(FASTA, "--long=28"),
            b"".join(map(bgzf_block, (*thirds, b""))),
        ]
        for data in files:
            self.assertEqual(self.index_of(stdin=data), expected)

    def test_a_file_of_many_buffers(self):
        name = random.Random(1).randbytes(300000).hex().encode()
        for _, _, pack in PACKERS:
            self.assertEqual(self.text_of(stdin=pack(b">\nA\n>%b\nC\n" % name)), b"A\nC\n")

    def test_files_that_are_unpacked_ahead(self):
        def record(number, size):
            return b">%d %b\nGATTAC%b\n" % (number, noise(size).hex().encode(), b"A" * number)

        # The sizes lie around that of a chunk, and below that which is worth a thread.
        sizes = 40000, 2**21 - 6, 9, 2**21 + 70000, 50000
        records = [record(number, size) for number, size in enumerate(sizes)]
        self.assertEqual(len(records[1]), 2**22)
        paths = [self.write(f"{i}.fa.gz", gzip.compress(it, 1)) for i, it in enumerate(records)]
        self.write(paths[4], zstd(records[4]))
        expected = self.index_of("--threads=1", *paths)
        for threads in 2, 3, 9:
            self.assertEqual(self.index_of(f"--threads={threads}", *paths), expected)
        as_text = "--threads=2", "--from=text", paths[0], paths[4]
        self.assertEqual(self.text_of(*as_text), records[0] + records[4])

        self.write("open.fa.gz", bgzf_block(records[0][:50000]) + bgzf_block(records[0][50000:]))
        self.refused("open.fa.gz.*BGZF", "build", "--threads=2", "-o", "-", paths[2], "open.fa.gz")
        # The first file that is wrong is the one named, whichever is found first.
        self.write(paths[3], Path(paths[3]).read_bytes()[:-9])
        self.write(paths[4], Path(paths[4]).read_bytes()[:-9])
        self.refused("3.fa.gz: damaged gzip.*cut short", "build", "--threads=9", "-o", "-", *paths)
        self.write(paths[2], b">a\nA>C\n")
        self.refused("2.fa.gz: line 2", "build", "--threads=9", "-o", "-", *paths)

    def test_bwts_pairs_and_parses(self):
        names = ["ropebwt3/dna.fwd.fmd", "bigbwt/dna.fa.bwt", "grlbwt/dna.syms", "grlbwt/dna.len"]
        for _, suffix, pack in PACKERS:
            Path(suffix).mkdir()
            stored = [f"{suffix}/{Path(name).name}{suffix.lower()}" for name in names]
            for name, path in zip(names, stored):
                self.write(path, pack((SAMPLES / name).read_bytes()))
            for name, path in zip(names[:3], stored):
                self.assertEqual(self.index_of(path), self.index_of(SAMPLES / name))
            for form in ("tsv", "lz77", "u40"):
                parse = pack(self.output("convert", "--format", form, self.build_text(b"abab")))
                self.assertEqual(self.output("decode", "--format", form, stdin=parse), b"abab")

    def test_cut_damaged_and_added_to(self):
        for name, suffix, pack in PACKERS:
            data = pack(FASTA)
            flipped = data[:-3] + bytes([data[-3] ^ 0x10]) + data[-2:]
            for bad, cause in (
                (data[: len(data) // 2], "cut short"),
                (data[:-1], "cut short"),
                (data + data[:2], "cut short"),
                (flipped, ""),
                (data + b"more", "trailing bytes"),
                (data + b"\0\0\0\0more", "trailing bytes"),
            ):
                path = self.write("bad.fa" + suffix, bad)
                self.refused_input(f"damaged {name} data: .*{cause}", path)
        hole = gzip.compress(b">\nA") + bytes(99) + gzip.compress(b"C")
        self.refused_input("trailing bytes", self.write("hole.fa.gz", hole))

    def test_only_a_checksum_shows_damage_to_the_contents(self):
        # So short a text is stored as it is, and one bit turns its C into a G.
        plain, checked = (zstd(b">a\nAC\n", option) for option in ("--no-check", "--check"))
        self.assertEqual(self.text_of(stdin=plain.replace(b"AC\n", b"AG\n")), b"AG\n")
        self.refused_input("damaged", self.write("a.fa.zst", checked.replace(b"AC\n", b"AG\n")))

    def test_bgzf_without_its_end_block(self):
        self.build(self.write("a.fa", b">a\nAC\n"))
        self.write("a.bwt", b"a$"), self.write("a.heads", b"a\0")
        for data, *arguments in (
            (b">a\nAC\n", "build", "-onew", "cut"),
            (b"a$", "build", "-onew", "--from=bwt", "cut"),
            (b"a$", "build", "-onew", "--from=text", "cut"),
            (b"\1\0\0\0\0" * 2, "build", "-onew", "--lengths=cut", "a.heads"),
            (b"a.fa\n", "build", "-onew", "--list", "cut"),
            (b"a\n", "build", "-onew", "--names", "cut", "a.bwt"),
            (b"a\n", "extract", "-r", "cut", "index"),
            (b"a\n", "extract", "--select", "cut", "index"),
            (b"0\t97\t0\n", "decode", "cut"),
            (struct.pack("<II", 97, 0), "decode", "--format=u32", "cut"),
        ):
            for rest in (b"", gzip.compress(b"")):
                self.write("cut", bgzf_block(data) + rest)
                self.refused("cut: .*cut short.*BGZF", *arguments)

    def test_a_text_is_unpacked_once(self):
        for _, _, pack in PACKERS:
            packed = pack(b"abab")
            self.assertEqual(self.text_of("--from", "text", stdin=packed), b"abab")
            self.assertEqual(self.text_of("--from", "text", stdin=pack(packed)), packed)

    def test_a_compressed_index_is_named(self):
        index = self.index_of(stdin=b">\nA\n")
        for name, _, pack in PACKERS:
            cause = f"not an r2z index, but compressed with {name}"
            self.refused(cause, "convert", self.write("packed", pack(index)), naming="packed")
            self.refused(cause, "dump", stdin=pack(index))


main()
