"""Random jobs with capacities, in each way of writing them down, through every front end, against enumeration."""

import io
import json
import os
import pickle
import subprocess
from dataclasses import dataclass
from functools import partial
from itertools import combinations, product

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import front_ends
import pinmatch
from spellings import lines
from support import ROOT, program, seeded

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
DATA = ROOT / "examples" / "data"


@dataclass
class Job:
    """Each vertex has its least and most pairs, and its cost if it has none. The last one has no edge."""

    left: dict
    right: dict  # empty in a general graph
    edges: list  # (u, v, number, colour, most uses)


def random_job(random, is_general):
    def vertices(letter, count):
        ends = {f"{letter}{i}": sorted(map(int, random.integers(0, 3, 2) + [0, 1])) for i in range(count)}
        return {name: (least // 2, most, int(random.integers(8)) / 2) for name, (least, most) in ends.items()}

    left, right = vertices("a", 4 if is_general else 3), {} if is_general else vertices("b", 2)
    pairs = combinations(left, 2) if is_general else product(left, right)
    edges = [
        (u, v, int(random.integers(-3, 9)), str(random.choice(["red", "blue"])), int(random.integers(1, 3)))
        for u, v in pairs
    ]
    edges[0] = (*edges[0][:3], "red", 2)
    (right or left)["idle"] = (0, 2, 1.5)
    return Job(left, right, edges)


def questions_of(job):
    sides = {"per_left": "least..most", "per_right": "least..most"} if job.right else {"per_vertex": "least..most"}
    kinds = [
        {"minimize": True}, {"maximize": True, "per_edge": "..uses"}, {"minimize": True, "size": "max"},
        {"minimize": True, "size": "any", "unmatched": "miss", "per_edge": "..2"}, {"target": 7},
        {"spectrum": True, "per_edge": "..uses"},
        {"maximize": True, "size": 3, "counts": {"red": (None, 1)}}, {"size": 9},
    ]  # fmt: skip
    return [sides | kind for kind in kinds]


def by_enumeration(job, question):
    vertices = job.left | job.right
    most_uses = {"..uses": [edge[4] for edge in job.edges], "..2": [2] * len(job.edges)}.get(
        question.get("per_edge"), [1] * len(job.edges)
    )
    found = []
    for uses in product(*(range(most + 1) for most in most_uses)):
        chosen = [edge for edge, amount in zip(job.edges, uses, strict=True) for _ in range(amount)]
        loads = {name: sum(name in edge[:2] for edge in chosen) for name in vertices}
        if all(least <= loads[name] <= most for name, (least, most, _) in vertices.items()):
            missed = sum(cost for name, (_, _, cost) in vertices.items() if not loads[name] and "unmatched" in question)
            found.append(
                (len(chosen), sum(edge[2] for edge in chosen), sum(edge[3] == "red" for edge in chosen), missed)
            )
    size = max((each[0] for each in found), default=0) if question.get("size") == "max" else question.get("size", "any")
    totals = [
        total + missed
        for pairs, total, reds, missed in found
        if size in ("any", pairs) and total == question.get("target", total) and ("counts" not in question or reds <= 1)
    ]
    best = min if "minimize" in question else max if "maximize" in question else None
    return (
        "yes" if totals else "no",
        best(totals) if best and totals else None,
        sorted(set(totals)) if "spectrum" in question else None,
    )


def frames_of(job):
    """The edges, and the tables of vertices by their keys."""
    tables = {"left": job.left, "right": job.right} if job.right else {"vertices": job.left}
    columns = ["name", "least", "most", "miss"]
    frames = {
        key: pd.DataFrame([(name, *rest) for name, rest in table.items()], columns=columns)
        for key, table in tables.items()
    }
    return pd.DataFrame(job.edges, columns=["from", "to", "weight", "colour", "uses"]), frames


def jobs():
    return [random_job(random, number % 3 == 2) for number, random in enumerate(seeded(3))]


def cases_in(folder):
    for number, job in enumerate(jobs()):
        edges, tables = frames_of(job)
        edges.to_csv(path := folder / f"{number}.csv", index=False)
        keys = {key: str(folder / f"{number} {key}.csv") for key in tables}
        for key, table in tables.items():
            table[::-1].reset_index(drop=True).to_csv(keys[key], index=number % 2 == 0, sep=";", decimal=",")
        for question in questions_of(job):
            yield path, keys | question, by_enumeration(job, question)


@pytest.mark.parametrize("name", ["program", "python", "c", "fortran"])
def test_files_give_the_right_answer(name, tmp_path):
    ask = getattr(front_ends, "by_" + name)
    if name == "fortran":
        ask = partial(ask, front_ends.build_fortran(tmp_path))
    for path, question, right in cases_in(tmp_path):
        assert ask(path, {}, question) == right, question


def test_a_batch_gives_the_right_answers_and_they_verify(tmp_path):
    cases = [({"graph": str(path)} | question, right) for path, question, right in cases_in(tmp_path)]
    for job in jobs():
        tables = {"per_left": job.left, "per_right": job.right} if job.right else {"per_vertex": job.left}
        ranges = {key: {name: ends[:2] for name, ends in table.items()} for key, table in tables.items()}
        cases.append(
            (
                {"edges": [edge[:3] for edge in job.edges], "minimize": True} | ranges,
                by_enumeration(job, {"minimize": True}),
            )
        )
    assert front_ends.by_batch(entry for entry, _ in cases) == [right for _, right in cases]
    (tmp_path / "batch").write_text("".join(json.dumps(entry) + "\n" for entry, _ in cases))
    assert program(
        "verify", "--file", tmp_path / "batch", "--result", "-", text=program("batch", tmp_path / "batch")
    ).startswith("Valid")


def test_objects_give_the_right_answer_and_it_verifies():
    for job in jobs():
        edges, tables = frames_of(job)
        network = nx.Graph([(u, v, {"weight": w, "colour": c, "uses": n}) for u, v, w, c, n in job.edges])
        if job.right:
            nx.set_node_attributes(network, {name: int(name in job.right) for name in network}, "bipartite")
        for convert, graph in (
            (pl.from_pandas, None),
            (pa.table, None),
            (lambda frame: frame, edges),
            (lambda frame: frame.set_index("name"), network),
        ):
            given = {key: convert(table) for key, table in tables.items()}
            graph = convert(edges) if graph is None else graph
            for question in questions_of(job):
                assert front_ends.ask_python(graph, given | question) == by_enumeration(job, question), question
                if "spectrum" not in question and (
                    (result := pinmatch.match(graph, **given, **question)) or result.certificate
                ):
                    assert pinmatch.verify_match(graph, result, **given, **question).valid
                    assert pinmatch.verify_match(graph, result.to_json(), **given, **question).valid


def test_ranges_may_be_numbers_lists_arrays_and_dictionaries():
    costs = np.array([[1, 5], [1, 7], [2, 3]])
    for per_right in (
        (0, [1, 2]),
        [(0, 1), (None, 2)],
        {0: 1, 1: (0, None)},
        (np.array([1, 0]), pd.Series([1, np.inf])),
    ):
        assert pinmatch.match(costs, minimize=True, per_right=per_right).pairs == [(0, 1), (1, 0), (2, 1)]
    plan = pinmatch.match(costs, minimize=True, per_left=3, per_right=(0, 9), per_edge=(0, [[2, 9], [9, 9], [0, 9]]))
    assert (plan.pairs, plan.amounts, plan.cost) == ([(0, 0), (0, 1), (1, 0), (2, 1)], [2, 1, 3, 3], 19)
    assert pickle.loads(pickle.dumps(plan)).to_frame().values.tolist() == [
        [0, 0, 1, 2],
        [0, 1, 5, 1],
        [1, 0, 1, 3],
        [2, 1, 3, 3],
    ]
    assert [each.cost for each in pinmatch.match_batch([costs, 2 * costs], minimize=True, per_right="..2")] == [5, 10]
    with pytest.raises(ValueError, match="3 entries, but there are 2"):
        pinmatch.match(costs, per_right=[1, 1, 1])


def test_the_chosen_rows_come_back_with_all_their_columns():
    wishes = pd.read_csv(DATA / "wishes.csv").assign(note=list("=abcdefghi"))
    asked = {"right": DATA / "projects.csv", "minimize": True, "per_right": "least..places"}
    chosen = wishes.iloc[[0, 3, 4, 7, 8]]
    by_file = pinmatch.read_graph(io.StringIO(wishes.to_csv(index=False)), columns={"cost": "rank"})
    for graph in (wishes, pl.from_pandas(wishes), pa.table(wishes), by_file):
        plan = pinmatch.match(graph, **asked, **({} if graph is by_file else {"costs": "rank"}))
        frame = plan.to_frame()
        frame = frame if isinstance(frame, pd.DataFrame) else frame.to_pandas()
        assert plan.cost == chosen["rank"].sum() == frame["rank"].sum()
        assert len(frame.merge(wishes)) == len(frame) == 5
        assert list(frame.columns) == list(wishes.columns)


def test_a_textbook_table_is_read_with_its_supply_and_demand(tmp_path):
    asked = {"minimize": True, "per_left": "..supply", "per_right": "demand", "per_edge": "0.."}
    table = pd.read_csv(DATA / "transport.csv", index_col=0)
    assert (
        pinmatch.match(table, **asked).cost
        == pinmatch.match(pinmatch.read_graph(DATA / "transport.csv"), **asked).cost
        == 1565
    )
    for frame in (table.reset_index(), pl.read_csv(DATA / "transport.csv"), pa.table(table.reset_index())):
        assert pinmatch.match(frame, **asked).cost == 1565
    for text in ("from/to,D1,D2,supply", ",1,2,supply"):
        numbered = pinmatch.read_graph(io.StringIO(text + "\n1,9,20,70\n2,16,39,40\ndemand,45,30,\n"))
        assert pinmatch.match(numbered, **asked).cost == 40 * 9 + 30 * 20 + 5 * 16
    renamed = table.rename(index={"demand": "Orders"}, columns={"supply": "Stock (t)"})
    renamed.to_excel(tmp_path / "table.xlsx")
    assert (
        front_ends.by_program(tmp_path / "table.xlsx", {}, asked | {"per_left": "..stock", "per_right": "orders"})[1]
        == 1565
    )


CHOICES = [("Ann", "Robots", "Maps", ""), ("Bo", "Robots", "Maps", "Bees"), ("Cy", "Robots", "", "Maps")]
SHEETS = {
    "numbered": lines([("student", "choice 1", "choice 2", "choice 3"), *CHOICES], ","),
    "ordinals": lines([("", "1st", "2nd", "3rd"), *CHOICES], ";"),
    "a form's": lines(
        [
            ("Timestamp", "Name", "Third choice", "First choice", "Second choice"),
            *(("9:00", a, d, b, c) for a, b, c, d in CHOICES),
        ],
        "\t",
    ),
}


@pytest.mark.parametrize("name", SHEETS)
def test_ranked_choices_cost_their_ranks(name, tmp_path):
    (path := tmp_path / "sheet").write_text(SHEETS[name])
    for ask in (front_ends.by_program, front_ends.by_python, front_ends.by_c):
        assert ask(path, {}, {"minimize": True})[1] == 6
        assert ask(path, {"format": "choices"}, {"minimize": True, "per_right": "..2"})[1] == 4
    assert pinmatch.match(pd.read_csv(path, sep=None, engine="python"), minimize=True, per_right=(0, 2)).cost == 4


@pytest.mark.parametrize("projects", [("Robots", "Maps"), (7, 9)])
def test_a_blank_choice_in_a_frame_is_no_project(projects):
    first, second = projects
    sheet = pd.DataFrame({"name": ["Ann", "Bo", "Cy"], "choice 1": [first] * 3, "choice 2": [second, np.nan, np.nan]})
    for frame in (sheet, sheet.convert_dtypes(), sheet.set_index("name"), pl.from_pandas(sheet), pa.table(sheet)):
        assert pinmatch.match(frame, per_right="..1", minimize=True).answer == "no"
        assert pinmatch.match(frame, per_right="..2", minimize=True).cost == 4


def test_a_choice_costs_the_rank_in_its_heading_if_one_is_skipped():
    sheet = pinmatch.read_graph(io.StringIO("student,choice 1,choice 2,choice 4\nA,2,1,3\nB,2,1,3\nC,2,1,3\n"))
    assert pinmatch.match(sheet, per_right="..1", minimize=True).cost == 1 + 2 + 4


def test_a_range_for_each_edge_follows_the_labels_of_the_frame():
    wishes = pd.read_csv(DATA / "wishes.csv")
    allowed = (wishes.project != "Robots").astype(int)
    asked = {"costs": "rank", "minimize": True, "per_right": "0.."}
    assert "Robots" not in dict(pinmatch.match(wishes.iloc[::-1], per_edge=(0, allowed), **asked).pairs).values()
    with pytest.raises(ValueError, match="other labels"):
        pinmatch.match(wishes, per_edge=(0, allowed.rename(lambda row: row + 1)), **asked)
    table = pd.DataFrame([[1, 5], [5, 1]], index=["a", "b"], columns=["x", "y"])
    assert pinmatch.match(table, minimize=True, per_edge=(0, (table > 1).astype(int).iloc[::-1])).cost == 10


def test_numbered_vertices_are_not_confused_with_other_columns_of_numbers():
    def cost_with(table):
        sheet = pinmatch.read_graph(io.StringIO("student,choice 1,choice 2,choice 3\n1,2,1,3\n2,2,3,1\n3,2,1,3\n"))
        return pinmatch.match(sheet, right=io.StringIO(table), minimize=True, per_right="..places").cost

    assert cost_with("places,project\n0,3\n1,2\n2,1\n") == cost_with("nr,project,places\n1,1,2\n2,2,1\n3,3,0\n") == 5
    with pytest.raises(ValueError, match='could be in column "nr" or in "project"'):
        cost_with("nr,project,places\n1,3,0\n2,2,1\n3,1,2\n")


@pytest.mark.parametrize(
    ("table", "flag", "message"),
    [
        (
            "name,places\nRobots,2\nMaps,2\nRobots,1\nBees,1\n",
            "..places",
            'table.csv:4: "Robots" is listed twice; it is on line 2',
        ),
        ("name,places\nRobots,2\nmaps,2\nBees,1\n", "..places", 'wishes.csv:3: "Maps" is missing from'),
        (
            "name,least,places\nRobots,1,2\nMaps,3,2\nBees,0,1\n",
            "least..places",
            'table.csv:3: the lower end of "Maps", 3, is above',
        ),
        ("name,places\nRobots,2\nMaps,-2\nBees,1\n", "..places", 'table.csv:3: the "places" of "Maps" is "-2", but'),
        (
            "name,places\nRobots,2.5\nMaps,2\nBees,1\n",
            "..places",
            'table.csv:2: the "places" of "Robots" is "2.5", but',
        ),
        ("name,places\nRobots,2\nMaps,\nBees,1\n", "..places", 'table.csv:3: the "places" of "Maps" is missing'),
        (
            "name,places\nRobots,5e18\nMaps,5e18\nBees,1\n",
            "..places",
            'table.csv:3: with that of "Maps", the capacities add up',
        ),
        (
            "name,places\nRobots,2\nMaps,2\nBees,1\n",
            "..seats",
            'table.csv:1: the right vertices have no column "seats"',
        ),
        ("Kites\nRobots\nMaps\nBees\n", "..2", "could be a heading, or a vertex without edges"),
        ("name\nRobots\nMaps\nBees\n", "2-6", "--per-right takes N, LO..HI"),
        ("name\nRobots\nMaps\nBees\n", "6..2", "put the lower end first"),
    ],
)
def test_bad_capacities_are_refused_with_their_place(table, flag, message, tmp_path):
    (tmp_path / "table.csv").write_text(table)
    command = [
        os.environ["PINMATCH"],
        "match",
        DATA / "wishes.csv",
        "--right",
        tmp_path / "table.csv",
        f"--per-right={flag}",
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert message in done.stderr
