import csv
import io
import json

from tests.processes import run_module
from tests.systems.obstacles import windows_only


@windows_only
def test_cells_come_from_excel_and_go_back_over_the_clipboard_of_windows(tmp_path):
    done = run_module("tests.systems.clipboard", tmp_path)
    assert done.returncode == 0, done.stderr
    traded = json.loads(done.stdout)
    wanted = [["", "Tea", "Café"], ["Łódź", "12", "30"], ["Upper\nvalley", "5", "41"], ["京都", "9", "14"]]
    assert traded["pasted"] == wanted
    assert list(csv.reader(io.StringIO(traded["copied"], newline=None), delimiter="\t")) == wanted
    assert traded["copied"].endswith("14\r\n")
