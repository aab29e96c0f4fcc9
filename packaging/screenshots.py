"""Take the pictures of the manual and the README from the real window: all, or those named."""

import io
import os
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QBuffer, QEvent, QSettings, QStandardPaths
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from cadesk.base.changes import changed, changed_by_name
from cadesk.figures.grouping import grouping_titles
from cadesk.figures.looks import LayerLook
from cadesk.project.document import Document
from cadesk.project.examples import examples
from cadesk.ui.app import set_up
from cadesk.ui.render.picture import Picture
from cadesk.ui.shell.panes import Tab
from cadesk.ui.shell.window import MainWindow

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
WINDOW_SIZE = (1280, 720)
PAGE = {"width_mm": 200, "height_mm": 125, "dpi": 150, "font_size": 10}


def settle(window: MainWindow) -> None:
    QApplication.processEvents()
    while window.session.worker.is_busy:
        time.sleep(0.05)  # Qt's own waiting keeps the GIL from the worker
        QApplication.processEvents()
    QTest.qWait(600)  # points glide to their places


def grabbed(widget: QWidget | None) -> bytes:
    assert widget
    buffer = QBuffer()
    widget.grab().save(buffer, "PNG")
    return bytes(buffer.data().data())


def exported(window: MainWindow) -> bytes:
    figure = window.panes.plots.view.figure
    assert figure
    return Picture.on_its_page(figure, window.panes.plots.editor.view).encoded(".png")


def builder(window: MainWindow) -> bytes:
    window.destinations.edit_constraints()
    settle(window)
    return grabbed(QApplication.activeModalWidget())


def with_regions(window: MainWindow) -> bytes:
    window.session.edit_spec_key("", "sampling", "counts")
    window.panes.show_tab(Tab.INFERENCE)
    window.panes.inference.run.click()
    settle(window)
    return grabbed(window)


def with_variables(window: MainWindow) -> bytes:
    window.panes.show_tab(Tab.VARIABLES)
    settle(window)
    return grabbed(window)


def edit_triplot(window: MainWindow) -> None:
    """As a user would for a journal: sites by management, and few labels."""
    result = window.session.result
    assert result
    management = next(key for key, title in grouping_titles(result).items() if "Management" in title)
    layers = {
        "set|rows": LayerLook(labels="none"),
        "set|columns": LayerLook(labels="important", label_count=14, colour="#444444", size=70),
        "set|row_centroids": LayerLook(shown=False),
    }
    view = changed(window.panes.plots.editor.view, group_by=management, hulls=True, layers=layers)
    window.session.edit_view("", view)
    settle(window)


def triplot(window: MainWindow) -> bytes:
    edit_triplot(window)
    return exported(window)


def page_view(window: MainWindow) -> bytes:
    edit_triplot(window)
    window.panes.plots.tools.page.click()
    window.panes.plots.layers.choose("set|columns")
    settle(window)
    return grabbed(window)


@dataclass(frozen=True, kw_only=True)
class Scene:
    """An example's analysis (by default its first), and changes to its view."""

    example: str
    analysis: str = ""
    plot: str = "map"
    view: dict[str, object] = field(default_factory=dict)
    take: Callable[[MainWindow], bytes] = exported


MEADOW = "Meadow survey (synthetic)"
STAFF = "Staff survey (synthetic)"
TIED = "Ties and even spacing"
SCENES = {
    "breakfast": Scene(
        example="Breakfast",
        view={
            "title": "What people say about eight breakfasts",
            "axis_ends": {0: ("everyday", "special")},
            "entry_names": {"set|rows": "Statements", "set|columns": "Foods"},
            "layers": {"set|columns": LayerLook(font_size=12, size=150)},
            "height_mm": 140,
            "caption": False,
        },
    ),
    "triangle": Scene(example="Parliament seats", plot="triangle", view={"height_mm": 100}),
    "profiles": Scene(
        example="Parliament seats", view={"scaling": "row_principal", "size_by_mass": True, "height_mm": 110}
    ),
    "map": Scene(example="Breakfast", take=grabbed),
    "builder": Scene(example="Mental health", analysis=TIED, take=builder),
    "constrained": Scene(example="Mental health", analysis=TIED, take=grabbed),
    "incomplete": Scene(example="Age at marriage", plot="row_scores", view={"height_mm": 100}),
    "changes": Scene(example="Brand tracker (synthetic)", plot="changes"),
    "sites": Scene(example=MEADOW, analysis="Selected covariates", take=triplot),
    "figure": Scene(
        example=MEADOW,
        analysis="Selected covariates",
        view={
            "title": "Meadow plants follow moisture and management",
            "axis_ends": {0: ("wet", "dry")},
            "entry_names": {"set|rows": "Plots", "set|columns": "Plants"},
            "width_mm": 190,
            "font_size": 9,
            "caption": False,
        },
        take=page_view,
    ),
    "seriation": Scene(example="Cemetery (synthetic)", plot="ordered"),
    "mca": Scene(example=STAFF, analysis="Map of answers"),
    "scaling": Scene(example="Teeth (synthetic)", plot="stages", view={"height_mm": 100}),
    "pca": Scene(example=STAFF, analysis="Plain scores", view={"height_mm": 135}),
    "levels": Scene(example=STAFF, plot="transformations", view={"height_mm": 100}),
    "mds": Scene(example="Breakfast", analysis="Least stress", plot="shepard", view={"height_mm": 100}),
    "variables": Scene(example=STAFF, take=with_variables),
    "inference": Scene(example="Magazines", take=with_regions),
}


def staged(scene: Scene) -> MainWindow:
    window = MainWindow()
    window.showNormal()
    window.resize(*WINDOW_SIZE)
    project = next(one for one in examples() if one.title == scene.example).project()
    analysis = next(one for one in project.analyses if scene.analysis in ("", one.name))
    window.panes.plots.wanted = scene.plot
    window.session.open(Document(project))
    window.session.show_item(analysis.id)
    settle(window)
    window.session.edit_view("", changed_by_name(analysis.view, PAGE | scene.view))
    settle(window)
    return window


def save_small(picture: bytes, path: Path) -> None:
    """A palette takes a third of the bytes."""
    image = Image.open(io.BytesIO(picture)).convert("RGB")
    image.quantize(256, Image.Quantize.MEDIANCUT, kmeans=2, dither=Image.Dither.NONE).save(
        path, optimize=True
    )


def main(settings_folder: str, names: list[str]) -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings_folder)
    QStandardPaths.setTestModeEnabled(True)  # the edits must leave no recovery copy for the user
    set_up(QApplication([]))
    for name in names or SCENES:
        window = staged(SCENES[name])
        save_small(SCENES[name].take(window), IMAGES / f"{name}.png")
        window.session.worker.shut_down()
        window.hide()
        window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder, sys.argv[1:])
