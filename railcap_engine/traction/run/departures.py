"""Which trains are run, and what keeps them from it. Quick enough to follow every edit."""

from dataclasses import dataclass

from railcap_engine.i18n import tr
from railcap_engine.model.fields.units import TONNES
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, error, missing
from railcap_engine.model.project import Project
from railcap_engine.traction.mass.standard import mass_standard
from railcap_engine.traction.run.route import Route, line_routes
from railcap_engine.traction.train.assembly import Train, build_train, speed_problems
from railcap_engine.working import Figure, given


@dataclass(frozen=True)
class Departure:
    direction: Direction
    train: Train
    route: Route
    mass: Figure


def departures(project: Project, with_run: bool = True) -> tuple[list[Departure], list[Problem]]:
    """A train for each direction that has a mass, the line's forward direction first.

    Where neither has one, both run at their mass standard; `with_run` is for that.
    """
    stock, routes = project.rolling_stock, line_routes(project.profile, project.line)
    problems = list(routes.problems)
    if not routes.by_direction and not problems:
        problems.append(
            error(tr("There is no profile. Type or import it."), Place("profile_elements"))
        )
    order = (project.line.forward, project.line.forward.opposite)
    traffic = project.traffic
    masses = {d: given(traffic, f"mass_{d}_t") for d in order if traffic.mass_t(d) is not None}
    if stock.without_wagons:
        masses = dict.fromkeys(order, Figure(tr("Run without wagons"), "Q", 0, TONNES))
    elif not masses:
        standards = mass_standard(project, with_run)
        masses = {d: standards.by_direction[d].norm for d in order if d in standards.by_direction}
        if routes.by_direction:
            problems += [] if masses else [missing(Place(f"mass_{order[0]}_t"))]
            problems += standards.settled_problems
    found = []
    for direction, mass in masses.items():
        train, faults = build_train(stock, direction, mass.value)
        problems += faults
        if train and (route := routes.by_direction.get(direction)):
            problems += (faults := speed_problems(train, route))
            found += [] if faults else [Departure(direction, train, route, mass)]
    return found, list(dict.fromkeys(problems))


def second_train(project: Project) -> Project | None:
    """The project with the train that is laid over the first, if there is one."""
    stock, traffic = project.rolling_stock, project.traffic
    if not stock.second_locomotive and stock.second_mass_t is None:
        return None
    if stock.second_locomotive:
        stock = stock.replace(locomotive=stock.second_locomotive, locomotive_count=1, pusher="")
    if mass_t := stock.second_mass_t:
        traffic = traffic.replace(mass_even_t=mass_t, mass_odd_t=mass_t)
    return project.model_copy(update={"rolling_stock": stock, "traffic": traffic})
