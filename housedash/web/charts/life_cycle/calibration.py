"""The calibration's fit, its parameters and its search."""

from housedash.core.words import number
from housedash.models.life_cycle.experiments.calibrate import TABLE_4
from housedash.models.life_cycle.parameters import LifeCycleParameters
from housedash.web.charts.figure import Axis, Figure
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table


def moments(scene: Scene) -> Drawing:
    """Each moment beside its target."""
    rows = [
        [
            TABLE_4[row["moment"]].label,
            *(number(row[x], 3) for x in ("target", "start", "fitted", "paper")),
        ]
        for row in rows_of(scene.result.tables["moments"])
    ]
    return Drawing(
        "How well the model matches the ten targets",
        table(("", "Target", "Start", "Fitted", "Paper"), rows),
        "Low and high are the 10th and 90th percentiles. The last column is the paper's own model.",
    )


def parameters(scene: Scene) -> Drawing:
    """Each parameter before and after."""
    rows = [
        [
            LifeCycleParameters.number(row["parameter"]).label,
            *(f"{row[x]:.4g}" for x in ("start", "fitted")),
        ]
        for row in rows_of(scene.result.tables["parameters"])
    ]
    return Drawing(
        "The eight fitted parameters",
        table(("", "Start", "Fitted"), rows),
        "The size of a home is measured by its price, as a multiple of mean annual income.",
    )


def search(scene: Scene) -> Drawing:
    """The least loss so far."""
    generation, loss = scene.result.tables["search"].values()
    top = Axis.around_zero("", loss, least=1).high
    figure = Figure(scene.theme, Axis("Generation", 0, generation[-1]), Axis("Loss", 0, top))
    figure.line(generation, loss, scene.theme.accent)
    figure.hover(generation, "Generation", {"Loss": loss}, ".2f")
    note = (
        "The loss is the distance from the targets, plus a small penalty for moving away from the "
        "starting values. Each generation is one round of the search."
    )
    return Drawing("Progress of the search", figure.to_dict(), note)
