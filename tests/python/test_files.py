"""Files that other programs write: workbooks, and the graphs that must be converted first."""

import datetime
import io
import json
import os
import pty
import subprocess
import sys
import zipfile

import networkx as nx
import pytest
import xlsxwriter

import pinmatch
from spellings import workbook
from support import program, program_json

COSTS = [[None, "till", "stock"], ["Ann", 31, 28.5], ["Bo", 19, None]]


def cheapest(content, **keywords):
    result = pinmatch.match(pinmatch.read_graph(io.BytesIO(content), **keywords), minimize=True)
    return result.cost, result.pairs


def with_member(content, name, change):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as new:
        for each in old.namelist():
            new.writestr(each, change(old.read(each)) if each.endswith(name) else old.read(each))
    return saved.getvalue()


@pytest.mark.parametrize("has_inline_strings", [False, True])
def test_a_workbook_gives_strings_dates_and_the_stored_values_of_formulas(has_inline_strings, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx", {"constant_memory": has_inline_strings}) as book:
        hidden, sheet = book.add_worksheet("Old"), book.add_worksheet("New")
        sheet.activate()
        hidden.hide()
        hidden.write("A1", "nothing")
        sheet.write("A1", "Costs, by day")
        sheet.write("B3", "who")
        for column, day in enumerate((5, 6)):
            sheet.write(2, 2 + column, datetime.date(2026, 1, day), book.add_format({"num_format": "ddd d mmm"}))
        sheet.write_rich_string("B4", "Ann ", book.add_format({"bold": True}), '"Ö"; <Doe>')
        sheet.write_formula("C4", "=0.1+0.2", book.add_format({"num_format": '0.00 "days"'}), 0.1 + 0.2)
        sheet.write("D4", 9)
        sheet.write_row("B5", ["# Bo\nRoe", 8, 28.1])
    pairs = [('Ann "Ö"; <Doe>', "2026-01-06"), ("# Bo Roe", "2026-01-05")]
    assert cheapest((tmp_path / "book.xlsx").read_bytes()) == (17, pairs)
    assert program_json("match", tmp_path / "book.xlsx", "--maximize")["cost"] == 28.4


def test_a_sheet_is_chosen_by_its_name_or_number_for_every_command(tmp_path):
    path = tmp_path / "book.xlsx"
    path.write_bytes(
        workbook(Agents=[["name", "frequency"], ["a", 1], ["b", 3]], Costs=COSTS, Many=[[1, 3, 5], [2, 3, 5]])
    )
    assert cheapest(path.read_bytes(), sheet="costs")[0] == cheapest(path.read_bytes(), sheet=2)[0] == 47.5
    assert pinmatch.read_agents(path).names == ["a", "b"]
    assert program_json("solve", "--file", path)["answer"] == "yes"
    assert [json.loads(line)["answer"] for line in program("batch", path, "--sheet=Many").splitlines()] == ["yes", "no"]
    with pytest.raises(ValueError, match='the sheets are "Agents", "Costs"'):
        pinmatch.read_graph(path, sheet="Prices")
    with pytest.raises(ValueError, match="no sheets"):
        pinmatch.read_graph(io.StringIO("a b\n"), sheet="Costs")


def test_a_workbook_that_cannot_be_read_says_why():
    whole = workbook(Costs=COSTS)
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as plain:
        plain.writestr("costs.csv", "1")
    list_start = whole.rindex(b"PK\1\2")
    far_cells = b"".join(b'<row><c r="A"><v>1</v></c><c r="XFD"><v>1</v></c></row>' for _ in range(300_000))
    for content, cause in [
        (workbook(Costs=[*COSTS[:2], ["Bo", "=1+1", 2]]), "3: the formula in cell B3 has no stored value"),
        (workbook(Costs=[*COSTS[:2], ["Bo", "#DIV/0!", 2]]), '3: cost "#DIV/0!" is not a number'),
        (whole[:-30], "damaged or cut short"),
        (with_member(whole, "sheet1.xml", lambda text: text[:-40]), "damaged"),
        (archive.getvalue(), "unzip"),
        (workbook(Costs=[]), "no cells"),
        (whole[: list_start + 24] + b"\xfe\xff\xff\xff" + whole[list_start + 28 :], "unpacks to more than 4 GiB"),
        (
            with_member(whole, "sheet1.xml", lambda text: text.replace(b"</sheetData>", far_cells + b"</sheetData>")),
            "4 GiB",
        ),
    ]:
        with pytest.raises(ValueError, match=cause):
            cheapest(content)


def write_json(key, graph, path):
    data = nx.node_link_data(graph, edges=key)
    path.write_text(json.dumps(data))


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek, "links", "edges"])
def test_the_advice_for_converting_a_graph_works_as_printed(write, tmp_path):
    graph = nx.Graph([("Ann Doe", "Bo", {"weight": 4}), ("Cy", "Di", {"weight": 2.5})])
    graph.add_nodes_from(["Eve", "Fay"])
    path = tmp_path / "graph"
    write_json(write, graph, path) if isinstance(write, str) else write(graph, path)
    with pytest.raises(ValueError, match="which is not read") as refusal:
        pinmatch.read_graph(path)
    advice = str(refusal.value).partition("as edges.txt: ")[2]
    subprocess.run([sys.executable, "-c", f"path = 'graph'; {advice}"], cwd=tmp_path, check=True)
    assert program_json("match", tmp_path / "edges.txt")["answer"] == "no"
    assert program_json("match", tmp_path / "edges.txt", "--size=max", "--minimize")["cost"] == 6.5


def test_no_control_character_of_a_name_reaches_a_terminal(tmp_path):
    name = "a\x1b[2J\x07\u009b"
    (tmp_path / "graph").write_text(f'left,right\n{name},"x\ny"\n')
    command = [os.environ["PINMATCH"], "match", tmp_path / "graph", "--quiet", "--csv"]
    screen, terminal = pty.openpty()
    subprocess.run([*command, "-"], stdout=terminal, check=True)
    shown = os.read(screen, 1000).decode()
    assert shown.count("\n") == 2
    assert shown.replace("\r\n", "").isprintable()
    assert "\x1b" not in program(*command[1:], "-")
    subprocess.run([*command, tmp_path / "pairs.csv"], check=True, capture_output=True)
    assert name in (tmp_path / "pairs.csv").read_text()
