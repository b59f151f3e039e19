import gzip
import io
import json
import logging
import math
import pickle
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

import pinmatch
from pinmatch import Graph, match, reductions, spectrum, verify_match
from support import DATA, program, program_json, seeded, totals

COSTS = np.array([[4, 1, 3], [2, 0, 5], [3, 2, 2]])


def test_assignments_cost_what_scipys_do():
    for random in seeded(60):
        costs = random.normal(size=random.integers(1, 40, 2)) * 10.0 ** random.integers(-5, 9)
        costs[(random.random(costs.shape) < 0.3) & ~np.eye(*costs.shape, dtype=bool)] = math.inf
        best = match(costs, minimize=True, size="max")
        assert best.optimal and best.cost == pytest.approx(costs[linear_sum_assignment(costs)].sum(), rel=1e-12)
        assert costs.flat[best.edges].tolist() == [costs[pair] for pair in best.pairs]
        assert match(-costs, maximize=True, size="max").cost == -best.cost
        assert verify_match(costs, best, size="max")


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
def test_sparse_assignments_cost_what_scipys_do(form):
    for random in seeded(5):
        dense = random.integers(1, 100, (20, 20)) * ((random.random((20, 20)) < 0.2) | np.eye(20, dtype=bool))
        least = dense[min_weight_full_bipartite_matching(scipy.sparse.csr_array(dense))].sum()
        for kind in (scipy.sparse.coo_array, scipy.sparse.coo_matrix):
            best = match(kind(dense).asformat(form), minimize=True)
            assert best.cost == least == dense.flat[best.edges].sum()


def test_a_stored_zero_is_an_edge_and_duplicates_add_up():
    assert spectrum(scipy.sparse.coo_array(([0, 2, 3], ([0, 1, 1], [0, 1, 1])))).weights == [5]


def test_general_matchings_weigh_what_networkxs_do():
    for random in seeded(40):
        graph = nx.relabel_nodes(nx.gnp_random_graph(14, 0.3, seed=random), lambda node: (node, "x"))
        for *_, data in graph.edges(data=True):
            data["weight"] = int(random.integers(-5, 50))
        for size in ("any", "max"):
            best = match(graph, maximize=True, size=size)
            peer = nx.max_weight_matching(graph, maxcardinality=size == "max")
            assert nx.is_matching(graph, set(best.pairs)) and verify_match(graph, best.pairs, size=size)
            assert best.cost == sum(graph.edges[pair]["weight"] for pair in peer)
        table = nx.to_numpy_array(graph, nonedge=math.inf)
        for half in (table, np.where(np.tri(14, dtype=bool), table, math.inf)):
            assert match(half, maximize=True, size="max", bipartite=False).cost == best.cost


def test_quotas_and_budgets_agree_with_enumeration():
    for random in seeded(60):
        costs, weights, colours = random.integers(9, size=(5, 5)), *random.integers(3, size=(2, 5, 5))
        colours[0, :2] = 0, 1
        orders = [(range(5), order) for order in permutations(range(5))]
        allowed = [
            costs[each].sum()
            for each in orders
            if weights[each].sum() <= 4 and (colours[each] == 0).sum() == 2 and (colours[each] == 1).sum() >= 2
        ]
        question = {"target": (None, 4), "counts": {0: 2, 1: (2, math.inf)}, "weights": weights, "colours": colours}
        best = match(costs, minimize=True, **question)
        assert best.cost == min(allowed, default=None)
        assert not (best or best.certificate) or verify_match(costs, best, **question)


def test_exact_weights_agree_with_enumeration():
    for random in seeded(40):
        table = np.where(random.random((5, 5)) < 0.4, math.inf, 2 * random.integers(-4, 9, (5, 5)))
        assert spectrum(table).weights == totals(table)
        for target in range(10, 14):
            result = match(table, target=target)
            assert bool(result) == (target in totals(table))
            assert not result.certificate or verify_match(table, result.certificate, target=target)


@pytest.mark.parametrize("kind", [*np.typecodes["AllInteger"], *np.typecodes["Float"], ">i4", ">f8", object])
def test_arrays_have_any_type_and_stride(kind):
    wide = np.repeat(COSTS, 2, axis=1).astype(kind)
    for table in (wide[:, ::2], np.asfortranarray(wide[:, ::2]), wide[::-1, ::-2][::-1, ::-1]):
        assert match(table, minimize=True).pairs == [(0, 1), (1, 0), (2, 2)]
        assert spectrum(table).weights == totals(COSTS)


