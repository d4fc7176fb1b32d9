"""The loop's length, and the loop drawn to scale with both trains in three positions."""

import math

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.crossing.loop import LoopDesign, Position
from railcap_engine.line.crossing.study import crossing_study, studies_loop
from railcap_engine.model.line import Direction
from railcap_engine.model.project import Project
from railcap_engine.reports.chart import Axis, Box, Boxes, Chart, Curve, Mark, Note, Style
from railcap_engine.reports.document import Answer, Block, Paragraph, Row, Table, figure_text
from railcap_engine.reports.notes import problem_notes
from railcap_engine.reports.study_notes import train_note
from railcap_engine.working import Figure

_SIGNS = {Direction.EVEN: 1, Direction.ODD: -1}
_STYLES = {Direction.EVEN: Style.FIRST, Direction.ODD: Style.SECOND}
_ARROWS = {Direction.EVEN: "→", Direction.ODD: "←"}
# Heights within a position's band, which is 1 high.
_CAPTION, _LOOP, _MAIN, _TRAIN_HALF = 0.3, 0.48, 0.76, 0.1
_TURNOUT_SHARE = 0.04


def loop_blocks(project: Project) -> list[Block]:
    study = crossing_study(project)
    design = study.design
    if design is None:
        # Until the study is begun, its problems are not listed anywhere else.
        unlisted = () if studies_loop(project.crossing) else study.design_problems
        return [
            Answer(tr("The loop's length is not known yet")),
            *(Paragraph(note.text) for note in problem_notes(unlisted)),
        ]
    sentence = tr(
        "A non-stop loop needs {length:.0f} m between its exit signals", length=design.length.value
    )
    distances = [end.distance for end in design.ends.values()]
    notes = [tr("The turnouts come on top.")]
    if any(end.braking.place is None for end in design.ends.values()):
        notes.append(
            tr("Here the braking is on level track; the checklist uses each station's grades.")
        )
    return [
        Answer(sentence, [design.length, *distances]),
        loop_drawing(design),
        Paragraph(joined(notes, " ")),
        _trains_table(design),
        train_note(f for end in design.ends.values() for f in (end.train_length, end.speed)),
    ]


def loop_drawing(design: LoopDesign) -> Chart:
    """Lengths along the line are to scale. The even train runs to the right."""
    positions = design.positions()
    trains = {
        direction: [_train(design, direction, band, at) for band, at in enumerate(positions)]
        for direction in Direction
    }
    signals = {d: _SIGNS[d] * end.distance.value for d, end in design.ends.items()}
    reach = [*signals.values(), *(x for b in trains.values() for t in b for x in (t.x0, t.x1))]
    room = 0.06 * (max(reach) - min(reach))
    low, high = min(reach) - room, max(reach) + room
    turnout = min(room, _TURNOUT_SHARE * design.length.value)
    left, right = signals[Direction.ODD], signals[Direction.EVEN]
    track_xs = [low, high, math.nan, left - turnout, left, right, right + turnout, math.nan]
    track_ys = [_MAIN, _MAIN, math.nan, _MAIN, _LOOP, _LOOP, _MAIN, math.nan]
    bands = range(len(positions))
    marks: list[Mark] = [
        Curve("", track_xs * len(bands), [b + y for b in bands for y in track_ys], Style.MUTED),
        *(Boxes(_train_label(d), trains[d], _STYLES[d]) for d in Direction),
        *(_margin(design, band) for band, at in enumerate(positions) if at.signal_opens),
        Curve(
            tr("Exit signal"),
            [signals[d] for _ in bands for d in Direction],
            [band + _track(design, d) for band in bands for d in Direction],
            Style.ALERT,
            line=False,
            points=True,
        ),
        *(
            Note((low + high) / 2, band + _CAPTION, joined((band + 1, at.caption), ". "))
            for band, at in enumerate(positions)
        ),
    ]
    ticks: list[tuple[float, Label]] = [
        (left, figure_text(design.ends[Direction.ODD].distance)),
        (0, tr("axis")),
        (right, figure_text(design.ends[Direction.EVEN].distance)),
    ]
    return Chart(
        "",
        Axis(tr("Metres from the crossing axis, to scale"), low, high, ticks),
        Axis(low=0, high=len(bands), ticks=(), downward=True),
        marks,
        height=290,
    )


def _track(design: LoopDesign, direction: Direction) -> float:
    return _LOOP if direction is design.loop_direction else _MAIN


def _train_label(direction: Direction) -> Label:
    return tr("Even train") if direction is Direction.EVEN else tr("Odd train")


def _train(design: LoopDesign, direction: Direction, band: int, position: Position) -> Box:
    """A train whose middle is outside the loop is drawn on the main track."""
    middle, half = position.middle_m[direction], design.ends[direction].train_length.value / 2
    even, odd = (design.ends[d].distance.value for d in (Direction.EVEN, Direction.ODD))
    y = band + (_track(design, direction) if -odd <= middle <= even else _MAIN)
    return Box(
        middle - half,
        middle + half,
        y - _TRAIN_HALF,
        y + _TRAIN_HALF,
        _ARROWS[direction],
        tip=_train_label(direction),
    )


def _margin(design: LoopDesign, band: int) -> Boxes:
    end, y = design.ends[Direction.EVEN], band + _track(design, Direction.EVEN)
    start, half = end.distance.value - end.margin.value, _TRAIN_HALF / 3
    box = Box(
        start, end.distance.value, y - half, y + half, tip=figure_text(end.margin, with_unit=True)
    )
    return Boxes(tr("Room to brake"), [box], Style.THIRD)


def _trains_table(design: LoopDesign) -> Table:
    ends = [design.ends[direction] for direction in Direction]
    lines: list[tuple[Label, list[Figure]]] = [
        (tr("Length of the train"), [end.train_length for end in ends]),
        (tr("Speed through the loop"), [end.speed for end in ends]),
        (tr("Service braking distance"), [end.braking for end in ends]),
        (tr("Room to brake"), [end.margin for end in ends]),
        (tr("Axis to its exit signal"), [end.distance for end in ends]),
    ]
    rows = [Row((joined((name, figures[0].unit)), *figures)) for name, figures in lines]
    return Table(tr("The two trains"), (tr("Quantity"), *map(_train_label, Direction)), rows)
