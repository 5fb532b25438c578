"""A reader and writer of index files that follows spec/index-format.md and nothing else."""

import ctypes
import struct

XXHASH = ctypes.CDLL("libxxhash.so.0")
XXHASH.XXH3_64bits.restype = ctypes.c_uint64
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


def unpack(data, count, width):
    bits = int.from_bytes(data, "little")
    return [bits >> i * width & (1 << width) - 1 for i in range(count)]


def read_sorted(data, count, universe):
    blocks = -(-count // 64)
    words = struct.unpack_from("<Q", data)[0]
    heads = list(struct.iter_unpack("<QQ", data[24:24 + 16 * (blocks + 1)]))
    shift = ((universe - 1) // (4 * blocks)).bit_length()
    directory = unpack(
        data[24 + 16 * (blocks + 1):], (universe - 1 >> shift) + 2, blocks.bit_length()
    )
    assert directory == [
        sum(first >> shift < bucket for first, _ in heads[:-1]) for bucket in range(len(directory))
    ]
    distances = data[len(data) - 8 * (words + 2):]
    return [
        first + distance
        for (first, start), (_, end) in zip(heads, heads[1:])
        for distance in unpack(distances[8 * start:8 * end], 64, end - start)
    ][:count]


class Index:
    def __init__(self, data):
        self.sections = {name: content for name, (_, content) in read_sections(data).items()}
        vars(self).update(zip(FIGURES, unpack(self.sections["figures"], len(FIGURES), 64)))
        self.values = unpack(self.sections["symbols"], self.sigma, self.value_bits)
        bits, symbol_bits = self.offset_bits, (self.sigma - 1).bit_length()
        self.moves = []
        for row in unpack(self.sections["moves"], self.rows, 8 * self.row_bytes):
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

    def text(self):
        symbols = [self.values[self.moves[row][0]] for row, _ in self.walk()]
        return symbols if self.collection else symbols[:-1]
