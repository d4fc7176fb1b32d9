"""Strategies for any project that the model takes, read from its schema."""

from hypothesis import strategies as st

from railcap_engine.model import schema
from railcap_engine.model.edits import with_listed_stations, with_settings
from railcap_engine.model.fields.declaration import Kind
from railcap_engine.model.project import Project

AWKWARD = ["=1+2", "+7", "-A", "@home", "007", "1,5", "12:30", "Bukhara-1", "Qo‘qon", "a & <b>"]
AWKWARD += ["Итого", "Total", "-", "TRUE", "#N/A", "two\nlines", "Oрзу", "1.2.2020"]
AWKWARD += ["a_x000D_b", "_x000D_x000A_", "_x005F_x000D_"]
TEXTS = st.sampled_from(AWKWARD) | st.text(
    st.characters(categories=["L", "N", "P", "S"], include_characters=" "), min_size=1, max_size=12
).map(str.strip)


def values(field):
    about = field.about
    if field.kind is Kind.TEXT:
        return TEXTS.map(lambda text: text or field.default)
    if field.kind is Kind.YES_NO:
        return st.booleans()
    if field.kind is Kind.CHOICE:
        return st.sampled_from(field.choices)
    low = next((b for b in (about.above, about.at_least) if b is not None), -1e6)
    high = next((b for b in (about.below, about.at_most) if b is not None), 1e6)
    open_low, open_high = about.above is not None, about.below is not None
    if field.kind is Kind.NUMBER:
        return st.floats(
            low, high, exclude_min=open_low, exclude_max=open_high, allow_subnormal=False
        )
    if field.kind is Kind.CLOCK:
        low, high = max(low, 0), min(high, 4000)
    return st.integers(int(low) + open_low, int(high) - open_high)


def rows(table):
    fields = {name: values(field) for name, field in table.fields.items()}
    records = st.fixed_dictionaries({}, optional=fields).map(lambda v: table.row_type(**v))
    return st.lists(records.filter(lambda row: not row.is_blank), min_size=1, max_size=3)


@st.composite
def projects(draw, base=None):
    """Any tables and settings, each with any values that the model takes, over `base`."""
    project = base or Project()
    for key in draw(st.sets(st.sampled_from(list(schema.tables())), min_size=2, max_size=8)):
        project = schema.tables()[key].with_rows(project, draw(rows(schema.tables()[key])))
    for key in draw(st.sets(st.sampled_from(list(schema.settings())), max_size=15)):
        project = with_settings(project, **{key: draw(values(schema.settings()[key].field))})
    return with_listed_stations(project)
