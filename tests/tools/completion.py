"""Bash completes every command's options, and their choices."""

import subprocess

from commands import ROOT, CommandTest, main

COMPLETE = """source "$0"
COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
_r2z
echo "${COMPREPLY[@]}"
"""


def bash(script, *words):
    command = ["bash", "-c", script, ROOT / "tools/completion.bash", *words]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.split()


class Completion(CommandTest):
    def test_every_command_completes_its_options(self):
        for tool in (page.stem for page in ROOT.glob("tools/*.1")):
            self.assertEqual(
                bash('source "$0"; complete -p "$1"', tool),
                ["complete", "-o", "default", "-F", "_r2z", tool],
            )
            self.assertLess({"--help", "--quiet", "--version"}, set(bash(COMPLETE, tool, "-")))
        self.assertEqual(bash(COMPLETE, "r2z-convert", "--gr"), ["--growth", "--growth-by"])
        self.assertEqual(bash(COMPLETE, "r2z-build", "--out"), ["--output"])

    def test_choices(self):
        for tool, option, start, choices in (
            ("build", "--sections", "", "all paper links runs"),
            ("build", "--order", "", "detect first byte"),
            ("build", "--from", "fa", "fasta fastq"),
            ("convert", "--engine", "", "move paper induction"),
            ("convert", "--growth-by", "", "name file sample haplotype"),
            ("convert", "--format", "", "tsv lz77 u64 u40 u32 bedpe phylip"),
            ("merge", "--format", "", "tsv lz77 u64 u40 u32 bedpe"),
            ("decode", "--format", "u", "u64 u40 u32"),
        ):
            # Bash cuts --option=start into three words, or two if nothing follows the sign.
            for rest in ([start], ["=", start] if start else ["="]):
                self.assertEqual(bash(COMPLETE, f"r2z-{tool}", option, *rest), choices.split())

    def test_file_names_are_left_to_bash(self):
        for words in ([""], ["--output", ""], ["--growth", "a"], ["--format", "tsv", ""]):
            self.assertEqual(bash(COMPLETE, "r2z-convert", *words), [])


main()
