"""Offering the comparison of changes to someone who overlays two waves."""

from cadesk.analyses.base.crossing import Change
from cadesk.analyses.base.method import Context, Other, Spec
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.post.change.order import tables_in_order
from cadesk.base.messages import Fix, Note


def changes_instead(spec: Spec, other: Other, context: Context) -> list[Note]:
    if not (isinstance(spec, CaSpec) and isinstance(other.spec, CaSpec)):
        return []
    if spec.change or other.table == context.table.id or bool(spec.cross) != bool(other.spec.cross):
        return []
    tables = tables_in_order(
        one for one in context.tables.values() if one.id in (context.table.id, other.table)
    )
    change = Change(tables=tuple(table.id for table in tables))
    text = "An overlay shows how alike two maps are, not which point changed. For that, put both on one map."
    return [Note(text, (Fix("Compare the changes", {"change": change, "compare_with": None}),))]
