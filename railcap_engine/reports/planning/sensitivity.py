"""The sensitivity as a tornado chart."""

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import MT_A_YEAR
from railcap_engine.model.project import Project
from railcap_engine.planning.sensitivity import Sensitivity, sensitivity
from railcap_engine.reports.chart import Axis, Box, Boxes, Chart, Level, Style
from railcap_engine.reports.document import Answer, Block, Paragraph, Row, Table
from railcap_engine.reports.planning.charts import BAR_HALF, rows_height


def sensitivity_blocks(project: Project) -> list[Block]:
    result = sensitivity(project)
    if result is None or not result.swings:
        return [Answer(tr("The sensitivity needs the carrying capacity: see the Capacity page."))]
    widest, step = result.swings[0], float(result.step_percent)
    low, high = sorted((widest.lower_mt.value, widest.higher_mt.value))
    sentence = tr(
        "What moves the carrying capacity most: {name}. {step} % either way gives "
        "{low:.1f} to {high:.1f} Mt a year",
        name=widest.label,
        step=step,
        low=low,
        high=high,
    )
    sides = (tr("{step} % lower", step=step), tr("{step} % higher", step=step))
    rows = [
        Row((swing.label, swing.lower_mt, swing.higher_mt), str(row))
        for row, swing in enumerate(result.swings)
    ]
    headings = (tr("What is changed"), *(joined((side, MT_A_YEAR)) for side in sides))
    whole = tr("Freight pairs are whole, so a small change may give nothing, or a whole pair.")
    return [
        Answer(sentence, [result.carrying_mt]),
        _tornado(result, *sides),
        Paragraph(whole),
        Table(tr("Carrying capacity with one input changed"), headings, rows),
    ]


def _tornado(result: Sensitivity, lower: Label, higher: Label) -> Chart:
    """The two bars of an input share its row, so that both show when they point the same way."""
    centre, swings = result.carrying_mt.value, result.swings
    down = [
        Box(centre, swing.lower_mt.value, row - BAR_HALF, row, key=str(row))
        for row, swing in enumerate(swings)
    ]
    up = [
        Box(centre, swing.higher_mt.value, row, row + BAR_HALF, key=str(row))
        for row, swing in enumerate(swings)
    ]
    reach = 1.1 * max(abs(bar.x1 - centre) for bar in (*down, *up)) or 1
    ticks = [(row, swing.label) for row, swing in enumerate(swings)]
    return Chart(
        "",
        Axis(MT_A_YEAR, low=centre - reach, high=centre + reach),
        Axis(low=-0.6, high=len(swings) - 0.4, ticks=ticks, downward=True),
        [
            Boxes(lower, down),
            Boxes(higher, up, Style.SECOND),
            Level("", centre, Style.MUTED, vertical=True),
        ],
        rows_height(len(swings) + 3),
    )
