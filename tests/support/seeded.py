"""Seeded collections of DNA, and the files that hold them."""

import random

from commands import IUPAC, complement


def collection(seed):
    """Mutated parts of earlier strings from either strand, palindromes and empty strings."""
    seeded = random.Random(seed)
    letters = seeded.choice([b"AT", b"ACGT", b"ACGTN", b"A", IUPAC])
    strings = []
    for _ in range(seeded.randint(1, 6)):
        string = b""
        for _ in range(seeded.choice([0, 1, 3, 8])):
            old = seeded.choice([*strings, string])
            part = old[seeded.randrange(len(old) + 1):][:40]
            fresh = bytes(seeded.choices(letters, k=seeded.randint(1, 9)))
            string += seeded.choice(
                [part, complement(part), fresh, fresh + complement(fresh), fresh * 7]
            )
        strings.append(string)
    return [*strings, letters[:1]]


def is_dna(strings):
    """For upper-case IUPAC codes, by the manual's rule."""
    letters = set(b"".join(strings))
    return letters <= set(b"ACGTN") or len(letters & set(b"ACGT")) >= 3


def gappy(seed):
    """Tandem repeats with other letters in them, and copies of parts of those."""
    seeded = random.Random(seed)
    strings = []
    for _ in range(5):
        string = b""
        for _ in range(5):
            unit = bytes(seeded.choices(b"ACGTACNNR", k=seeded.randint(1, 9)))
            old = seeded.choice([*strings, string])
            part = old[seeded.randrange(len(old) + 1):][:seeded.randint(1, 150)]
            string += seeded.choice([unit, (unit * 40)[:seeded.randint(1, 99)], part, part * 3])
        strings.append(string)
    return strings


def fasta(strings):
    return b"".join(b">s%d\n%b\n" % each for each in enumerate(strings))


def rows_of(table):
    return [line.split(b"\t") for line in table.splitlines()]


def plain_bwt(strings):
    suffixes = sorted(
        (string[at:], number, string[at - 1] if at > 0 else ord("!"))
        for number, string in enumerate(strings)
        for at in range(len(string) + 1)
    )
    return bytes(before for _, _, before in suffixes)


def paired(strings):
    return [each for string in strings for each in (string, complement(string))]
