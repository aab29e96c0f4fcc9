"""A small method for counts, made as the architecture page says: log-ratio analysis."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.options import Count
from cadesk.analyses.base.shared_options import AXES_KEPT
from cadesk.analyses.base.sources import Description
from cadesk.analyses.inputs.counts.complete import complete_counts
from cadesk.analyses.inputs.counts.method import COUNT_OPTIONS, CountMethod
from cadesk.analyses.inputs.counts.spec import CountSpec
from cadesk.base.records import record
from cadesk.engine.decompose import decompose, masses
from cadesk.results.geometry import EVERY_SCALING, Fit, Geometry
from cadesk.results.headline import first_axis_holds, with_total
from cadesk.results.points import Points
from cadesk.results.result import Part, Result, Words
from cadesk.results.sheet import column_sheet


class LogRatioSpec(CountSpec, frozen=True, kw_only=True):
    added: int = 1


@record
class FarthestRow(Part):
    """A new kind of output: all that is known of it stands here."""

    label: str
    scores: np.ndarray

    def sheets(self, result):
        return {"Farthest row": lambda: column_sheet("Row", [self.label], {"Axis 1": (self.scores[:1], 3)})}

    def json(self, result):
        return {"farthest": self.scores[0]}

    def summary(self, result):
        return [f"{self.label} lies farthest out."]

    def flipped(self, signs):
        return replace(self, scores=self.scores * signs)


class LogRatioAnalysis(CountMethod[LogRatioSpec]):
    name = "log_ratio"
    title = "Log-ratio analysis"
    short_title = "Log-ratios"
    purpose = "Compositions"
    page = "ca"
    spec_type = LogRatioSpec
    options = (*COUNT_OPTIONS, AXES_KEPT, Count(key="added", label="Add to each cell", least=1, most=9))

    def solve(self, spec, context):
        counts = complete_counts(spec, context.table)
        row_mass, column_mass, _ = masses(counts.values)
        logs = np.log(counts.values + spec.added)
        logs -= row_mass @ logs
        logs -= (logs @ column_mass)[:, None]
        axes = decompose(logs * np.sqrt(np.outer(row_mass, column_mass)))
        points = {}
        for side, (name, categories, mass) in enumerate(
            (("rows", counts.rows, row_mass), ("columns", counts.columns, column_mass))
        ):
            standard = axes.seen_from(side).left / np.sqrt(mass)[:, None]
            points[name] = Points(
                title=name.title(),
                side=side,
                role="active",
                categories=categories,
                standard=standard,
                principal=standard * axes.values,
                mass=mass,
            )
        eigenvalues = axes.values**2
        total = float(eigenvalues.sum())
        farthest = int(np.abs(points["rows"].standard[:, 0]).argmax())
        return Result(
            geometry=Geometry(eigenvalues=eigenvalues, total=total, scalings=EVERY_SCALING),
            dimensions=min(spec.dimensions, len(eigenvalues)),
            points=points,
            fit=Fit(parameters=(len(row_mass) - 1) * (len(column_mass) - 1), kept_inertia=total),
            words=Words(
                headline=first_axis_holds(eigenvalues, total, "variance"),
                statistics=with_total(f"{len(row_mass)} rows", "variance", total),
                main_table="Rows",
                amount="variance",
            ),
            notes=counts.notes,
            parts=(
                counts.totals,
                FarthestRow(counts.rows.labels[farthest], points["rows"].principal[farthest]),
            ),
        )

    def describe(self, spec, result):
        return Description().add("Weighted log-ratio analysis.")
