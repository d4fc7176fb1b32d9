"""What every printed report carries: the organisation, the approval and the signatories."""

from typing import Annotated

from railcap_engine.i18n import Label, tr
from railcap_engine.model.fields.declaration import About, AboutTable, Record


class Signatory(Record):
    position: Annotated[str, About(tr("Position held"), key=True)] = ""
    name: Annotated[str, About(tr("Signatory's name"), key=True)] = ""


class ReportForm(Record):
    organisation: Annotated[str, About(tr("Organisation"))] = ""
    approver_position: Annotated[str, About(tr("Approved by: position"))] = ""
    approver_name: Annotated[str, About(tr("Approved by: name"))] = ""
    own_words: Annotated[
        str,
        About(
            tr("Engineer's comment"),
            hint=tr("Printed above the signatures. Empty: ruled lines to write on."),
        ),
    ] = ""
    brief_report: Annotated[bool, About(tr("Only the two-page brief"))] = False
    print_inputs: Annotated[bool, About(tr("Print the input data"))] = True
    print_working: Annotated[bool, About(tr("Print the working"))] = True
    print_timetable: Annotated[bool, About(tr("Print the timetable"))] = True
    print_graph_sheet: Annotated[bool, About(tr("Print the graph sheet, A3"))] = True
    omitted_sheets: Annotated[
        str,
        About(
            tr("Sheets left out of the report"),
            hint=tr("Their keys, parted by spaces, such as capacity."),
        ),
    ] = ""
    added_sheets: Annotated[
        str,
        About(
            tr("Sheets added to the report"),
            hint=tr("The keys of those that are printed only on request, such as delays."),
        ),
    ] = ""
    signatories: Annotated[tuple[Signatory, ...], AboutTable(tr("Signatories"))] = ()

    @property
    def omitted(self) -> frozenset[str]:
        return frozenset(self.omitted_sheets.replace(",", " ").split())

    @property
    def added(self) -> frozenset[str]:
        return frozenset(self.added_sheets.replace(",", " ").split())

    def signing(self) -> list[tuple[Label, str]]:
        """Each signatory's position and name. With none entered, two lines to fill in by hand."""
        people: list[tuple[Label, str]] = [
            (person.position, person.name) for person in self.signatories if not person.is_blank
        ]
        return people or [(tr("Calculated by"), ""), (tr("Checked by"), "")]
