"""What the train graphs say of the scenarios and of the plan's stages."""

from collections.abc import Iterator
from typing import Any

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import PAIRS_A_DAY
from railcap_engine.model.project import Project
from railcap_engine.planning.comparison import base_label
from railcap_engine.planning.plan.cheapest_plan import Plan
from railcap_engine.planning.proof import Proof, ProofStatus, scenario_proofs, stage_proofs
from railcap_engine.reports.document import Paragraph, Row, Table, Tone

PROOF_HEADING = tr("By the graph")


def proof_label(proof: Proof) -> Label:
    return {
        ProofStatus.PROVED: tr("proved: {pairs}", pairs=proof.graph_pairs or 0),
        ProofStatus.NOT_REACHED: tr("not reached: {pairs}", pairs=proof.graph_pairs or 0),
        ProofStatus.INCOMPLETE: tr("lacks trains or windows"),
        ProofStatus.CONFLICTS: tr("has conflicts"),
        ProofStatus.OLD: tr("old graph"),
        ProofStatus.NOT_BUILT: tr("not built"),
    }[proof.status]


def proof_json(proof: Proof) -> dict[str, Any]:
    return {"graph_pairs": proof.graph_pairs, "graph_status": proof.status.value}


def proof_notes(project: Project) -> Iterator[Paragraph]:
    proofs = scenario_proofs(project)
    if any(proof.status is ProofStatus.NOT_REACHED for proof in proofs.values()):
        yield Paragraph(
            tr("“Not reached” gives the freight pairs laid. A longer search may lay more.")
        )
    for name, proof in proofs.items():
        if proof.obstacle:
            yield Paragraph(refusal_text(project, name, proof.obstacle.label), Tone.WARNING)


def refusal_text(project: Project, name: str | None, reason: Label) -> Label:
    return tr(
        "No graph can be built for “{name}”. {reason}",
        name=name or base_label(project),
        reason=reason,
    )


def unproved_stages(project: Project, plan: Plan) -> list[Label]:
    """A stage whose graph fell short must not stand unqualified in a headline."""
    proofs = stage_proofs(project, plan)
    return [
        tr(
            "The graph does not confirm the stage of {year}: it holds {found} freight pairs of "
            "the {pairs} that these figures rest on.",
            year=str(year.year),
            found=proof.graph_pairs,
            pairs=year.capacity.figures.freight_pairs,
        )
        for year in plan.years
        if (proof := proofs.get(year.year)) and proof.status is ProofStatus.NOT_REACHED
    ]


def stages_table(project: Project, plan: Plan) -> Table | None:
    proofs = stage_proofs(project, plan)
    stages = (year for year in plan.years if year.year in proofs)
    rows = [
        Row((number, str(y.year), y.capacity.figures.freight_pairs, proof_label(proofs[y.year])))
        for number, y in enumerate(stages, 1)
    ]
    headings = (tr("Stage"), tr("Year"), joined((tr("Freight"), PAIRS_A_DAY)), PROOF_HEADING)
    return Table(tr("The stages by the train graph"), headings, rows) if rows else None
