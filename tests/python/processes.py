"""An index passes between processes, and a call leaves no litter and no spare memory."""

import copy
import os
import pickle
import signal
import threading
from pathlib import Path

from commands import SAMPLES, CommandTest, main, noise, wait_until
from interpreter import r2z

FASTA = SAMPLES / "inputs/dna.fa"


def resident():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")


class Processes(CommandTest):
    def test_pickles_and_copies(self):
        mapped = r2z.open(self.build(FASTA))
        self.assertLess(len(pickle.dumps(mapped)), 1000)
        for index in (mapped, mapped.select([2, 0]), r2z.build_text([-1, 5, -1, 5])):
            for twin in (pickle.loads(pickle.dumps(index)), copy.deepcopy(index), copy.copy(index)):
                self.assertEqual(twin.phrases().tolist(), index.phrases().tolist())
        stored = pickle.dumps(mapped)
        self.build_text(b"another")
        self.assertRaisesRegex(r2z.DataError, "no longer", pickle.loads, stored)
        mapped.close()
        self.assertRaisesRegex(r2z.Error, "closed", pickle.dumps, mapped)

    def test_batches_in_a_forked_child(self):
        index = r2z.build_text(noise(100_000))
        batches = index.batches(100)
        first = next(batches)
        if (child := os.fork()) == 0:
            signal.alarm(60)
            try:
                self.assertRaisesRegex(r2z.UsageError, "fork", next, batches)
                os._exit(next(index.batches(100)).tolist() != first.tolist())
            finally:
                os._exit(2)
        self.assertEqual(os.waitpid(child, 0)[1], 0)
        self.assertEqual(len(first) + sum(map(len, batches)), index.count())

    def test_an_interrupted_read_leaves_no_file(self):
        def interrupt():
            wait_until(lambda: list(Path().glob(".r2z-*")))
            os.kill(os.getpid(), signal.SIGINT)

        os.mkfifo("fifo.fa")
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt).start()
        self.assertRaises(KeyboardInterrupt, r2z.build, "fifo.fa", "out.r2z")
        self.assertEqual(os.listdir(), ["fifo.fa"])

    def test_a_result_takes_about_its_size(self):
        parse = r2z.parse(b"ab" * 200_000)
        before = resident()
        texts = [r2z.decode(parse) for _ in range(100)]
        self.assertLess(resident() - before, 1.3 * sum(text.nbytes for text in texts))


main()
