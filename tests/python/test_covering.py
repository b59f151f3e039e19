import io
import math
import pickle
from fractions import Fraction
from itertools import count, islice

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import pinmatch
from pinmatch import Covering, reductions
from support import DATA, has_schedule, is_schedule, program, program_json, seeded


def test_answers_agree_with_enumeration_and_verify():
    answers = set()
    for random in seeded(200):
        frequencies = random.integers(1, 10, random.integers(1, 7)).tolist()
        result = pinmatch.solve(frequencies)
        assert bool(result) == has_schedule(frequencies)
        assert not result or is_schedule(frequencies, result.schedule)
        assert not (result or result.certificate) or pinmatch.verify(frequencies, result)
        margin = pinmatch.margin(frequencies).margin
        assert [has_schedule([max(1, f + d) for f in frequencies]) for d in (margin, margin + 1)] == [True, False]
        answers.add(result.answer)
    assert answers == {"yes", "no"}


@pytest.mark.parametrize(
    ("text", "visits"),
    [("2 3 4 8x2 11 13 15", 2), ("12x6 25x4 28x6 29x8", 2), ("3 3 4", 2), ("800x501 1150x499", 3), ("2 3 5 9", "inf"),
     ("2 4 7x2", "inf"), ("3 4 5", "inf")],
)  # fmt: skip
def test_results_are_the_programs(text, visits):
    result = pinmatch.solve(text, visits=float(visits))
    assert result.to_json() == program("solve", text, "--visits", visits, "--json")
    assert result.certificate == program_json("solve", text, "--visits", visits).get("certificate")
    assert str(result).splitlines()[0] == program("solve", text, "--visits", visits).splitlines()[0]
    assert result._repr_svg_() == (program("solve", text, "--visits", visits, "--svg", "-") + "\n" if result else None)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, str(copy), copy.covering) == (result, str(result), result.covering)


@pytest.mark.parametrize(
    "agents",
    [(2, 2, 5), [2.0, 2, np.int8(5)], iter([2, 2, 5]), {2: 2, 5: 1}, "2x2, 5", np.array([5, 0, 2, 0, 2], ">u2")[::-2],
     np.float16([2, 2, 5]), pd.Series([2, 2, 5], dtype="Int32"), pd.Series([2, 2, 5]).value_counts(),
     pd.DataFrame({"frequency": [2, 5], "count": [2, 1]}), Covering([2, 5], [2, 1]),
     pd.Series([2.0, 2, 5]).value_counts(), pd.DataFrame({"frequency": [2, 2, 5]}).value_counts(),
     pd.DataFrame({"frequency": [2, 2, 5]}).groupby("frequency").size(),
     pd.Series([2, 2, 5], dtype="category").value_counts(), pl.Series([2, 2, 5]), pa.table({"period": [2, 2, 5]}),
     Covering(pd.Series([2, 5], [7, 8]), pd.Series([1, 2], [8, 7]))],
)  # fmt: skip
def test_agents_come_in_many_forms(agents):
    assert Covering(agents) == Covering([2, 2, 5])


def test_agents_keep_their_names():
    named = {"<ann>": 1, "bö": 3}
    for agents in (named, pd.Series(named), pd.DataFrame({"frequency": named})):
        result = pinmatch.solve(agents)
        assert result.covering.names == list(named) and "bö" in str(result) and "&lt;ann&gt;" in result.to_svg()


def test_large_frequencies_are_not_rounded():
    assert Covering([2**60 + 1, 2.0]).frequencies == [2**60 + 1, 2]


@pytest.mark.parametrize(
    "agents",
    [[], [0], [2.5], [math.nan], [math.inf], [None], [2**63], [10**400], np.uint64([2**63]), ["2"], [True], [[1, 2]], 5,
     None, {1, 2}, [1j], {2: -1}, {2: 10**9}, "2 x", np.ma.array([1, 2], mask=[0, 1]), DATA / "agents.csv",
     pd.DataFrame({"frequency": [2, math.nan]}), pd.DataFrame({"name": ["a", "b"], "frequency": [2, math.nan]}),
     pd.DataFrame({"gap": [2, 2]}).groupby("gap").size()],
)  # fmt: skip
def test_bad_agents_are_refused(agents):
    with pytest.raises((TypeError, ValueError)):
        pinmatch.solve(agents)


@pytest.mark.parametrize(
    "options",
    [{"visits": 0}, {"visits": 2.5}, {"visits": "inf"}, {"threads": -1}, {"threads": 1.5}, {"seed": -1}, {"error": 2},
     {"time_limit": "1"}, {"time_limit": math.nan}, {"memory_limit": 0}, {"method": "best"}, {"progress": 1},
     {"comm": 1}, {"timeout": 1}],
)  # fmt: skip
def test_bad_options_are_refused(options):
    with pytest.raises((TypeError, ValueError)):
        pinmatch.solve([1, 3, 5], **options)
    with pytest.raises((TypeError, ValueError)):
        list(pinmatch.solve_batch([[1, 3, 5]], **options))


def test_unknown_cannot_pass_for_no():
    result = pinmatch.solve("230x122 270x68 282x66", method="algebraic", memory_limit=1000)
    assert result.answer == "unknown" and result.schedule is None and "memory" in str(result)
    with pytest.raises(ValueError, match="unknown"):
        bool(result)


