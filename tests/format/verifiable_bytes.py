"""Stored indexes stay verifiable: each input still has the bytes that releases wrote for it.

`r2z-dump --verify` builds an index again from its runs, and compares the bytes. So a builder that
wrote other bytes, however true, would call every stored index damaged.

tests/files/released.tsv holds a checksum for each input, of its indexes with every choice of
sections in both directions. With the tools of a release 1.x on the PATH, `--print` makes it.
"""

import hashlib
import random
import subprocess
import sys

import spec_reader
from commands import ROOT, SAMPLES, CommandTest, main, thinned

FILES = {
    "ropebwt3": "dna.fwd.fmd dna.both.fmd dna.rlo.fmd long.both.fmd empty.fmd",
    "grlbwt": "text.rl_bwt ff.rl_bwt ints16.rl_bwt ints32.rl_bwt long.rl_bwt",
    "bigbwt": "text.txt.bwt dna.fa.bwt",
    "pfp-thresholds": "long.txt.bwt.heads",
    "inputs": "dna.fa",
}
CHOICES = ["--sections=all", "--sections=paper", "--sections=links", "--splits=7"]
OF_STRINGS = "string-ends", "names", "files"


def shapes():
    """The name, the format and the bytes of each."""
    seeded = random.Random(1)

    def draw(size, letters=b"ACGT"):
        return bytes(letters[int(seeded.random() * len(letters))] for _ in range(size))

    def fasta(strings):
        return b"".join(b">\n%b\n" % string for string in strings)

    genome = draw(5000)
    starts = [int(seeded.random() * 4970) for _ in range(3000)]
    yield "reads", "fasta", fasta(genome[at:at + 30] for at in starts)
    yield "equal strings", "fasta", fasta([genome[:1000]] * 300)
    yield "near copies", "fasta", fasta(genome[:at] + b"T" + genome[at + 1:] for at in starts[:40])
    yield "staircase", "text", b"".join(b"a" * k + b"b" for k in range(400))
    yield "suffixes", "text", b"".join(genome[at:2000] for at in range(0, 2000, 8))
    yield "tandem repeats", "text", b"".join(draw(k) * (3000 // k) for k in range(1, 40))
    yield "gaps", "text", b"".join(draw(500) + b"N" * at * 3 for at in starts[:20])
    yield "random bytes", "text", draw(30000, bytes(range(256)))
    yield "a power", "runs", b"97 %d\n0 1\n" % 2**45
    yield "a Fibonacci word", "runs", b"97 1\n98 10610209857723\n0 1\n97 17167680177564\n"


def inputs():
    """The name, the arguments and the standard input of each."""
    for folder, names in FILES.items():
        for name in names.split():
            yield f"{folder}/{name}", [f"{folder}/{name}"], b""
    for name, form, data in shapes():
        yield name, [f"--from={form}", "-"], data


def checksum(arguments, data):
    """The strings' sections are not built again, and a stored `paper` index may lack them."""
    digest = hashlib.sha256()
    is_huge = arguments[0] == "--from=runs"  # release 1.1 would walk it for the paper's sections
    for choice in CHOICES[::2] if is_huge else CHOICES:
        for direction in ([], ["--forward"]):
            command = ["r2z-build", "-q", "-o", "-", choice, *direction, *arguments]
            built = subprocess.run(command, input=data, cwd=SAMPLES, capture_output=True)
            index = built.stdout if built.returncode == 0 else sys.exit(built.stderr)
            if choice == "--sections=paper":
                sections = spec_reader.read_sections(index)
                index = b"".join(sections[name][1] for name in sections if name not in OF_STRINGS)
            digest.update(index)
    return digest.hexdigest()[:32]


class VerifiableBytes(CommandTest):
    def test_every_input(self):
        lines = (ROOT / "tests/files/released.tsv").read_text().splitlines()
        released = dict(line.split("\t") for line in lines)
        self.assertEqual(list(released), [name for name, _, _ in inputs()])
        for name, arguments, data in thinned(inputs()):
            self.assertEqual(checksum([*arguments, "--one-strand"], data), released[name], name)


if sys.argv[1:] == ["--print"]:
    for name, *source in inputs():
        print(name, checksum(*source), sep="\t")
else:
    main()
