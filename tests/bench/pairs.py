"""The reports on each genome, the pairs and the markers, beside Mash's sketches."""

from pathlib import Path
from typing import Sequence

from measure import USUAL, Run, cell, median, print_columns, ratios, require, run, serial_share
from sharing import K, descendants

HASHES = 10_000
SIMULATED = 10_000, 30_000, 5  # genomes, their bases, and the changes in each


def build(index: Path, *inputs: str | Path) -> Run:
    options = "--sections=links", "--both-strands"
    return run("r2z-build", *USUAL, *options, "-o", index, *inputs)


def time_reports(
    work: Path, index: Path, by: str, labels: Sequence[str], rounds: int
) -> dict[str, list[Run]]:
    """The markers are those of every other genome."""
    listed = work / "listed"
    listed.write_text("".join(f"{label}\n" for label in labels[::2]))
    reports: dict[str, list[str]] = {
        f"`--sharing {K}`": [],
        "`--each`": ["--each"],
        "`--markers`": [f"--markers={listed}", "--allow=25"],
        "`--pairs`": ["--pairs"],
    }
    asking = "r2z-convert", *USUAL, f"--sharing={K}", f"--by={by}", "-o", "/dev/null"
    runs: dict[str, list[Run]] = {title: [] for title in reports}
    for _ in range(rounds):
        for title, options in reports.items():
            runs[title].append(run(*asking, *options, index))
    return runs


def column_of(built: Run, runs: dict[str, list[Run]]) -> dict[str, str]:
    plain, *_, pairs = runs.values()
    return {
        "the build": cell([built]),
        **{title: cell(each) for title, each in runs.items()},
        "`--pairs` ÷ `--sharing`: time, memory": ratios(pairs, plain),
        "`--pairs`: serial share": serial_share(pairs),
    }


def matrix_of(phylip: str) -> list[list[float]]:
    """A square one from its lower triangle, which is all that Mash prints."""
    lower = [line.split()[1:] for line in phylip.splitlines()[1:]]
    return [
        [float(lower[max(i, j)][min(i, j)]) if i != j else float("inf") for j in range(len(lower))]
        for i in range(len(lower))
    ]


def share_of_nearest(exact: list[list[float]], estimated: list[list[float]]) -> float:
    """Where the estimates tie, a genome counts for the share of those that are truly nearest."""
    found = 0.0
    for true, guessed in zip(exact, estimated, strict=True):
        least, least_guess = min(true), min(guessed)
        picks = [distance for distance, guess in zip(true, guessed) if guess == least_guess]
        found += picks.count(least) / len(picks)
    return found / len(exact)


def measure_real(work: Path, files: list[Path], rounds: int) -> dict[str, str]:
    index, paths, sketches = work / "pairs.r2z", work / "paths", work / "sketches.msh"
    paths.write_text("".join(f"{path}\n" for path in files))
    built = build(index, f"--list={paths}")
    runs = time_reports(work, index, "file", [path.name for path in files], rounds)
    asking = f"--sharing={K}", "--by=file", "--pairs", "--format=phylip"
    exact = run("r2z-convert", *USUAL, *asking, index)
    sketching = f"-p 2 -k {K} -s {HASHES}".split()
    sketched = run("mash", "sketch", *sketching, "-o", sketches, "-l", paths)
    compared = run("mash", "triangle", "-p", "2", sketches)
    matrices = matrix_of(exact.output), matrix_of(compared.output)
    require(len(matrices[0]) == len(files), "a row of distances for each file")
    both = Run(sketched.seconds + compared.seconds, max(sketched.peak, compared.peak), "", 0)
    ours = built.seconds + median(runs["`--pairs`"])
    return {
        **column_of(built, runs),
        f"Mash, {HASHES:,} hashes: sketch and triangle": cell([both]),
        "the build and `--pairs` ÷ Mash: time": f"{ours / both.seconds:.2f}",
        "nearest neighbours that Mash finds": f"{share_of_nearest(*matrices):.0%}",
    }


def measure_simulated(work: Path, rounds: int) -> dict[str, str]:
    index, fasta = work / "pairs.r2z", work / "pairs.fa"
    with fasta.open("wb") as file:
        file.writelines(b">g%d\n%b\n" % each for each in enumerate(descendants(*SIMULATED)))
    built = build(index, fasta)
    fasta.unlink()
    labels = [f"g{number}" for number in range(SIMULATED[0])]
    return column_of(built, time_reports(work, index, "name", labels, rounds))


def report(work: Path, rounds: int, genomes: list[Path] | None) -> None:
    if genomes is not None:
        print_columns({"real genomes": measure_real(work, genomes, rounds)})
    print_columns({f"{SIMULATED[0]:,} × 30 kb": measure_simulated(work, rounds)})