@pytest.mark.parametrize(
    "table",
    [[[1, None], [5, 9]], [[1, -math.inf], [5, 9]], np.ma.masked_invalid([[1, math.nan], [5, 9]]),
     pd.DataFrame({0: [1, 5], 1: pd.array([None, 9], "Int64")}), pd.DataFrame({0: [1, 5], 1: [math.inf, 9]}),
     Graph.from_edges(np.array([[0, 0, 1], [0, 1, math.inf], [1, 0, 5], [1, 1, 9]]), bipartite=True),
     [[1, False], [5, 9]], [[1.0, np.False_], [5, 9]], list(np.ma.masked_equal([[1, 0], [5, 9]], 0)),
     pd.DataFrame([[1, False], [5, 9]]), pd.DataFrame([[1, math.inf], [5, 9]]).astype(pd.SparseDtype(float, math.inf)),
     pd.DataFrame({"Row": [0, 1, 1], "Column": [0, 0, 1], "minutes": [1, 5, 9]})],
)  # fmt: skip
def test_forbidden_pairs_are_no_edges(table):
    best = match(table, minimize=True)
    assert (best.pairs, best.cost, spectrum(table).weights) == ([(0, 0), (1, 1)], 10, [10])


@pytest.mark.parametrize("question", [{}, {"minimize": True}, {"target": 7}, {"target": (8, None), "maximize": True}])
def test_plain_tables_give_what_the_conversions_do(question):
    unaligned = np.frombuffer(b" " + COSTS.tobytes(), np.int64, offset=1).reshape(3, 3)
    for table in (COSTS, COSTS * 1.0, COSTS.tolist(), (COSTS * 1.0).tolist(), COSTS.T, COSTS[:2], unaligned):
        plain, converted = match(table, **question), match(Graph(table), **question)
        assert (plain, plain.to_json(), str(plain)) == (converted, converted.to_json(), str(converted))


def test_truth_values_say_which_pairs_are_edges():
    assert match(np.array([[False, True], [True, True]])).pairs == [(0, 1), (1, 0)]


def test_large_whole_numbers_stay_exact():
    large = 2**62 + 1
    for table in ([[large, math.inf], [None, large]], pd.DataFrame({0: [large, large], 1: pd.array([None, large])})):
        assert match(table, minimize=True).cost == 2 * large
    assert match(pd.DataFrame({0: [large, large + 2], 1: [0.0, 0.0]}), minimize=True).cost == large


def test_numbers_that_are_neither_integers_nor_floats_are_not_rounded_away():
    assert match([[Decimal("1e28"), Decimal("0.1")], [Decimal("0.2"), 10**40]], minimize=True).cost == 0.3
    assert match([[Fraction(1, 3), 1], [1, Fraction(2, 3)]], minimize=True).cost == 1
    assert match(np.uint64([[2**63, 1], [2, 2**63]]), minimize=True).cost == 3
    assert match(np.array([[2**60 + 1, 2**60], [0, 0]], np.longdouble), minimize=True).pairs == [(0, 1), (1, 0)]
    for nearly_whole in (Decimal("1.0000000000000000001"), Fraction(10**30 + 1, 10**30)):
        with pytest.raises(ValueError, match="whole"):
            match([[nearly_whole]], target=1)
        with pytest.raises(ValueError, match="whole"):
            match([[1]], target=nearly_whole)


def test_edges_are_not_taken_for_a_table():
    edges = {"driver": [0, 0, 1, 1], "route": [2, 3, 2, 3], "cost": [5, 6, 7, 9]}
    table = pd.DataFrame([[5, 6], [7, 9]], ["a", "b"], ["x", "y"])
    for graph in (
        pd.DataFrame(edges),
        pl.DataFrame(edges, schema_overrides={"cost": pl.Int128}),
        pd.DataFrame(edges, list("pqrs")).set_axis(["worker", "task", "hours"], axis=1),
        table.stack().to_frame("cost"),
        {ends: {"distance": cost} for ends, cost in table.stack().items()},
        pa.Table.from_pandas(table.set_axis([5, 2])),
    ):
        assert match(graph, minimize=True).cost == 13
    assert match(
        pl.DataFrame({"x": 2 * [3], "y": 2 * [3]}), costs=pl.from_pandas(table[["y", "x"]]), minimize=True
    ).pairs == [(0, "y"), (1, "x")]


