import threading

import pytest
from PySide6.QtCore import QSettings

from cadesk.ui.app import set_up
from tests.ui.user import User


@pytest.fixture(scope="session")
def application(qapp):
    set_up(qapp)
    return qapp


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
