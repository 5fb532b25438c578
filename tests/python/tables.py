"""What comes from pandas and from signals gives the right answer, or the cause."""

import unittest
import warnings

from commands import CommandTest, main
from interpreter import np, r2z

try:
    import pandas as pd
except ImportError:
    raise SystemExit(77)  # skipped

SIGNAL = np.random.default_rng(1).normal(size=1000)


class Signals(unittest.TestCase):
    def setUp(self):
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error")

    def test_a_table_needs_an_axis(self):
        table = pd.DataFrame({name: SIGNAL > level for level, name in enumerate("abc")})
        for each in table, table.to_numpy(), table.to_numpy().tolist(), np.zeros((2, 2, 2), int):
            self.assertRaisesRegex(r2z.UsageError, r"complexity\(x, axis=0\)", r2z.complexity, each)
        table.columns = "codes", "cat", "categories"
        expected = [r2z.complexity(table[name].to_numpy()) for name in table]
        self.assertEqual(r2z.complexity(table, axis=0).tolist(), expected)

    def test_strings_that_may_be_texts(self):
        for texts in (
            ["0101", "1100"],
            [b"01", b"1"],
            ["GATTACA", "ACGT"],
            ["a long sentence, this"],
        ):
            for each in texts, np.array(texts), pd.Series(texts):
                self.assertRaisesRegex(r2z.UsageError, "for s in", r2z.complexity, each)
        for labels in ["0", "1", "0"], ["N1", "N1", "N1"], ["wake", "unscored", "wake"]:
            codes = np.unique(labels, return_inverse=True)[1]
            self.assertEqual(r2z.complexity(labels), r2z.complexity(codes))
        self.assertEqual(r2z.complexity(pd.Series(["01", "10", "01"], dtype="category")), 3)

    def test_a_mask_is_a_mask(self):
        index = r2z.build_strings(["aa", "bb", "cc"])
        mask = np.array([False, True, True])
        for each in mask, mask.tolist(), pd.Series(mask):
            self.assertEqual(index.extract(select=each), b"bb\ncc\n")
        for each in mask[1:], [True, 1, 2]:
            self.assertRaisesRegex(r2z.UsageError, "each of the 3", index.select, each)

    def test_masks_at_any_depth(self):
        masked = np.ma.masked_equal([1, 2, 1], 2)
        for text in (
            [masked, masked],
            [[masked], [masked]],
            [[1], masked],
            (masked,),
            list(masked),
        ):
            self.assertRaisesRegex(r2z.UsageError, "masked", r2z.complexity, text)
        self.assertRaisesRegex(r2z.UsageError, "masked", r2z.build_strings, [masked])
        self.assertEqual(r2z.complexity([np.ma.array([1, 2, 1])], axis=1).tolist(), [3])

    def test_missing_values_are_named(self):
        for text in (
            np.append(SIGNAL, np.nan),
            [1, None],
            [1.0, float("nan")],
            pd.Series([1, None], dtype="Int64"),
            pd.Series([True, None], dtype="boolean"),
            pd.Series(["W", None]),
            pd.cut([0.5, 7], [0, 1]),
        ):
            self.assertRaisesRegex(TypeError, "missing value", r2z.complexity, text)

    def test_whole_floats_and_labels(self):
        bits = (SIGNAL > 0).astype(int)
        stages = [("REM", "N1")[bit] for bit in bits]
        for text in (
            np.sign(SIGNAL),
            bits.astype("f4"),
            [float(bit) for bit in bits],
            stages,
            np.array(stages),
            pd.Series(stages),
            pd.Series(stages, dtype="category"),
            pd.cut(SIGNAL, [-9, 0, 9]),
            pd.Series(bits, dtype="Int64"),
        ):
            self.assertEqual(r2z.complexity(text), r2z.complexity(bits))
            self.assertEqual(r2z.complexity(text, True), r2z.complexity(bits, True))
        rolled = pd.Series(bits).rolling(100).apply(r2z.complexity)
        self.assertEqual(rolled.iloc[-1], r2z.complexity(bits[-100:]))
        self.assertEqual(r2z.decode(r2z.parse([1.0, -2.0, 1.0])).tolist(), [1, -2, 1])

    def test_epochs_of_unequal_lengths(self):
        epochs = [
            SIGNAL[:100] > 0,
            np.sign(SIGNAL[:7]),
            [],
            [2**40, 0, 2**40],
            ["W", "REM", "W"],
        ]
        for normalize in (False, True):
            expected = [r2z.complexity(each, normalize) for each in epochs]
            self.assertEqual(r2z.complexity(epochs, normalize).tolist(), expected)

    def test_dna_in_mixed_case(self):
        masked = ["GATTACA", "gatTAca"]
        index = r2z.build_strings(masked, both_strands=True)
        self.assertEqual(index.growth(new=3)["new"].tolist(), [7, 0])
        self.assertEqual(index.extract(), b"GATTACA\nGATTACA\n")
        index = r2z.build_strings(masked)
        self.assertRaisesRegex(r2z.DataError, "mixed case", index.new, 3, one_strand=True)
        self.assertEqual(r2z.build(index, both_strands=True).new(3)["end"].tolist(), [7])
        self.assertEqual(r2z.build_strings(["Words", "words"]).length, 12)


class Parses(CommandTest):
    def test_through_a_table(self):
        for text in ("ABABABAB", "ABABABABC", "AAB", "ABC", "A"):
            for triples in (False, True):
                table = pd.DataFrame(r2z.parse(text, triples=triples))
                for records in (table.to_records(), table.to_records(index=False)):
                    self.assertEqual(r2z.decode(records).tobytes(), text.encode())
                result = self.call("decode", stdin=table.to_csv(index=False).encode())
                self.assertIn((result.returncode, result.stdout), [(0, text.encode()), (1, b"")])
                self.assertFalse(triples and result.returncode)

    def test_no_field_is_ignored(self):
        table = pd.DataFrame(r2z.build_strings(["AACC", "GGTT"], both_strands=True).phrases())
        signs = table.assign(strand=np.where(table.reverse, "-", "+"))
        for each in (table, signs, signs.drop(columns="reverse")):
            self.assertEqual(r2z.decode(each.to_records()).tobytes(), b"AACC\nGGTT\n")
        for each in (table.assign(strand="+"), table.assign(reverse="no")):
            self.assertRaisesRegex(r2z.UsageError, "field", r2z.decode, each.to_records())
        self.assertEqual(r2z.decode(table.assign(other=1).to_records()).tobytes(), b"AACC\nGGTT\n")
        for each in table.rename(columns={"reverse": "rc"}), signs.drop(columns="reverse"):
            each = each.rename(columns={"strand": "rc"}).to_records()
            self.assertRaisesRegex(r2z.UsageError, "'rc' looks like strands", r2z.decode, each)


main()
