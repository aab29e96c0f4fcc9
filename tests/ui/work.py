"""What the tests of saving and recovery do to a project, and look for afterwards."""

import os
import threading

import numpy as np

from cadesk.formats.reading.clipboard import enter_block
from cadesk.project.file import load_project, save_project


def enter(user, text):
    user.cell(1, 1)
    user.type(f"{text}\n")


def enter_without_waiting(window, text):
    window.session.edit_table("Edit", lambda table: enter_block(table, 0, 1, np.array([[text]], object)))


def fill_the_disk(monkeypatch):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)


def first_cell(project):
    return project.tables[0].columns[1].text(0)


def on_disk(path):
    return first_cell(load_project(path))


def notice(window, topic):
    banner = window.files.notices.banners.get(topic)
    return banner.text.text() if banner and banner.isVisible() else ""


def open_saved(user, project, path):
    save_project(project, path)
    user.window.files.open_path(path)
    user.settle()


def hold_saves(monkeypatch, module):
    """The module's saves wait until the event is set."""
    gate = threading.Event()

    def held(project, path):
        gate.wait(30)
        save_project(project, path)

    monkeypatch.setattr(module, "save_project", held)
    return gate
