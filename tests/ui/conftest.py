import threading

import pytest
from PySide6.QtCore import QSettings

from cadesk.ui.app import Safeguards, set_up
from tests.ui.mac_keys import use_mac_keys
from tests.ui.user import User


@pytest.fixture(scope="session")
def application(qapp, pytestconfig):
    if pytestconfig.getoption("mac_keys"):
        use_mac_keys(qapp)
    set_up(qapp)
    yield qapp
    # Off screen, Qt frees the clipboard after Python has gone, and crashes on data that Python made.
    qapp.clipboard().clear()


@pytest.fixture
def start(application, qtbot, tmp_path):
    """Starts the window, as often as a test likes, with settings of its own."""
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path))
    users = []

    def start(project=None):
        users.append(User(qtbot, project))
        return users[-1]

    yield start
    for user in users:
        user.leave()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("cadesk")]


@pytest.fixture
def start_guarded(start, tmp_path):
    """As `start`, with autosave and recovery in a folder that the test's windows share."""
    users = []

    def start_guarded(project=None):
        users.append(user := start(project))
        user.safeguards = Safeguards(user.window, tmp_path / "data")
        user.settle()
        return user

    yield start_guarded
    for user in users:
        user.safeguards.shut_down()