def test_frequencies_may_vary():
    varying = Covering([3, 5], switch_after=2, later=[6, 1])
    text = '{"frequencies":[3,5],"visits":"inf","switch_after":2,"later_frequencies":[6,1]}'
    assert (
        pinmatch.read_agents(io.StringIO(text)) == varying == eval(repr(varying)) == pickle.loads(pickle.dumps(varying))
    )
    assert pinmatch.solve(varying).to_json() == program("solve", "--file", "-", "--json", text=text)


def test_later_frequencies_name_the_same_agents():
    with pytest.raises(ValueError, match="same order"):
        Covering({"a": 2, "b": 3}, switch_after=2, later={"b": 5, "a": 7})


def test_a_result_is_checked_for_its_own_visits():
    assert pinmatch.verify("2 4 4", pinmatch.solve("2 4 4", visits=math.inf))


def test_false_claims_are_found():
    assert "agent" in pinmatch.verify([1, 3, 5], np.array([1, 2, 3, 1, 2, 3])).reason
    assert not pinmatch.verify([1, 3, 5], {"kind": "prefix", "agents": 3})
    result = pinmatch.solve([1, 3, 5])
    assert pinmatch.verify([1, 3, 5], result.to_json()) and not pinmatch.verify([2, 3, 5], result)
    with pytest.raises(ValueError):
        pinmatch.verify([1, 3, 5], pinmatch.solve([1, 3, 5], witness=False))


@pytest.mark.parametrize("threads", [1, 3])
def test_a_batch_gives_what_solve_does_in_order(threads):
    rows = np.random.default_rng(1).integers(1, 12, (12_000, 6))
    expected = [pinmatch.solve(row) for row in rows.tolist()]
    for instances in (rows, np.asfortranarray(rows, np.float32), map(list, rows), pd.DataFrame(rows)):
        assert list(pinmatch.solve_batch(instances, threads=threads)) == expected
    assert list(pinmatch.solve_batch([])) == []
    for result, row in zip(pinmatch.solve_batch(rows[:5], visits=math.inf), rows, strict=False):
        alone = pinmatch.solve(row, visits=math.inf)
        assert (result.covering, str(pickle.loads(pickle.dumps(result)))) == (alone.covering, str(alone))


def test_a_batch_reads_only_a_little_ahead():
    numbers = count()
    results = pinmatch.solve_batch([1, 3, 1 + number % 9] for number in numbers)
    assert len(list(islice(results, 10))) == 10 and next(numbers) < 100_000


@pytest.mark.parametrize("form", [np.array, list])
def test_a_fault_in_a_batch_comes_after_the_results_before_it(form):
    results = []
    with pytest.raises(ValueError, match="instance 20000 "):
        results.extend(pinmatch.solve_batch(form([[1, 3]] * 20_000 + [[0, 3], [1, 3]])))
    assert len(results) == 20_000


def test_the_census_counts_as_oeis_a019589_does():
    assert [pinmatch.census(n, tight=True).yes for n in range(1, 8)] == [1, 2, 5, 16, 59, 246, 1105]
    listed = []
    whole = pinmatch.census(6, tight=True, each=listed.append)
    assert len(listed) == whole.no > 0 and not any(has_schedule(each.frequencies) for each in listed)
    assert sum(pinmatch.census(6, tight=True, shard=shard, shards=3).yes for shard in range(3)) == whole.yes
    assert pickle.loads(pickle.dumps(whole)).to_json() == program("census", "--agents=6", "--tight", "--json")


def test_generate_gives_the_programs_instances():
    lines = program("generate", "--family=nested", "--agents=30", "--count=3", "--seed=7").splitlines()
    assert [str(pinmatch.generate("nested", 30, seed=7, index=index)) for index in range(3)] == lines


def test_the_density_is_exact_however_long():
    frequencies = list(range(2, 12_000))
    assert pinmatch.bounds(frequencies).density == sum(Fraction(1, f) for f in frequencies)
    assert pinmatch.bounds([3, 3, 4]).prefix_room == -1 and pinmatch.bounds([3], visits=math.inf).prefix_room is None


def test_reductions_keep_the_answer():
    for random in seeded(40):
        agents = random.integers(1, 7, 4).tolist()
        expected = has_schedule(agents)
        endless = pinmatch.solve(reductions.covering_to_variable(agents))
        image = reductions.covering_to_ewpm(agents)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(pinmatch._matching, "warn", print)  # a frequency may be too long for any edge
            matched = pinmatch.match(image.graph, counts=image.counts)
        assert bool(endless) == bool(matched) == expected
        if expected:
            assert is_schedule(agents, reductions.covering_from_variable(agents, endless.prefix, endless.schedule))
            assert is_schedule(agents, reductions.covering_from_ewpm(agents, matched.edges))


def test_rn3dm_gives_the_programs_triples():
    numbers = pinmatch.read_rn3dm(io.BytesIO(b"5 6 7 11 11"))
    result = pinmatch.solve_rn3dm(numbers)
    assert result.to_json() == program("rn3dm", *numbers, "--json") and pinmatch.verify_rn3dm(numbers, result)
    assert len({sum(triple) for triple in result.triples}) == 1
    assert not pinmatch.verify_rn3dm([1, 3], [(1, 1, 1), (3, 2, 2)])