def test_a_frame_is_read_as_its_file_is():
    costs = {"van": [9, 6, 8, 9], "bike": [8, 9, 7, 9], "foot": [7, 8, 9, 9]}
    for names in ({"zone": [1, 2, 3, 4]}, {"id": [7, 3, 5, 1]}, {"name": list("abcd")}):
        assert match(pd.DataFrame(names | costs), minimize=True, size="max").cost == 20
    for heading in ("supply", "Total"):
        with pytest.raises(ValueError, match=heading):
            match(pd.DataFrame(costs | {heading: 30}), minimize=True)
    stored = pd.DataFrame([[0, 3], [4, 0]]).astype(pd.SparseDtype(int, 0))
    assert match(stored, minimize=True).cost == 7


@pytest.mark.parametrize(
    ("table", "words"),
    [([[1, math.nan], [2, 3]], r"NaN at \[0, 1\]"), ([[None, math.nan], [2, 3]], "NaN"), ([[1, 2], [3]], "length"),
     ([1, 2], "dimensions"), ([[1j]], "real"), ([[10**500]], "too large"), ([[2**80, 2**80 + 1]], "18 digits"),
     ([["a", 1], [2, 3]], "'a'"), ([(0, 1, 5), (2, 3, 7)], "from_edges"), ("costs.csv", "read_graph"),
     (nx.DiGraph([(0, 1)]), "undirected"), ({(0, 1): 1, (1, 0): 2}, "bipartite="), (None, "dimensions"),
     (pd.DataFrame({"mood": ["a"], "wash": [1]}), "set_index"), (pd.DataFrame([[1], [2]], ["a", "a"]), "two rows"),
     (nx.Graph([(0, 1, {"cost": 1}), (2, 3)]), "only some"), ({"a": {"a": 1}}, "bipartite=True"),
     (nx.Graph([(0, 1, {"lanes": 1})]), "costs="), (pd.DataFrame({"row": [0], "col": [0], "a": 1, "b": 2}), "costs=")],
)  # fmt: skip
def test_bad_graphs_are_refused_with_the_cause(table, words):
    with pytest.raises((TypeError, ValueError), match=words):
        match(table, minimize=True)


@pytest.mark.parametrize(
    "question",
    [{"minimize": True, "maximize": True}, {"size": "largest"}, {"size": -1}, {"size": True}, {"target": 2.5},
     {"target": (1, 2, 3)}, {"target": 2**63}, {"counts": [1]}, {"counts": {1: -1}}, {"counts": {1: (2, 1)}},
     {"weights": COSTS / 2, "target": 1}, {"weights": [[1]]}, {"colours": [1, 2]}, {"colours": "level"},
     {"bipartite": False}, {"colors": [1, 2, 3]}],
)  # fmt: skip
def test_bad_questions_are_refused(question):
    with pytest.raises((TypeError, ValueError)):
        match(COSTS, **question)


def test_a_colour_that_no_edge_has_draws_a_warning_at_the_call():
    with pytest.warns(UserWarning, match="'Red'") as caught:
        assert not match([["red", "blue"], ["blue", "red"]], counts={"Red": 2})
    assert caught[0].filename == __file__


def test_pandas_aligns_by_name():
    costs = pd.DataFrame([[1, 9], [9, 9], [2, 2]], ["a", "b", "c"], ["x", "y"])
    levels = pd.Series({"c": "new", "b": "old", "a": "new"})
    for colours in (levels, levels.to_dict(), ["new", "old", "new"]):
        best = match(costs, minimize=True, size="max", colours=colours, counts={"old": 1})
        assert best.pairs == [("a", "x"), ("b", "y")]
    assert spectrum(costs[:2], weights=costs[::-1]).weights == [10, 18]


