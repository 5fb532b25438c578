"""Each command that a refusal prints works on the file that it was printed for."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from commands import SAMPLES, CommandTest, main, thinned

FASTA = b">r\nGATTACA\n"
SAM = b"r\t4\t*\t0\t0\t*\t*\t0\t0\tGATTACA\tIIIIIII\n"
GENBANK = b"LOCUS       r  7 bp    DNA\nORIGIN\n        1 gattaca\n//\n"
RELEASE = b"GBBCT1.SEQ          Genetic Sequence Data Bank\n\n   1 loci\n\n" + GENBANK
EMBL = b"ID   r; SV 1; linear; DNA;\nSQ   Sequence 7 BP;\n     gattaca        7\n//\n"
PACKERS = ("cat", "gzip", "xz", "bzip2", "zstd")
NAMES = ("file", "my file's", "-x", "$(a) *")


def shell(line, stdin=b""):
    command = ["bash", "-o", "pipefail", "-c", line]
    return subprocess.run(command, input=stdin, capture_output=True, check=True).stdout


class Advice(CommandTest):
    def refusal(self, name):
        result = self.call("build", "-q", "-o", "new", "--", name)
        self.assertEqual(result.returncode, 1)
        return result.stderr.decode()

    def follow(self, files):
        """Yields in an empty folder, after the advice for each file in each compression."""
        cases = [(data, packer) for data in files for packer in PACKERS]
        for number, (data, packer) in thinned(enumerate(cases)):
            os.mkdir(str(number)), os.chdir(str(number))
            name = self.write(NAMES[number % len(NAMES)], shell(packer, data))
            shell(re.split("(?:with|after): ", self.refusal(name))[1])
            yield
            os.chdir("..")

    def test_conversions(self):
        bam, cram = (shell(f"samtools view {option} -", SAM) for option in ("-b", "-C"))
        packed = shell("lz4", FASTA), shell("lzip", FASTA)
        for _ in self.follow([SAM, shell("gzip -d", bam), cram, GENBANK, RELEASE, EMBL, *packed]):
            self.assertEqual(self.output("extract", "INDEX"), FASTA)

    def test_archives(self):
        self.write("r.fa", FASTA)
        shell("tar -cf a.tar r.fa && 7z a a.zip r.fa && 7z a a.7z r.fa")
        for _ in self.follow([Path(f"a.{end}").read_bytes() for end in ("tar", "zip", "7z")]):
            self.assertEqual(Path("r.fa").read_bytes(), FASTA)

    def test_fmr(self):
        """ropebwt3 reads only a plain file, and of any other writes an empty BWT."""
        fmr = (SAMPLES / "ropebwt3/dna.fwd.fmr").read_bytes()
        advice = self.refusal(self.write("x.fmr.gz", shell("gzip", fmr)))
        self.assertIn("gzip -dc <x.fmr.gz >unpacked) && ropebwt3 build -i unpacked -d", advice)
        for _ in self.follow([fmr] if shutil.which("ropebwt3") else []):
            self.assertEqual(self.text_of("out.fmd"), (SAMPLES / "inputs/dna.txt").read_bytes())

    def test_where_no_one_command_is_right(self):
        for data, tool in ((b"##fileformat=VCFv4.2\n", "bcftools"), (b"NCBI.sra", "fasterq-dump")):
            advice = self.refusal(self.write("file", data))
            self.assertIn(tool, advice)
            self.assertNotIn("r2z-build -o", advice)


main()
