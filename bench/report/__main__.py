import argparse
import re
from pathlib import Path

from . import algebraic, plots, problems, quotas, solvers, sweeps
from .assignment import assignment
from .determinants import Determinants, spectra
from .graph_questions import questions
from .instances import families, read_instances
from .programs import BUILD, ROOT, Table, pinmatch
from .reading import reading

SECTIONS = (
    "matching",
    "quotas",
    "assignment",
    "solvers",
    "throughput",
    "graph-batches",
    "sharing",
    "cluster",
    "cycles",
    "reach",
    "determinants",
    "spectra",
    "covering",
    "estimates",
    "scaling",
    "greedy",
    "reading",
)


def measure(section: str, folder: Path, arguments: argparse.Namespace) -> Table:
    instances: Path | None = arguments.instances
    if section == "matching":
        rows = solvers.race_on_graphs(questions(arguments.seed), arguments.threads)
        plots.plot_solvers(rows, "exact matching", folder / "matching.svg")
        return solvers.summary(rows)
    if section == "quotas":
        return solvers.summary(quotas.race(arguments.seed, arguments.threads))
    if section == "graph-batches":
        return sweeps.graph_throughput(arguments.seed)
    if section == "cluster":
        return sweeps.cluster()
    if section == "assignment":
        return assignment(arguments.seed)
    if section == "solvers":
        chosen = [(instances.name, read_instances(instances))] if instances else families(arguments.seed)
        rows = solvers.race(chosen, arguments.threads)
        plots.plot_solvers(rows, "covering", folder / "solvers.svg")
        return solvers.summary(rows)
    if section == "determinants":
        results = Determinants()
        plots.plot_determinants(results, folder / "determinants.svg")
        return results.table()
    if section == "scaling":
        table, speedups = algebraic.scaling(folder)
        plots.plot_scaling(speedups, folder / "scaling.svg")
        return table
    if section == "covering":
        return algebraic.covering(instances)
    if section == "reach":
        return problems.reach(arguments.seed)
    plain = {
        "throughput": sweeps.throughput,
        "sharing": sweeps.sharing,
        "cycles": problems.cycles,
        "spectra": spectra,
        "estimates": algebraic.estimates,
        "greedy": algebraic.greedy,
        "reading": reading,
    }
    return plain[section]()


def replace_table(page: Path, section: str, table: Table) -> None:
    """A table of the page follows a comment that holds its section's name."""
    text, found = re.subn(
        rf"(<!-- {section} -->\n\n)(\|.*\n)*", lambda match: f"{match[1]}{table.markdown()}\n", page.read_text()
    )
    if found != 1:
        raise SystemExit(f"{page} has no place for the table {section}")
    page.write_text(text)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description="Runs the benchmarks and draws their plots.")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(SECTIONS)}; default: all")
    parser.add_argument("--instances", type=Path, metavar="FILE", help="for solvers and covering, a line each")
    parser.add_argument("--seed", type=int, default=1, help="for the instances that are generated")
    parser.add_argument("--threads", type=int, default=1, help="for each of the solvers")
    parser.add_argument("--update-docs", action="store_true", help="write the tables and plots to docs/")
    arguments = parser.parse_args()
    for section in set(arguments.sections) - set(SECTIONS):
        parser.error(f"there is no section {section!r}")
    folder = ROOT / "docs" if arguments.update_docs else BUILD / "bench"
    folder.mkdir(exist_ok=True)
    info = pinmatch("info")
    print(f"pinmatch {info['version']}, kernel {info['kernel']}; plots go to {folder}", flush=True)
    for section in arguments.sections or SECTIONS:
        print(f"\n## {section}\n", flush=True)
        table = measure(section, folder, arguments)
        print(table.markdown(), flush=True)
        if arguments.update_docs:
            replace_table(folder / "performance.md", section, table)


main()
