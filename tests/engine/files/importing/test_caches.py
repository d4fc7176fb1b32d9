from railcap_engine.files.importing.headings import meanings, units, words
from railcap_engine.files.importing.headings.table_kinds import setting_names, table_kinds
from railcap_engine.files.importing.tables import own_sheets
from tests.support.frozen import mutable_parts


def test_nothing_in_the_cached_vocabularies_can_be_changed():
    heading = meanings.Heading(("Running time, min", "even"))
    matches = meanings.column_matches(heading)
    assert matches[table_kinds()["sections"]].field == "even_min"
    choices = table_kinds()["sections"].fields["direction"].choices
    cached = (heading, matches, table_kinds(), setting_names(), own_sheets._layouts())
    cached += (meanings._columns(), meanings._settings(), meanings._spellings(choices))
    assert mutable_parts((*cached, units._patterns(), words._concepts())) == []
