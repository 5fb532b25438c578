"""The commands and programs in the docs and manual pages run, and give the output that they show.

A `console` block shows each command's output. Any other block's is in the `text` block that follows
it at once, if there is one. Scripts stand in for other projects' producers and for Slurm.
"""

import gzip
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree.ElementTree import parse as parse_xml

from commands import CFLAGS, ROOT, SANITIZED, SAMPLES, CommandTest, complement, lines_of, main

BUILD = Path(shutil.which("r2z-build")).resolve().parent
PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("spec/*.md")]
AUREUS = Path("/usr/share/doc/ragout/examples/S.Aureus")
MANUALS = sorted(ROOT.glob("tools/*.1"))

# These have a test of their own below, but for the benchmark, which takes far too long.
APART = "README.md tutorial.md formats.md cluster.md library.md python.md benchmark.md".split()
APART += ["inspecting.md"]

# These install packages and build r2z, or are this very run. tests/release takes those steps.
EXEMPT = re.compile(r"\./setup |autoreconf |\./configure |make |pip |(/usr/bin/)?python3 -m ")

# Debian's NumPy is for Debian's Python, which need not be the first on the PATH.
INTERPRETERS = {
    "gnuplot": ["gnuplot"],
    "python": [shutil.which("python3", path=os.defpath) or sys.executable],
    "r": ["Rscript", "--vanilla", "--default-packages=utils"],
}

# Each copies the real tool's output for a sample. $S is tests/samples.
PRODUCERS = {
    "ropebwt3": """case $* in
        *' -d -o '*) cp "$S/ropebwt3/dna.fwd.fmd" "$5" ;;
        *) cat "$S/ropebwt3/dna.fwd.txt" ;;
        esac""",
    "grlbwt-cli": 'cp "$S/grlbwt/dna.rl_bwt" "$5"',
    "grlbwt2rle": 'for end in syms len; do cp "$S/grlbwt/dna.$end" "$2.$end"; done',
    "grl2plain": 'cp "$S/grlbwt/dna.plain" "$2"',
    "bigbwt": 'cp "$S/bigbwt/text.txt.bwt" "$1.bwt"',
    "newscanNT.x": 'touch "$1.parse"',
    "pfp_thresholds": """test -f "$1.parse"
        for end in heads len; do cp "$S/pfp-thresholds/text.txt.bwt.$end" "$1.bwt.$end"; done""",
}

# It runs a job at once, and an array's tasks in turn.
SBATCH = """last=1
    while [ "${1#--}" != "$1" ]; do
        case $1 in --array=1-*) last=${1#*=1-} ;; esac
        shift
    done
    for task in $(seq "$last"); do SLURM_ARRAY_TASK_ID=$task "$@"; done
    echo 7"""


def blocks_of(page):
    """The language, the content and the shown output, or None, of each block that is not text."""
    pattern = r"^```(\w*)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?"
    found = re.finditer(pattern, (ROOT / page).read_text(), re.M | re.S)
    return [block.groups() for block in found if block[1] != "text"]


def labels(plot):
    """What a plot says, without the layout, which depends on gnuplot's version."""
    return ["".join(text.itertext()).strip() for text in parse_xml(plot).iterfind(".//{*}text")]