@pytest.mark.parametrize("keyword", ["costs", "weights"])
def test_one_named_value_is_both_the_cost_and_the_weight(keyword):
    edges = [("a", "x", 40), ("b", "x", 1), ("b", "y", 2), ("a", "y", 1)]
    network = nx.Graph([(u, v, {"length": length}) for u, v, length in edges])
    frame = pd.DataFrame(edges, columns=["worker", "task", "length"])
    for graph, part in ((network, "length"), (frame, "length"), (frame[["worker", "task"]], frame.length[::-1])):
        assert match(graph, minimize=True, **{keyword: part}).cost == 2
        assert match(graph, target=42, **{keyword: part}).pairs[0] == ("a", "x")
    network.add_edge("c", "z")
    with pytest.raises(ValueError, match="only some"):
        match(network, **{keyword: "length"})


def test_data_frames_keep_their_meaning():
    assert match(pd.DataFrame([[1, 2], [4, 9]], ["a", "b"], ["left", "right"]), minimize=True).cost == 6
    assert match(pd.DataFrame({"worker": ["a", "b"], "task": ["x", "y"], "senior": [True, False]}), counts={True: 1})
    days = pd.to_datetime(["2020-01-01", "2020-01-02"]).astype("datetime64[ns]")
    shifts = pd.DataFrame({"row": days, "col": ["x", "y"], "colour": days})
    assert match(shifts, counts={days[0]: 1}).pairs == [(days[0], "x"), (days[1], "y")]
    levels = pd.DataFrame({"level": ["new", None], "x": [1, 2], "y": [3, 4]}).convert_dtypes()
    assert match(levels, colours="level", counts={"new": 1})


def test_a_huge_cost_leaves_the_others_their_say():
    table = [[1e30, 9, 2], [1, 1e30, 9], [9, 1, 1e30]]
    result = match(table, minimize=True)
    assert (result.cost, result.optimal) == (4, True)
    assert pinmatch.verify_match(table, result)
    assert pinmatch.verify_match(table, result.to_json(), minimize=True)
    assert match([[1e30, 1e30], [0.5, 0.25]], minimize=True).pairs == [(0, 0), (1, 1)]
    assert match([[0, math.pi], [1e-9 / 3, 0]], minimize=True).cost == 0


def test_the_certificate_of_an_empty_spectrum_can_be_checked():
    table = [[1, math.inf], [2, math.inf]]
    result = pinmatch.spectrum(table)
    assert pinmatch.verify_match(table, result)
    assert not pinmatch.verify_match([[1, 2], [3, 4]], result)


def test_a_file_is_read_for_its_question():
    assert match(pinmatch.read_graph(io.StringIO("left,right,hours\na,x,4\n")), minimize=True).cost == 4
    graph = pinmatch.read_graph(io.StringIO("left,right,cost,weight\na,x,4,tbd\n"))
    with pytest.warns(UserWarning, match='"weight" is not used'):
        assert match(graph, minimize=True).cost == 4
    assert "scaling by 10" in str(match(pinmatch.read_graph(io.StringIO("a x 4.5\n"), scale=10), target=45))
    with pytest.raises(ValueError):
        pinmatch.read_graph(io.StringIO("%%MatrixMarket matrix coordinate integer general\n2 2 1\n9 9 1\n"))


def test_parallel_edges_and_odd_names_are_told_apart():
    graph = nx.MultiGraph()
    graph.add_edges_from([(1, "1", {"weight": 5, "color": "red"}), (1, "1", {"weight": 7, "color": "blue"})])
    graph.add_edge(frozenset([2]), '<"=x\ud800', weight=0)
    result = match(graph, counts={"blue": 1}, target=7)
    assert (result.edges, result.pairs) == ([1, 2], [(1, "1"), (frozenset([2]), '<"=x\ud800')])
    assert verify_match(graph, result.to_json(), counts={"blue": 1}, target=7)
    assert not verify_match(graph, result, counts={"blue": 0})
    graph.add_node("alone")
    assert 'size="max"' in match(graph).reason


def test_networkx_sides_orient_the_pairs():
    graph = nx.Graph([("x", "a"), ("b", "y")])
    nx.set_node_attributes(graph, {"a": 0, "b": 0, "x": 1, "y": 1}, "bipartite")
    assert match(graph).pairs == [("a", "x"), ("b", "y")]


def test_dictionaries_and_lists_of_edges_agree():
    edges = [("a", "x", 4), ("a", "y", 1), ("b", "x", 2)]
    frame = pd.DataFrame(edges, columns=["source", "target", "weight"])
    rows = {"a": {"x": 4, "y": 1}, "b": {"x": 2}}
    for graph in (edges, {edge[:2]: edge[2] for edge in edges}, rows, frame, Graph.from_edges(iter(edges))):
        assert match(graph, target=3).pairs == [("a", "y"), ("b", "x")]
    assert not match({"a": ["x"], "b": []})


