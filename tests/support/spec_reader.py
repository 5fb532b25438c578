"""A reader and writer of index files that follows spec/index-format.md and nothing else."""

import collections
import ctypes
import itertools
import struct

XXHASH = ctypes.CDLL("libxxhash.so.0")
XXHASH.XXH3_64bits.restype = XXHASH.XXH3_64bits_withSeed.restype = ctypes.c_uint64
FIGURES = (
    "n r sigma strings rows splits direction collection marker value_bits offset_bits "
    "row_bytes interval"
).split()


def checksum(data):
    return struct.pack("<Q", XXHASH.XXH3_64bits(bytes(data), ctypes.c_size_t(len(data))))


def padded(data):
    return data + bytes(-len(data) % 64)


def read_sections(data):
    """Each section's flags and bytes, by name."""
    count, size = struct.unpack_from("<QQ", data, len(data) - 32)
    table = data[size - 32 - 56 * count:-32]
    assert data[:8] == b"\x89R2Zi\r\n\x1a" and data[56:64] == checksum(data[:56])
    assert data[-16:] == checksum(table + data[-32:-16]) + b"R2Z.end\n"
    sections = {}
    for name, offset, size, flags, stored in struct.iter_unpack("<24sQQQ8s", table):
        assert stored == checksum(padded(data[offset:offset + size]))
        sections[name.rstrip(b"\0").decode()] = (flags, data[offset:offset + size])
    return sections


def write_sections(sections, version=1):
    data = b"\x89R2Zi\r\n\x1a" + struct.pack("<Q40x", version)
    data += checksum(data)
    table = b""
    for name, (flags, content) in sections.items():
        table += struct.pack("<24sQQQ", name.encode(), len(data), len(content), flags)
        table += checksum(padded(content))
        data += padded(content)
    table += struct.pack("<QQ", len(sections), len(data) + len(table) + 32)
    return data + table + checksum(table) + b"R2Z.end\n"


def write_sparse(path, sections):
    """The same into a file. A number in place of the bytes is a hole of that size, which takes no
    room and fails its checksum."""
    with open(path, "wb") as file:
        file.write(write_sections({})[:64])
        table = b""
        for name, (flags, content) in sections.items():
            hole = isinstance(content, int)
            size = content if hole else len(content)
            table += struct.pack("<24sQQQ", name.encode(), file.tell(), size, flags)
            table += bytes(8) if hole else checksum(padded(content))
            file.write(b"" if hole else padded(content))
            file.seek(hole * (size + -size % 64), 1)
        table += struct.pack("<QQ", len(sections), file.tell() + len(table) + 32)
        file.write(table + checksum(table) + b"R2Z.end\n")


