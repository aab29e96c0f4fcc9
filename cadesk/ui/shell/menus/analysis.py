"""The Analysis menu."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QToolButton

from cadesk.analyses.base.method import LEFT_OUT, SUPPLEMENTARY
from cadesk.analyses.registry import METHODS
from cadesk.base.messages import quoted
from cadesk.ui.session.session import Session
from cadesk.ui.shell import point_commands
from cadesk.ui.shell.menus.commands import Commands


def _delete(session: Session) -> None:
    name = session.analysis.name if session.analysis else session.table.name if session.table else ""
    session.change("Delete", session.project.without_selected())
    session.remarked.emit(f"{quoted(name)} was deleted. Undo brings it back.")


def analysis_menu(commands: Commands, menu: QMenu) -> None:
    session, window = commands.session, commands.window
    methods = menu.addMenu("&New analysis")
    methods.setToolTipsVisible(True)
    for method in METHODS.values():
        commands.add(
            methods, method.title, partial(window.add_analysis, method.name), when=commands.has_table
        ).setToolTip(method.purpose)
    commands.conditions[methods.menuAction()] = commands.has_table
    item_actions = [
        methods.menuAction(),
        commands.add(
            menu,
            "&Duplicate",
            lambda: session.change("Duplicate", session.project.duplicated()),
            when=commands.has_table,
        ),
        commands.add(menu, "&Rename", window.navigator.rename_current, when=commands.has_table),
        commands.add(
            menu,
            "Delete",
            partial(_delete, session),
            when=commands.has_table,
        ),
    ]
    window.navigator.addActions(item_actions)
    commands.tool(item_actions[0], "analysis", "New analysis")
    if isinstance(opener := commands.toolbar.widgetForAction(item_actions[0]), QToolButton):
        opener.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        # The button never hears that the mouse left while its menu was open.
        methods.aboutToHide.connect(lambda: opener.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False))
    menu.addSeparator()
    commands.tool(
        commands.add(menu, "&Constraints…", window.edit_constraints, "Ctrl+K", commands.takes_constraints),
        "constraints",
        "Constraints",
    )
    menu.addSeparator()
    points = [
        commands.add(
            menu,
            "&Tie together",
            partial(point_commands.tie_selected, session),
            "Ctrl+=",
            lambda: commands.takes_constraints() and len(session.selection) > 1,
        ),
        commands.add(
            menu,
            "Make &supplementary",
            partial(point_commands.set_role, session, SUPPLEMENTARY),
            when=commands.has_points,
        ),
        commands.add(
            menu, "&Leave out", partial(point_commands.set_role, session, LEFT_OUT), when=commands.has_points
        ),
        commands.add(
            menu, "Make &active", partial(point_commands.set_role, session, None), when=commands.has_points
        ),
    ]
    commands.add(
        menu, "Make all acti&ve", partial(point_commands.activate_all, session), when=commands.has_analysis
    )
    menu.addSeparator()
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
    window.plots.point_actions = points
    context = QMenu(window)
    for group in (commands.cell_actions, commands.line_actions, points):
        context.addActions(group)
        context.addSeparator()
    window.grid.use_menu(context)
