"""The Analysis menu."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolButton

from cadesk.analyses.base.method import LEFT_OUT, SUPPLEMENTARY
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.registry import METHODS
from cadesk.base.destinations import EditKey
from cadesk.base.messages import quoted
from cadesk.ui.session.session import Session
from cadesk.ui.shell import point_commands
from cadesk.ui.shell.menus.commands import Commands
from cadesk.ui.shell.menus.presets import add_presets


def _add_analysis(commands: Commands, method: str) -> None:
    session = commands.session
    if table := session.table:
        session.change("Add analysis", session.project.analysed(table, method))
        commands.panes.plots.show_first()


def _duplicate(session: Session) -> None:
    session.change("Duplicate", session.project.duplicated())


def _delete(session: Session) -> None:
    in_view = session.analysis or session.table
    name = in_view.name if in_view else ""
    session.change("Delete", session.project.without_selected())
    session.remarked.emit(f"{quoted(name)} was deleted. Undo brings it back.")


def analysis_menu(commands: Commands, menu: QMenu) -> None:
    _item_commands(commands, menu)
    menu.addSeparator()
    constraints = commands.add(
        menu, "&Constraints…", commands.destinations.edit_constraints, "Ctrl+K", commands.takes_constraints
    )
    commands.tool(constraints, "constraints", "Constraints")
    session = commands.session
    commands.add(
        menu,
        "Compare &waves or groups…",
        partial(session.editor_wanted.emit, EditKey("change")),
        when=lambda: session.analysis and isinstance(session.analysis.spec, CaSpec),
    )
    menu.addSeparator()
    on_points = _point_commands(commands, menu)
    menu.addSeparator()
    _result_commands(commands, menu)
    commands.panes.plots.point_actions = on_points
    context = QMenu(commands.window)
    for group in (commands.cell_actions, commands.line_actions, on_points):
        context.addActions(group)
        context.addSeparator()
    commands.panes.grid.use_menu(context)


def _item_commands(commands: Commands, menu: QMenu) -> None:
    """On the table or analysis in view. They are the navigator's context menu too."""
    session = commands.session
    navigator = commands.panes.navigator
    add = partial(commands.add, when=commands.has_table)
    methods = menu.addMenu("&New analysis")
    methods.setToolTipsVisible(True)
    for method in METHODS.values():
        add(methods, method.title, partial(_add_analysis, commands, method.name)).setToolTip(method.purpose)
    add_presets(commands, methods)
    new = methods.menuAction()
    commands.conditions[new] = commands.has_table
    duplicate = add(menu, "&Duplicate", partial(_duplicate, session))
    rename = add(menu, "&Rename", navigator.rename_current)
    delete = add(menu, "Delete", partial(_delete, session))
    navigator.addActions([new, duplicate, rename, delete])
    commands.tool(new, "analysis", "New analysis")
    opener = commands.toolbar.widgetForAction(new)
    if isinstance(opener, QToolButton):
        opener.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        # The button never hears that the mouse left while its menu was open.
        methods.aboutToHide.connect(lambda: opener.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False))


def _point_commands(commands: Commands, menu: QMenu) -> list[QAction]:
    """Returns those that act on the selected points, for the context menus."""
    session = commands.session

    def can_tie() -> object:
        return commands.takes_constraints() and len(session.selection) > 1

    tie = partial(point_commands.tie_selected, session)
    on_points = [commands.add(menu, "&Tie together", tie, "Ctrl+=", can_tie)]
    roles = {"Make &supplementary": SUPPLEMENTARY, "&Leave out": LEFT_OUT, "Make &active": None}
    for text, role in roles.items():
        set_role = partial(point_commands.set_role, session, role)
        on_points.append(commands.add(menu, text, set_role, when=commands.has_points))
    activate_all = partial(point_commands.activate_all, session)
    commands.add(menu, "Make all acti&ve", activate_all, when=commands.has_analysis)
    return on_points


def _result_commands(commands: Commands, menu: QMenu) -> None:
    session = commands.session
    commands.add(menu, "What it &means", commands.panes.show_reading, "Ctrl+Shift+M", commands.has_result)
    commands.add(
        menu,
        "Tie &each cluster",
        partial(point_commands.tie_clusters, session),
        when=partial(point_commands.can_tie_clusters, session),
    )
    commands.add(
        menu,
        "Add sc&ores to the data",
        partial(point_commands.add_scores, session),
        when=partial(point_commands.has_case_scores, session),
    )
    commands.add(
        menu,
        "Add trans&formed variables to the data",
        partial(point_commands.add_transformed, session),
        when=partial(point_commands.has_transformed, session),
    )
