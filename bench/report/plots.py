"""The pictures in docs/performance.md."""

from pathlib import Path

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .determinants import PEERS, SIZES, Determinants
from .peers import TIME_LIMIT
from .solvers import Row

# Text stays text, and the same figures give the same file.
rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "pinmatch"})


def new_plot(title: str, across: str, up: str, ticks: list[int]) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.add_subplot(title=title, xlabel=across, ylabel=up)
    axes.set_xscale("log", base=2)
    axes.set_xticks(ticks, [str(tick) for tick in ticks])
    axes.grid(alpha=0.3)
    return figure, axes


def save(figure: Figure, axes: Axes, path: Path) -> None:
    axes.set_ylim(bottom=0)
    axes.legend()
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def plot_determinants(results: Determinants, path: Path) -> None:
    figure, axes = new_plot(
        "Dense determinants to error 1e-12, one thread (higher is better)", "n", "n³/3 per nanosecond", list(SIZES)
    )
    for name in (*results.kernels, *PEERS):
        timings = [timing for size in SIZES if (timing := results.best([name], size))]
        if timings:
            rates = [timing.size**3 / 3 / timing.to_bound / 1e9 for timing in timings]
            style = "o--" if name in PEERS else "o-"
            axes.plot([timing.size for timing in timings], rates, style, label=PEERS.get(name, f"pinmatch, {name}"))
    save(figure, axes, path)


def plot_scaling(speedups: dict[str, dict[int, float]], path: Path) -> None:
    counts = list(next(iter(speedups.values())))
    figure, axes = new_plot("Speed-up with threads", "threads", "speed-up", counts)
    axes.plot(counts, counts, ":", color="grey", label="Ideal")
    for name, by_threads in speedups.items():
        axes.plot(counts, list(by_threads.values()), "o-", label=name)
    save(figure, axes, path)


def plot_solvers(rows: list[Row], problem: str, path: Path) -> None:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.add_subplot(
        title=f"{len(rows)} {problem} instances (further left is better)",
        xlabel="seconds for one instance",
        ylabel="instances solved within that time",
        xscale="log",
    )
    axes.grid(alpha=0.3)
    for solver in rows[0].seconds:
        times = sorted(row.seconds[solver] for row in rows if row.seconds[solver] < TIME_LIMIT)
        axes.step([*times, TIME_LIMIT], [*range(1, len(times) + 1), len(times)], where="post", label=solver)
    save(figure, axes, path)
