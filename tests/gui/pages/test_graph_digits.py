import numpy as np
import pytest

from railcap_engine.files.examples import list_examples, load_example
from railcap_engine.graph.study import graph_study
from railcap_gui.pages.graph.drawing.paper import GraphSheets, bound_graph_page
from railcap_gui.pages.graph.drawing.paper_options import PaperOptions

EXAMPLES = [example.name for example in list_examples()]


@pytest.mark.parametrize("paper", ["A3", "A1"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_every_minute_digit_is_on_the_sheet_and_none_overlap(qapp, name, paper):
    project = load_example(name)
    if not (trains := graph_study(project).trains):
        pytest.skip("this example has no graph")
    sheets = GraphSheets(project, PaperOptions(paper, 24))
    drawing, frame = sheets._drawing, sheets.frames[0]
    labels = drawing.labels(drawing.segments.within(frame, least_wait=0), frame)
    times = [time for train in trains for call in train.calls for time in set(call[1:])]
    digits = [label.text for label in labels if not label.angle]
    assert sorted(digits) == sorted(str(time % 10) for time in times)
    left, top, right, bottom = np.array([label.bounds().getCoords() for label in labels]).T
    reaches = (left[:, None] < right) & (top[:, None] < bottom)
    assert (reaches & reaches.T).sum() == len(labels)  # each meets only itself


def test_the_sheet_can_be_bound_in_at_a_given_size(qapp):
    page = bound_graph_page(load_example("angren-pop"), "Appendix")
    assert page.size.width() == pytest.approx(420 / 25.4 * 96, abs=1)
