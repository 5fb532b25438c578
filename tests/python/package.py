"""The Python package gives the answers of the definitions and of the tools, and never crashes."""

import ctypes
import errno
import gc
import itertools
import json
import os
import pickle
import random
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
import unittest
import warnings
from pathlib import Path

from commands import (
    ROOT,
    SAMPLES,
    CommandTest,
    complement,
    greedy_lengths,
    main,
    thinned,
)
from interpreter import np, r2z

FASTA = SAMPLES / "inputs/dna.fa"
ENDLESS = ROOT / "tests/files/long-run.r2z"  # the move engine takes many seconds on it
TYPES = [order + kind + size for order in "<>" for kind in "iu" for size in "1248"]


def rows_of(table):
    return [list(map(str, row)) for row in zip(*table.values())]


class Texts(unittest.TestCase):
    def test_known_values(self):
        parse = r2z.parse(b"GATTACAGATTACAT")
        self.assertEqual(parse.dtype.names, ("position", "source", "length", "symbol"))
        self.assertEqual(parse.length.tolist(), [0, 0, 0, 1, 1, 0, 1, 7, 1])
        self.assertEqual((parse[0].symbol, parse[7].position, parse[7].source), (71, 7, 0))
        known = {"1001111011000010": 6, "010101010101": 3, "0001101001000101": 6, "": 0, "a": 1}
        for text, count in known.items():
            self.assertIs(type(r2z.complexity(text)), int)
            self.assertEqual(r2z.complexity(text), count)
        self.assertEqual(r2z.complexity("1001111011000010", normalize=True), 1.5)
        self.assertEqual(r2z.complexity("0" * 16, normalize=True), 0.5)
        self.assertAlmostEqual(r2z.complexity(range(27), normalize=True), 1)
        self.assertEqual([r2z.complexity(it, normalize=True) for it in ("", "a")], [0, 0])
        for empty in (b"", "", [], np.zeros(0)):
            self.assertEqual((len(r2z.parse(empty)), len(r2z.decode(r2z.parse(empty)))), (0, 0))

    def test_seeded_texts_against_brute_force(self):
        dice = random.Random(1)
        for number in range(120):
            low, high = dice.choice(
                [(0, 2), (-3, 3), (0, 2**64), (-(2**63), 2**63), (0, 300)]
            )
            letters = [dice.randrange(low, high) for _ in range(dice.choice([1, 2, 5, 400]))]
            text = dice.choices(letters, k=dice.randrange(1, 400))
            text += text[dice.randrange(len(text)):] * dice.randrange(3)
            triples = number % 2 == 1
            parse = r2z.parse(text, triples=triples)
            self.assertEqual(parse.length.tolist(), list(greedy_lengths(text, None, triples)))
            for position, source, length, symbol in parse.tolist():
                self.assertEqual(text[source:source + length], text[position:position + length])
                if triples or length == 0:
                    self.assertEqual(symbol, text[position + length])
            joined = np.concatenate([parse[:1], parse[1:]])
            self.assertEqual(r2z.decode(joined).tolist(), text)
            if triples:
                self.assertEqual(r2z.complexity(text), len(parse))

    def test_short_texts_are_counted_as_long_ones_are(self):
        """The direct way ends at 2^15 symbols, or sooner with many distinct ones."""
        dice = np.random.default_rng(3)
        sizes = [
            *range(1, 70),
            127,
            128,
            129,
            255,
            256,
            257,
            1000,
            2**15 - 1,
            2**15,
            2**15 + 1,
        ]
        for size in thinned([*sizes, 2**18, 2**18 + 1]):
            for letters in (1, 2, 4, 200, 256, 257, 2**40) if size < 2**18 else [2]:
                rows = dice.integers(0, letters, (3, size))
                rows[1, size // 3:] = np.resize(rows[1, :size // 3 + 1], size - size // 3)
                rows[2] = np.sort(rows[2])
                expected = [len(r2z.parse(row, triples=True)) for row in rows]
                threads = int(dice.integers(1, 4))
                self.assertEqual(r2z.complexity(rows, axis=1, threads=threads).tolist(), expected)
                scale = np.log(size) / np.log(max(len(set(rows[0])), 2)) / size
                self.assertAlmostEqual(r2z.complexity(rows[0], True), expected[0] * scale)
        many = dice.integers(0, 3, (3000, 50))
        counts = r2z.complexity(many, axis=1, threads=3)
        self.assertEqual(counts.tolist(), [*map(r2z.complexity, many)])

    def test_equal_values_give_equal_answers(self):
        dice = random.Random(2)
        for letters in ([10, 20, 30, 40], [-7, 0, 10, 100], [0, 1]):
            values = dice.choices(letters, k=300)
            texts = [tuple(values), np.array(values, object), np.repeat(values, 3)[::3]]
            texts += [np.array(values[::-1], np.int16)[::-1], memoryview(np.array(values))]
            texts += [np.array(values, it) for it in TYPES if min(values) >= 0 or "i" in it]
            texts += [np.frombuffer(b"." + np.array(values, "i4").tobytes(), "i4", offset=1)]
            if min(values) >= 0:
                text = "".join(map(chr, values))
                texts += [bytes(values), bytearray(values), text]
            if max(values) == 1:
                texts += [np.array(values, bool), [bool(each) for each in values]]
            for text in texts:
                self.assertEqual(r2z.parse(text).tolist(), r2z.parse(values).tolist())
                self.assertEqual(r2z.complexity(text, True), r2z.complexity(values, True))
        self.assertEqual(r2z.complexity(np.array([10, 20, 30, 40], np.uint8)), 4)
        self.assertEqual(r2z.parse("é😀\ud800é").symbol.tolist(), [0xE9, 0x1F600, 0xD800, 0])
        self.assertEqual(r2z.parse(list("abé")).tolist(), r2z.parse("abé").tolist())

    def test_an_axis(self):
        cube = np.random.default_rng(3).integers(-1, 2, (3, 40, 5))
        cube[0, :, 0] = 7
        for axis in (0, 1, 2, -1):
            for normalize in (False, True):
                expected = np.apply_along_axis(r2z.complexity, axis, cube, normalize)
                self.assertTrue((r2z.complexity(cube, normalize, axis=axis) == expected).all())
        windows = np.lib.stride_tricks.sliding_window_view(cube.ravel(), 200)
        self.assertEqual(r2z.complexity(windows, axis=1)[-1], r2z.complexity(cube.ravel()[-200:]))
        self.assertEqual(r2z.complexity(np.zeros((0, 9), int), axis=1).shape, (0,))
        self.assertEqual(r2z.complexity(np.zeros((2, 0), int), axis=1).tolist(), [0, 0])
        self.assertRaises(ValueError, r2z.complexity, "ab", axis=1)

    def test_refusals(self):
        for text in ([0.5, 1.0], np.ones(3) / 2, np.full(3, np.inf, "f4"), np.ones(2, complex)):
            for call in (r2z.parse, r2z.complexity, r2z.build_text):
                self.assertRaisesRegex(TypeError, "bin them", call, text)
        for text in (None, 5, [None], ["ab", "c"], {1, 2}, Path("a")):
            self.assertRaises(TypeError, r2z.parse, text)
        for text in ([2**64], [-1, 2**63], [[1], [2]], np.ma.masked_equal([1, 2], 2)):
            self.assertRaises(r2z.UsageError, r2z.parse, text)
        self.assertRaises(r2z.UsageError, r2z.parse, "a", threads=2**32 + 1)
        parse = r2z.parse("abab")
        self.assertRaises(r2z.DataError, r2z.decode, parse[1:])
        self.assertRaises(TypeError, r2z.decode, [1, 2])
        for source, length in ((2, 2), (-1, 2), (0, -1), (0, 2**47)):
            parse.source[-1], parse.length[-1] = source, length
            self.assertRaises(r2z.Error, r2z.decode, parse)

    def test_a_text_whose_turns_pass_the_budget(self):
        text = b"".join(b"a" * size + b"b" for size in range(3500))
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            self.assertTrue(r2z.build_text(text, sections="links").has_links)
            self.assertEqual(r2z.decode(r2z.parse(text)).tobytes(), text)


class Indexes(CommandTest):
    def table(self, *arguments):
        lines = self.output("convert", *arguments, "index").decode().splitlines()
        return [line.split("\t") for line in lines]

    def test_an_index_answers_as_the_tools_do(self):
        for both in (False, True):
            self.build(*["--both-strands"] * both, FASTA)
            index = r2z.build([FASTA], both_strands=both, forward=False)
            new = ["--new=31", *["--one-strand"] * (not both)]
            self.assertEqual(index.to_bytes(), Path("index").read_bytes())
            self.assertEqual((index.n, index.length), (21928 * (1 + both), 21928))
            self.assertEqual((index.both_strands, index.marker, index.sigma), (both, 10, 6))
            for by in ("name", "file"):
                growth = index.growth(by=by, new=31, one_strand=not both)
                expected = self.table("--growth-by", by, *new)
                self.assertEqual([list(growth), *rows_of(growth)], expected)
            growth = index.growth("string")
            self.assertEqual([list(growth), *rows_of(growth)], self.table("--growth"))
            self.assertEqual(rows_of(index.new(31, one_strand=not both)), self.table(*new))
            for engine in ("induction", "move", "paper"):
                parse = index.phrases(engine=engine)
                columns = [parse.position, parse.source + parse.symbol, parse.length]
                columns += [np.where(parse.reverse, "-", "+")] if both else []
                self.assertEqual(rows_of(dict(enumerate(columns))), self.table("--engine", engine))
                self.assertEqual(r2z.decode(parse).tobytes(), index.extract())
            self.assertEqual(index.extract(), (SAMPLES / "inputs/dna.txt").read_bytes())
            self.assertEqual(index.write("parse", force=True), len(parse))
            self.assertEqual(index.count(), len(parse))
            self.assertEqual(r2z.decode("parse").tobytes(), index.extract())
            counts = [[str(k), str(index.distinct(k))] for k in (1, 31)]
            self.assertEqual(counts, self.table("--distinct=1,31")[1:])
            stats = json.loads(self.output("convert", "--json", "index"))
            self.assertEqual(index.measures()[1:], (stats["delta_k"], stats["longest_repeat"]))
            self.assertAlmostEqual(index.delta(), stats["delta"], 5)
            self.assertEqual((index.r, index.r_reversed), (None, stats["r_reversed"]))
            with self.assertWarnsRegex(r2z.InputWarning, "reversed") as caught:
                index.runs()
            self.assertEqual(caught.filename, __file__)
            index.verify()

    def test_r_is_the_texts_own(self):
        word = "abaababaabaababaababa"
        text = self.write("word", word.encode())
        for index in (
            r2z.build_text(word),
            r2z.build_strings([word]),
            r2z.build(text, format="text"),
        ):
            self.assertEqual((index.r, index.r_reversed, index.direction), (4, None, "forward"))
        self.assertEqual(r2z.build_text(word, forward=False).r_reversed, 9)

    def test_batches(self):
        index = r2z.build(FASTA, both_strands=True)
        whole = index.phrases(triples=True)
        for size in (1, 100, len(whole), 10**6):
            batches = list(index.batches(size, triples=True))
            self.assertEqual(len(batches), -(-len(whole) // size))
            self.assertEqual(np.concatenate(batches).tolist(), whole.tolist())
        self.assertEqual(r2z.decode(np.concatenate(batches)).tobytes(), index.extract())
        before = threading.active_count()
        for _ in index.batches(5):
            break
        self.assertEqual(threading.active_count(), before)

    def test_strings_in_memory(self):
        index = r2z.build_strings({"a": "GATTACAGG", "é": b"", "b": "CTGTAAT"}, both_strands=True)
        self.assertEqual(
            rows_of(index.strings()),
            [["a", "", "0", "9"], ["é", "", "10", "0"], ["b", "", "11", "7"]],
        )
        self.assertEqual(index.phrases()[-2].tolist(), (11, 1, 7, 0, True))
        self.assertEqual(index.extract(["a:2-4", "b", "a:1-1"]), [b"ATT", b"CTGTAAT", b"G"])
        self.assertEqual(index.extract("b", reverse_complement=True), complement(b"CTGTAAT"))
        self.assertEqual(index.extract([]), [])
        wide = r2z.build_strings([[-1, 10, 10], np.array([10, 10, 300], "u2")])
        self.assertEqual(wide.extract().tolist(), [-1, 10, 10, 0, 10, 10, 300, 0])
        self.assertEqual(wide.growth()["phrases"].tolist(), [4, 3])
        self.assertEqual(r2z.open(r2z.build_text("banana").to_bytes()).extract("0:2-4"), b"ana")

    def test_files_are_spared_and_errors_are_named(self):
        own = self.write("a.fa", b">a\nGATTACA\n")
        index = r2z.build(own, "index")
        for call in (
            lambda: index.save(own),
            lambda: index.write(own),
            lambda: index.write(self.write("earlier", b"0")),
        ):
            self.assertRaisesRegex(r2z.FileError, "force", call)
        self.assertRaises(OSError, r2z.build, FASTA, own)
        self.assertEqual(Path(own).read_bytes(), b">a\nGATTACA\n")
        self.assertRaisesRegex(r2z.DataError, "a.fa: .*FASTA", r2z.open, own)
        for call in (r2z.open, r2z.build, r2z.decode):
            self.assertRaisesRegex(FileNotFoundError, "nowhere", call, "nowhere")
        self.assertRaisesRegex(r2z.Error, "nobody", index.extract, "nobody")
        self.assertRaises(r2z.LimitError, r2z.build(own, sections="paper").delta)
        for call in (
            lambda: index.growth(by="colour"),
            lambda: index.growth(new=0),
            lambda: index.new(-1),
            lambda: index.batches(0),
            lambda: index.extract("a\0b"),
            lambda: r2z.build([]),
            lambda: r2z.build_strings([]),
        ):
            self.assertRaises(r2z.UsageError, call)
        self.assertRaisesRegex(TypeError, "build_text", r2z.build, b"GATTACA")
        self.assertRaisesRegex(r2z.UsageError, "promises", index.save, own, force=True)
        index.save("earlier", force=True)
        self.assertEqual(Path("earlier").read_bytes(), Path("index").read_bytes())
        for call in index.select([0]).to_bytes, lambda: index.select([0]).save("new"):
            self.assertRaisesRegex(r2z.UsageError, "selection", call)
        damaged = bytearray(index.to_bytes())
        damaged[len(damaged) // 2] ^= 1
        self.assertRaisesRegex(r2z.DataError, "damaged", r2z.open(damaged).phrases)

    def test_causes_are_values_and_advice_is_worded_for_python(self):
        with self.assertRaises(r2z.MissingFileError) as caught:
            r2z.open("nowhere --forward; x")
        copy = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((copy.errno, str(copy)), (errno.ENOENT, str(caught.exception)))
        self.assertRegex(str(copy), "^nowhere --forward; x: cannot open")
        own = self.write("No such file or directory", b">a\nACGT\n")
        index, paper = r2z.build(own), r2z.build(own, sections="paper")
        for advice, call in (
            ("same file; name another output$", lambda: r2z.build(own, own, force=True)),
            ("replaced; name another output, or give force=True$", lambda: index.save(own)),
            ("; r2z.build makes an index of it$", lambda: r2z.open(own)),
            (r"r2z.build\(index\) makes an index that has them$", paper.delta),
            ("^[^-]*order[^-]*$", lambda: r2z.build(own, order="byte")),
        ):
            with self.assertRaisesRegex(r2z.Error, advice) as caught:
                call()
            self.assertNotIsInstance(caught.exception, r2z.MissingFileError)
        twice = r2z.build(self.write("twice.fa", b">a\nA\n>a\nC\n"), both_strands=True)
        self.assertRaisesRegex(r2z.LimitError, "distinct_names=True", twice.new, 1)
        self.assertRaisesRegex(r2z.LimitError, "both_strands=True", index.sharing, 1)
        self.assertRaisesRegex(r2z.UsageError, "`by`", twice.sharing, 1)
        header = (ROOT / "src/r2z.h").read_text()
        causes = re.findall(r"^    R2Z_CAUSE_(\w+)", header, re.M)
        self.assertEqual([it.upper() for it in r2z._errors.ADVICE], causes)

    def test_selections_and_sharing(self):
        strings = {"1": b"GATTACAGGC", "b": b"GATTANAGGC", "c": b"TTACAGT"}
        index, new = r2z.build_strings(strings), r2z.build_strings({it: strings[it] for it in "cb"})
        chosen = ["c", np.int64(1)]
        self.assertEqual(list(index.phrases(select=chosen).length), list(new.phrases().length))
        self.assertEqual([len(it) for it in index.batches(99, select=chosen)], [new.count()])
        self.assertEqual(index.count(select=chosen), index.write("p.lz77", select=chosen))
        self.assertEqual(r2z.decode("p.lz77").tobytes(), index.extract(select=chosen))
        self.assertEqual(index.extract(select=["1"]), b"GATTACAGGC\n")
        for question in (
            lambda it, **more: it.growth(new=4, one_strand=True, **more),
            lambda it, **more: it.new(4, one_strand=True, **more),
            lambda it, **more: it.sharing(3, "name", one_strand=True, **more),
            lambda it, **more: it.sharing(3, "name", along="b", one_strand=True, **more),
        ):
            np.testing.assert_equal(question(index, select=chosen), question(new))
        table = index.sharing(4, "name", one_strand=True)
        self.assertEqual(list(table), ["genomes", "kmers", "pan", "core"])
        holders = [{it[at:at + 4] for at in range(len(it) - 3)} for it in strings.values()]
        holders = [{it for it in each if b"N" not in it} for each in holders]
        pairs = list(itertools.combinations(holders, 2))
        self.assertAlmostEqual(table["pan"][1], sum(len(a | b) for a, b in pairs) / 3)
        self.assertAlmostEqual(table["core"][1], sum(len(a & b) for a, b in pairs) / 3)
        selection = index.select(["c", "b"]).select([1])
        index.close()
        self.assertEqual((selection.length, selection.extract()), (11, b"GATTANAGGC\n"))
        self.assertRaises(r2z.UsageError, selection.delta)
        self.assertRaisesRegex(r2z.DataError, "entry 2: 'z'", new.count, select=["b", "z"])
        self.assertRaises(TypeError, new.count, select="b")

    def test_nothing_dangles(self):
        data = bytearray(r2z.build(FASTA).to_bytes())
        with r2z.open(data) as index:
            data[:] = b""
            parse, growth, text = index.phrases(), index.growth(), index.extract()
            begun, fresh = index.batches(10), index.batches(10)
            first = next(begun)
        self.assertTrue(index.closed)
        index.close()
        for call in (index.phrases, index.strings, index.to_bytes, index.delta, index.__enter__):
            self.assertRaisesRegex(ValueError, "closed", call)
        for batches in (begun, fresh):
            self.assertRaisesRegex(ValueError, "closed", next, batches)
        tail = parse[5:].length
        del index, begun, fresh
        gc.collect()
        self.assertEqual(r2z.decode(parse).tobytes(), text)
        self.assertEqual(
            (first.tolist(), growth["total"][-1]), (parse[:10].tolist(), len(tail) + 5)
        )

    def test_closing_during_a_call(self):
        index = r2z.build_text(np.random.default_rng(4).integers(0, 4, 300_000))
        expected = index.count()
        self.assertEqual(len(index.phrases(progress=lambda *_: index.close())), expected)
        self.assertTrue(index.closed)

    def test_libdivsufsort_is_searched_before_libzstd(self):
        """Some builds of that have a divbwt too."""
        for path in (Path(r2z.__file__).with_name("glue.so"), shutil.which("r2z-build")):
            headers = subprocess.check_output(["objdump", "-p", path], text=True)
            self.assertRegex(headers, r"(?s)NEEDED +...divsufsort\.so.*NEEDED +...zstd\.so")

    def test_the_structures_have_the_sizes_of_the_header(self):
        names = dict(
            Info="r2z_info",
            BuildOptions="r2z_build_options",
            Message="r2z_error",
            Input="r2z_input",
            Text="r2z_text",
            Buffer="r2z_buffer",
            ConvertOptions="r2z_convert_options",
            GrowthOptions="r2z_growth_options",
            SharingOptions="r2z_sharing_options",
            ExtractOptions="r2z_extract_options",
            DecodeOptions="r2z_decode_options",
        )
        checks = ['#include "r2z.h"']
        for name, c_name in names.items():
            structure = getattr(r2z._library, name)
            checks.append(f'_Static_assert(sizeof({c_name}) == {ctypes.sizeof(structure)}, "");')
            for field, _ in structure._fields_:
                offset = getattr(structure, field).offset
                checks.append(f'_Static_assert(offsetof({c_name}, {field}) == {offset}, "");')
        compiler = ["cc", "-fsyntax-only", f"-I{ROOT}/src", "-xc", "-"]
        self.assertEqual(subprocess.run(compiler, input="\n".join(checks).encode()).returncode, 0)


class Bar:
    """As much of tqdm's as is used."""

    def __init__(self):
        self.n, self.total, self.stage = 0, None, None

    def reset(self, total):
        self.n, self.total = 0, total

    def set_description(self, stage):
        self.stage = stage

    def update(self, more):
        self.n += more


class Growing(CommandTest):
    def test_open_indexes_are_inputs(self):
        files = [self.write(f"{i}.fa", b">%d\nGATTACA%b\n" % (i, b"GN" * i)) for i in range(3)]
        expected = r2z.build(files, both_strands=True).to_bytes()
        small = r2z.build(files[0], "small.r2z", both_strands=True, sections="runs")
        last = r2z.build(files[2], both_strands=True)
        self.assertEqual(r2z.build([small, files[1], last], batch=3).to_bytes(), expected)
        self.assertEqual(r2z.build(["small.r2z", *files[1:]], "all.r2z").to_bytes(), expected)
        self.assertEqual(r2z.build(small).count(), r2z.build(files[0], both_strands=True).count())
        self.assertRaisesRegex(r2z.LimitError, "only the runs; r2z.build", small.count)
        self.assertRaisesRegex(r2z.FileError, "same file", r2z.build, small, "small.r2z")
        self.assertEqual(r2z.build(last.select([0])).to_bytes(), last.to_bytes())
        self.assertRaisesRegex(r2z.DataError, "given twice", r2z.build, [last, last])

    def test_wide_and_negative_symbols(self):
        strings = [[-1, 5, 2**40, 5], [7, -1, 5], [300, 7, 7]]
        merged = r2z.build([r2z.build_strings(strings[:1]), r2z.build_strings(strings[1:])])
        self.assertEqual(merged.to_bytes(), r2z.build_strings(strings).to_bytes())
        self.assertEqual(merged.extract("1").tolist(), strings[1])
        for build, text in (r2z.build_strings, strings), (r2z.build_text, strings[0]):
            turned = r2z.build(build(text, forward=False, sections="links"))
            self.assertEqual(turned.to_bytes(), build(text).to_bytes())


class LongCalls(CommandTest):
    def test_progress(self):
        bar, heard = Bar(), []
        r2z.complexity(np.zeros((500, 100), bool), axis=1, progress=bar)
        self.assertEqual((bar.stage, bar.n, bar.total), ("rows", 500, 500))

        def hear(stage, done, total):
            heard.append((stage, total, threading.current_thread()))
            if done > 0:
                raise KeyError

        with self.assertRaises(KeyError):
            r2z.open(ENDLESS).count(progress=hear)
        self.assertEqual(set(heard), {("converting", 2**32 + 1, threading.current_thread())})

    def test_an_interrupt_ends_a_call_while_other_threads_run(self):
        """The thread that sends it could not run if the call held the GIL."""
        signal.signal(signal.SIGINT, signal.default_int_handler)
        os.mkfifo("stuck.fa")
        for call in (r2z.open(ENDLESS).count, lambda: r2z.build("stuck.fa", "index")):
            with self.assertRaises(KeyboardInterrupt):
                threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
                call()
        os.close(os.open("stuck.fa", os.O_WRONLY))
        while any(thread.name == "r2z" for thread in threading.enumerate()):
            time.sleep(0.01)
        self.assertEqual(os.listdir(), ["stuck.fa"])

    def test_the_interpreter_ends_with_a_call_under_way(self):
        program = f"import r2z; rest = r2z.build({str(FASTA)!r}).batches(3); next(rest)"
        environment = {**os.environ, "PYTHONPATH": str(Path(r2z.__file__).parents[1])}
        ended = subprocess.run(
            [sys.executable, "-Bc", program], env=environment, capture_output=True
        )
        self.assertEqual((ended.returncode, ended.stderr), (0, b""))


main()