class Manual(CommandTest):
    def setUp(self):
        # Not in /dev/shm, which in a container is too small for the genomes and runs no scripts.
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(scratch.name)
        for folder in ("docs", "tests", "tools"):
            os.symlink(ROOT / folder, folder)
        os.mkdir("bin")
        self.environment = {
            **os.environ,
            "PATH": f"{os.getcwd()}/bin:{ROOT}/tools:{os.environ['PATH']}",
            "S": str(SAMPLES),
            "PYTHONPATH": str(BUILD / "package"),
        }

    def stand_in(self, name, script):
        os.chmod(self.write(f"bin/{name}", f"#!/bin/sh -e\n{script}\n".encode()), 0o755)

    def execute(self, *command):
        result = subprocess.run(
            command, env=self.environment, stdin=subprocess.DEVNULL, capture_output=True, text=True
        )
        self.assertEqual(result.returncode, 0, f"{command[-1]}\n{result.stderr}")
        return result.stdout

    def shell(self, line):
        return self.execute("bash", "-o", "pipefail", "-c", line)

    def run_console(self, block):
        """Yields each command once it has run."""
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            self.assertEqual(self.shell(command).strip(), shown.strip(), command)
            yield command

    def run_page(self, page):
        """Yields each command or program once it has run."""
        for language, block, shown in blocks_of(page):
            printed = ""
            if language == "console":
                yield from self.run_console(block)
            elif language == "sh":
                for line in block.replace("\\\n", "").splitlines():
                    if not EXEMPT.match(line):
                        printed += self.shell(line)
                        yield line
            else:
                program = self.write("program", block.encode())
                printed = self.execute(*INTERPRETERS[language], program)
                yield block
            if shown is not None:
                self.assertEqual(printed.strip(), shown.strip(), block)

    @unittest.skipIf(SANITIZED, "whole genomes take too long under a sanitizer")
    def test_the_readme_and_the_tutorial(self):
        self.assertIn("gnuplot docs/sharing.gp", list(self.run_page("README.md")))
        self.assertEqual(labels("sharing.svg"), labels("docs/sharing.svg"))
        tutorial = list(self.run_page("docs/tutorial.md"))
        for plot in ("growth", "distances"):
            self.assertIn(Path(f"docs/{plot}.gp").read_text(), tutorial)
            self.assertEqual(labels(f"{plot}.svg"), labels(f"docs/{plot}.svg"))
            self.assertIn("COL", labels(f"{plot}.svg"))
        self.check_each_bedpe_line("aureus.bedpe", sorted(AUREUS.rglob("*.fasta.gz")))

    def check_each_bedpe_line(self, bedpe, files):
        """Against the files that were indexed. The lines must also tile every sequence."""
        bases = {}
        for path in files:
            for record in gzip.decompress(path.read_bytes()).split(b">")[1:]:
                header, *lines = record.split(b"\n")
                bases[header.split()[0]] = b"".join(lines).upper()
        covered = dict.fromkeys(bases, 0)
        for line in Path(bedpe).read_bytes().splitlines():
            name, start, end, source, first, last, *_, strand = line.split(b"\t")
            phrase, earlier = bases[name][int(start):int(end)], bases.get(source, b"")
            copied = earlier[int(first):int(last)]
            true = {b"+": copied, b"-": complement(copied), b".": phrase[:1]}[strand]
            if phrase != true or covered[name] != int(start):
                self.fail(line)
            covered[name] = int(end)
        self.assertEqual(covered, {name: len(each) for name, each in bases.items()})

    def test_each_recipe_parses_its_text(self):
        for name, script in PRODUCERS.items():
            self.stand_in(name, script)
        for end in ("heads", "len"):  # Movi writes what pfp-thresholds does.
            shutil.copy(SAMPLES / f"pfp-thresholds/dna.fa.bwt.{end}", f"ref.fa.bwt.{end}")
        bases = b"GATTACAGATTACCA"
        self.write("ref.fa", b">chr1\n%b\n" % bases)
        texts = {
            "genomes.r2z": (SAMPLES / "inputs/dna.txt").read_bytes(),
            "lines.r2z": (SAMPLES / "inputs/dna.txt").read_bytes(),
            "text.r2z": (SAMPLES / "inputs/text.txt").read_bytes(),
            "movi.r2z": b"".join(lines_of("dna.txt")),
            "ref.r2z": bases + complement(bases),
        }
        checked = set()
        for _ in self.run_page("docs/formats.md"):
            for index in texts.keys() & os.listdir():
                parse = self.output("convert", index)
                self.assertEqual(self.output("decode", stdin=parse), texts[index], index)
                os.remove(index)
                checked.add(index)
        self.assertEqual(checked, texts.keys())

    def test_the_cluster(self):
        self.stand_in("sbatch", SBATCH)
        shutil.copy(SAMPLES / "ropebwt3/dna.both.fmd", "human579.fmd")
        listed = b"".join(b"s%d\t%d\n" % (i, len(it)) for i, it in enumerate(lines_of("dna.txt")))
        self.write("human579.fmd.len.gz", gzip.compress(listed))
        self.assertGreater(len(list(self.run_page("docs/cluster.md"))), 4)
        self.assertEqual(
            self.output("decode", "human.lz77"), (SAMPLES / "inputs/dna.txt").read_bytes()
        )
        direct = self.build("--both-strands", SAMPLES / "inputs/dna.fa")
        self.assertEqual(*(self.output("convert", "--count", it) for it in ("human.r2z", direct)))
        whole = self.output("convert", "--format", "u40", "genomes.r2z")
        self.assertEqual(Path("genomes.u40").read_bytes(), whole)

    def test_the_library(self):
        """On the build tree. installed.py tries the installed r2z.pc."""
        libraries = BUILD / ".libs"
        self.stand_in("pkg-config", f"echo {CFLAGS} -I{ROOT}/src -L{libraries} -lr2z")
        self.environment["LD_LIBRARY_PATH"] = str(libraries)
        self.assertGreater(len(list(self.run_page("docs/library.md"))), 0)

    @unittest.skipIf(SANITIZED, "Python cannot load a sanitized library")
    def test_the_pages_with_python(self):
        self.assertEqual(len(list(self.run_page("docs/python.md"))), 2)
        self.assertEqual(len(list(self.run_page("docs/inspecting.md"))), 7)

    def test_the_other_pages(self):
        ran = [line for page in PAGES if page.name not in APART for line in self.run_page(page)]
        self.assertGreater(len(ran), 10)

    def test_links(self):
        for page in PAGES:
            for name, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text()):
                target = page.parent / name if name else page
                self.assertTrue(target.exists(), f"{page.name}: {name}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                    anchors = [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
                    self.assertIn(anchor, anchors, f"{page.name}: {name}")

    def test_the_manual_pages(self):
        self.assertEqual(len(MANUALS), 6)
        for page in MANUALS:
            text = page.read_text().replace("\\-", "-").replace("\\(aq", "'").replace("\\e", "\\")
            examples = "".join(re.findall(r"^\.EX\n(.*?)^\.EE", text, re.M | re.S))
            self.assertGreater(len(list(self.run_console(examples))), 1)
            for option in re.findall(
                r"^ +(?:-., )?(--[\w-]+)", self.output(page.stem[4:], "--help").decode(), re.M
            ):
                self.assertIn(option, text)
            self.assertEqual(
                re.findall(r"r2z-\w+", text.split(".SH SEE ALSO")[1]),
                [other.stem for other in MANUALS if other != page],
            )
            groff = subprocess.run(
                ["groff", "-man", "-ww", "-z", "-Tutf8", page], capture_output=True
            )
            self.assertEqual((groff.returncode, groff.stderr), (0, b""))


main()
