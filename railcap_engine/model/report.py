"""What every printed report carries: the organisation, the approval and the signatories."""

from typing import Annotated

from railcap_engine.i18n import tr
from railcap_engine.model.fields import About, AboutTable, Record


class Signatory(Record):
    position: Annotated[str, About(tr("Position held"), key=True)] = ""
    name: Annotated[str, About(tr("Signatory's name"), key=True)] = ""


class ReportForm(Record):
    organisation: Annotated[str, About(tr("Organisation"))] = ""
    approver_position: Annotated[str, About(tr("Approved by: position"))] = ""
    approver_name: Annotated[str, About(tr("Approved by: name"))] = ""
    signatories: Annotated[tuple[Signatory, ...], AboutTable(tr("Signatories"))] = ()
