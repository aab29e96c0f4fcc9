"""Transforming the counts, and downweighting rare columns."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.inputs.abundances import transform_notes
from cadesk.analyses.inputs.counts.lines import block_of
from cadesk.analyses.inputs.counts.selection import Selection
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.base.messages import Note, counted, listed
from cadesk.engine.counts.abundances import rarity_weights, transformed


def transformed_selection(spec: CaSpec, selection: Selection) -> Selection:
    """Supplementary lines are treated as the active ones are."""
    if not spec.changes_counts:
        return selection
    values = transformed(selection.values, spec.transform)
    notes = [*selection.notes, *transform_notes(spec)]
    if spec.downweight_rare:
        rows, columns = selection.active
        weights = rarity_weights(values[rows], block_of(values, rows, columns))
        values = values * weights
        rare = np.flatnonzero(columns & (weights < 1))
        names = listed(selection.counts.columns.take(rare[np.argsort(weights[rare], kind="stable")]).labels)
        text = f"Downweighted for being rare: {counted(len(rare), 'column')} ({names})."
        notes.append(Note(text if len(rare) else "No column is rare enough to be downweighted."))
    return replace(selection, values=values, notes=notes)