def test_a_graph_keeps_its_own_copy_and_can_be_pickled():
    table = COSTS.copy()
    graph = Graph(table)
    table[:] = 0
    assert match(graph, minimize=True).cost == match(pickle.loads(pickle.dumps(graph)), minimize=True).cost == 5


def test_altered_results_fail_their_check():
    best = match(COSTS, minimize=True)
    for change in ({"cost": 4}, {"pairs": [(0, 0), (1, 1), (2, 2)]}, {"edges": [0, 1, 2]}, {"edges": [99]}):
        assert not verify_match(COSTS, replace(best, **change))
    assert not verify_match(COSTS, [(0, 0), (1, 0), (2, 2)]) and not verify_match(COSTS, best, target=6)


@pytest.mark.parametrize(
    ("name", "flags", "question"),
    [("graph.mtx", "--target 42", {"target": 42}), ("costs.csv", "--target 1", {"target": 1}), ("costs.csv", "", {}),
     ("pairs.csv", "--counts red:2,blue:1", {"counts": {"red": 2, "blue": 1}}),
     ("staff.csv", "--minimize --size max --counts junior:2,senior:1..",
      {"minimize": True, "size": "max", "counts": {"junior": 2, "senior": (1, None)}})],
)  # fmt: skip
def test_results_are_the_programs(name, flags, question):
    graph = pinmatch.read_graph(DATA / name)
    command = ("match", DATA / name, *flags.split())
    result = pickle.loads(pickle.dumps(match(pickle.loads(pickle.dumps(graph)), **question)))
    assert result.to_json() == program(*command, "--json")
    assert str(result).split("Certificate:")[0] == program(*command).split("Certificate:")[0]
    assert verify_match(graph, result, **question) and verify_match(graph, program_json(*command), **question)
    if result:
        assert result.pairs == [tuple(edge[:2]) for edge in program_json(*command)["matching"]]
        assert (result.to_csv(), result.to_svg()) == (
            program(*command, "--csv") + "\n",
            program(*command, "--svg", "-") + "\n",
        )


def test_a_large_result_is_written_without_its_graph():
    costs = np.random.default_rng(1).integers(1000, size=(90, 90))
    best = match(costs, minimize=True)
    assert json.loads(best.to_json())["matching"] == [[*pair, costs[pair]] for pair in best.pairs]
    assert best.to_svg().count("<svg") == 1 and str(best.cost) in str(best).replace(",", "")


def test_readers_take_open_files_and_report_as_python_does(caplog):
    text = "a b 4\nc d 5\n"
    with caplog.at_level(logging.INFO, "pinmatch"):
        assert spectrum(pinmatch.read_graph(io.BytesIO(gzip.compress(text.encode("utf-16"))))).weights == [9]
    assert "read as a list of 2 edges" in caplog.text
    with pytest.warns(UserWarning, match="no line ending"):
        spectrum(pinmatch.read_graph(io.StringIO("1 2 4\n3 4 5")))
    with pytest.raises(ValueError, match=r"input:1: .*scale="):
        spectrum(pinmatch.read_graph(io.StringIO("a b 4.5\n")))
    with pytest.raises(FileNotFoundError):
        pinmatch.read_graph(DATA / "absent.csv")


def test_a_batch_gives_what_match_does():
    tables = np.random.default_rng(1).integers(4, size=(3000, 4, 4))
    for question in ({"target": 3}, {"minimize": True}):
        assert list(pinmatch.match_batch(tables, **question)) == [match(table, **question) for table in tables]


def test_reductions_keep_the_weights():
    table = [[4, 1, math.inf], [2, 0, 5], [3, 2, 2]]
    ways = [(reductions.ewpm_to_simple, reductions.ewpm_from_simple), (reductions.ewpm_to_em, reductions.ewpm_from_em)]
    for there, back in ways:
        for target in range(4, 13):
            image, its_target = there(table, target)
            result = match(image, target=its_target)
            assert bool(result) == (target in totals(table))
            assert not result or np.ravel(table)[back(table, target, result.edges)].sum() == target