def unpack(data, count, width):
    return [
        int.from_bytes(data[bit // 8:(bit + width) // 8 + 1], "little") >> bit % 8 & 2**width - 1
        for bit in (i * width for i in range(count))
    ]


def trie_nodes(firsts, shift):
    """The name and rank of each node, in the order of insertion."""
    crowds = collections.Counter(first >> shift for first in firsts)
    samples = [(key, i) for i, key in enumerate(firsts[::64]) if crowds[key >> shift] > 128]
    for d in range(shift + 1):
        for prefix, group in itertools.groupby(samples, lambda sample: sample[0] >> d):
            (key, first), *rest = group
            last = rest[-1][1] if rest else first
            yield prefix * 2 + 1 << d, first if d > 0 and key >> d - 1 & 1 else last + 1


def fill_trie(nodes, size, seed):
    """The slots, or None if an insertion takes too many placements."""
    slots = [(0, 0)] * size
    for node in nodes:
        for choice in [0, 1] * 128:
            hashed = XXHASH.XXH3_64bits_withSeed(
                struct.pack("<Q", node[0]), ctypes.c_size_t(8), ctypes.c_uint64(2 * seed + choice)
            )
            at = (2 * hashed + choice) % size
            node, slots[at] = slots[at], node
            if node[0] == 0:
                break
        else:
            return None
    return slots


def read_sorted(data, count, universe):
    blocks = -(-count // 64)
    words, size, seed = struct.unpack_from("<QQQ", data)
    heads = list(struct.iter_unpack("<QQ", data[24:24 + 16 * (blocks + 1)]))
    shift = ((universe - 1) // (4 * blocks)).bit_length()
    directory = unpack(
        data[24 + 16 * (blocks + 1):], (universe - 1 >> shift) + 2, blocks.bit_length()
    )
    assert directory == [
        sum(first >> shift < bucket for first, _ in heads[:-1]) for bucket in range(len(directory))
    ]
    distances = data[len(data) - 8 * (words + 2):]
    nodes = list(trie_nodes([first for first, _ in heads[:-1]], shift))
    assert size == (2 ** (len(nodes) * 5 // 2).bit_length() if nodes else 0)
    slots = list(struct.iter_unpack("<QQ", data[-len(distances) - 16 * size:-len(distances)]))
    assert [fill_trie(nodes, size, each) for each in range(seed + 1)] == [None] * seed + [slots]
    return [
        first + distance
        for (first, start), (_, end) in zip(heads, heads[1:])
        for distance in unpack(distances[8 * start:8 * end], 64, end - start)
    ][:count]


class Bits:
    """Takes fields from the front of a bit string."""

    def __init__(self, data, count):
        self.rest, self.taken = int.from_bytes(data, "little"), 0
        assert len(data) == 8 * (count // 64 + 2) and self.rest >> count == 0

    def take(self, width):
        self.rest, field = divmod(self.rest, 2**width)
        self.taken += width
        return field

    def counted(self, count):
        """That many sizes, and then the digits of each."""
        sizes = [self.take(6) for _ in range(count)]
        return [size and 2 ** (size - 1) + self.take(size - 1) for size in sizes]


def read_texts(data):
    *texts, rest = data.split(b"\0")
    assert rest == b""
    return texts


def read_runs(data, count, sigma):
    (size,) = struct.unpack_from("<Q", data)
    bits = Bits(data[8:], size)
    runs = [(bits.take((sigma - 1).bit_length()), *bits.counted(1)) for _ in range(count)]
    assert bits.taken == size
    return runs


def read_links(data, n):
    """Two lists of (end, other, width, lcp), and whether the move engine is the default."""
    header = struct.unpack_from("<5Q", data)
    bits = Bits(data[40:], sum(header[2:4]))
    lists = [], []
    for links, count, stop in zip(lists, header[:2], itertools.accumulate(header[2:4])):
        top = n
        for _ in range(count):
            drop, width, lcp = bits.counted(3)
            links.append((top - drop, bits.take(n.bit_length()), width, lcp))
            top -= drop + width
        assert bits.taken == stop
    return *lists, header[4]


class Index:
    def __init__(self, data):
        self.sections = {name: content for name, (_, content) in read_sections(data).items()}
        vars(self).update(zip(FIGURES, unpack(self.sections["figures"], len(FIGURES), 64)))
        self.values = unpack(self.sections["symbols"], self.sigma, self.value_bits)
        bits, symbol_bits = self.offset_bits, (self.sigma - 1).bit_length()
        self.moves = []
        for row in unpack(self.sections.get("moves"), self.rows, 8 * self.row_bytes):
            if self.row_bytes == 8:
                fields = row >> 2 * bits, row >> 2 * bits + symbol_bits, row >> bits
            else:
                fields = row >> bits, row >> 64 + bits, row >> 64
            self.moves.append(
                (fields[0] % 2**symbol_bits, row % 2**bits, fields[1], fields[2] % 2**bits)
            )

    def walk(self):
        """The row and offset at each time."""
        _, row, offset = struct.unpack_from("<QQQ", self.sections["splits"])
        for _ in range(self.n):
            yield row, offset
            row, offset = self.moves[row][2], self.moves[row][3] + offset
            while offset >= self.moves[row][1]:
                row, offset = row + 1, offset - self.moves[row][1]

    def bwt(self):
        if self.rows == 0:
            runs = read_runs(self.sections["runs"], self.r, self.sigma)
        elif self.direction == 1:
            runs = sorted(self.moves, key=lambda row: row[2:])
        else:
            runs = self.moves
        return [symbol for symbol, length, *_ in runs for _ in range(length)]

    def invert(self):
        """The BWT position at each time, and each position's suffix up to its end marker."""
        bwt = self.bwt()
        by_symbol = sorted(range(self.n), key=bwt.__getitem__)
        lf = {position: image for image, position in enumerate(by_symbol)}
        positions, suffixes = [], {}
        for start in (lf[position] for position in by_symbol if bwt[position] == self.marker):
            string, suffixes[start] = [start], []
            while bwt[at := string[-1]] != self.marker:
                string.append(lf[at])
                suffixes[lf[at]] = [bwt[at], *suffixes[at]]
            positions += string[::-1] if self.direction == 1 else string
        return positions, suffixes

    def symbols(self):
        """The symbol at each time."""
        if self.rows > 0:
            return [self.moves[row][0] for row, _ in self.walk()]
        bwt, (positions, suffixes) = self.bwt(), self.invert()
        if self.direction == 1:
            return [[*suffixes[position], self.marker][0] for position in positions]
        return [bwt[position] for position in positions]

    def text(self):
        values = [self.values[symbol] for symbol in self.symbols()]
        return values if self.collection else values[:-1]
