import json
import re
import xml.etree.ElementTree as ET

import openpyxl
import pypdf
import pytest
from PySide6.QtGui import QImage

from railcap_engine.files.examples import load_example
from railcap_engine.files.project_file import open_project
from railcap_engine.graph.study import graph_study
from railcap_gui.pages.graph.drawing.paper import GraphSheets
from railcap_gui.pages.graph.drawing.paper_options import PaperOptions
from tests.support.graph_lines import DATA

MIXED = sorted((DATA / "graph-mixed").glob("*.csv"))
MM = 96 / 25.4


def test_plain_tables_give_the_fixed_trains_the_built_ones_and_the_windows(railcap):
    outcome = railcap("graph", *MIXED, "--set", "accel_min=3", "--time-limit", 1, "--json")
    assert (outcome.status, outcome.err) == (0, "")
    result = json.loads(outcome.out)
    trains = {train["number"]: train for train in result["trains"]}
    assert len(trains) == 12 + 2 * result["freight_pairs"]
    assert 1 <= result["freight_pairs"] <= result["upper_bound_pairs"]
    assert (trains["61"]["category"], trains["61"]["direction"]) == ("passenger", "odd")
    assert [call["arrival"] for call in trains["61"]["calls"][:4]] == [None, 1422, 1437, 1455]
    assert trains["2002"]["calls"][-1]["departure"] is None
    assert result["windows"][0] == {"from": "Angren", "to": "Kul", "start": 690, "end": 750}


def test_fractional_times_no_stations_and_the_other_forward(railcap, tmp_path):
    path = tmp_path / "sections.csv"
    path.write_text('From,To,"Even, min","Odd, min"\nA,B,20.2,10.5\nB,C,15,15\n')
    settings = ("--set", "forward=odd", "--set", "freight_odd_trains=1")
    outcome = railcap("graph", path, *settings, "--json")
    assert "assumes the main tracks and one loop: B 2" in outcome.err
    odd, even = json.loads(outcome.out)["trains"]
    assert (odd["number"], odd["direction"], odd["calls"][0]["station"]) == ("2001", "odd", "A")
    assert odd["calls"][1]["arrival"] - odd["calls"][0]["departure"] == 11 + 2
    assert even["calls"][2]["arrival"] - even["calls"][1]["departure"] == 21 + 1


def test_bad_input_names_its_place(railcap, tmp_path):
    path = tmp_path / "trains.csv"
    path.write_text(MIXED[2].read_text().replace("Kul,01:21,01:21", "Kul,01:21,01:11"))
    outcome = railcap("graph", *MIXED[:2], path)
    assert outcome.status == 2
    assert "trains.csv" in outcome.err
    assert "01:11 is before 01:21" in outcome.err
    assert "--time-limit soon" in railcap("graph", *MIXED, "--time-limit", "soon").err
    assert railcap("graph", *MIXED, "-o", tmp_path / "graph.doc").status == 2


def test_the_printed_seed_makes_the_graph_again(railcap, tmp_path):
    saved = tmp_path / "signed.railcap"
    first = railcap("graph", *MIXED, "--pairs", 6, "--time-limit", 0.5, "-o", saved)
    flags = re.search(r"--seed \d+ --time-limit [\d.]+ --pairs 6", " ".join(first.out.split()))
    again = json.loads(railcap("graph", saved, *flags[0].split(), "--json").out)
    assert again == json.loads(railcap("graph", saved, "--no-build", "--json").out)
    assert again["seed"] == 0


@pytest.mark.parametrize("flag", ["--seed=1.5", "--seed=-1", "--pairs=many", "--pairs=needed"])
def test_a_bad_seed_or_count_is_refused(railcap, flag):
    outcome = railcap("graph", *MIXED, flag)
    assert outcome.status == 2
    assert flag.replace("=", " ") in outcome.err


def test_every_kind_of_file_is_written(railcap, tmp_path):
    kinds = ("pdf", "svg", "png", "xlsx", "railcap")
    outputs = [word for kind in kinds for word in ("-o", tmp_path / f"graph.{kind}")]
    outcome = railcap("graph", "example:angren-pop", "--no-build", "--paper", "A4", *outputs)
    assert "illustrative" in outcome.out
    (page,) = pypdf.PdfReader(tmp_path / "graph.pdf").pages
    assert (round(page.mediabox.width), round(page.mediabox.height)) == (842, 595)
    assert not page.images
    assert all(word in " ".join(page.extract_text().split()) for word in ("Chodak", "illustrative"))
    assert "2002" in "".join(ET.parse(tmp_path / "graph.svg").getroot().itertext())
    assert QImage(str(tmp_path / "graph.png")).width() == 3508
    sheet = openpyxl.load_workbook(tmp_path / "graph.xlsx").worksheets[0]
    rows = [[cell for cell in row if cell] for row in sheet.iter_rows(values_only=True)]
    assert ["52", "passenger", "01:00", "01:21"] in [row[:4] for row in rows]
    saved = graph_study(open_project(tmp_path / "graph.railcap"))
    assert saved.trains == graph_study(load_example("angren-pop")).trains


def test_the_day_is_tiled_by_hours(tmp_path):
    sheets = GraphSheets(load_example("angren-pop"), PaperOptions("A4", 8))
    assert [frame.minutes for frame in sheets.frames] == [(0, 480), (480, 960), (960, 1440)]
    assert [path.name for path in sheets.write(tmp_path / "g.svg")] == [f"g-{n}.svg" for n in "123"]
    sheets.write(tmp_path / "g.pdf")
    assert len(pypdf.PdfReader(tmp_path / "g.pdf").pages) == 3


def test_full_size_is_4_mm_to_10_minutes_and_2_mm_to_the_kilometre():
    (frame,) = GraphSheets(load_example("angren-pop"), PaperOptions("A1", None)).frames
    assert (10 * frame.per_minute / MM, frame.per_km / MM) == pytest.approx((4, 2))
