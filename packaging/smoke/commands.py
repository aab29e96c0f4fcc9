"""The frozen program's command line: its modules, readers, methods and exports."""

import ast
import contextlib
import io
import json
import math
import shutil
from pathlib import Path
from typing import Any

from cadesk import cli
from cadesk.analyses.registry import METHODS
from cadesk.bundled import RESOURCES
from cadesk.cli.analyse import EXPORT_EXTENSIONS
from cadesk.project.examples import examples
from cadesk.project.file import save_project
from product import PROJECT_EXTENSION, ROOT, VERSION
from smoke.program import Program, passed, require
from smoke.samples import TABLE, WRITERS

# What a file of each kind must hold near its start.
EXPORT_MARKS = {
    ".html": b"<html",
    ".xlsx": b"PK\x03\x04",
    ".docx": b"PK\x03\x04",
    ".pptx": b"PK\x03\x04",
    ".sav": b"$FL2",
    ".dta": b"<stata_dta>",
    ".csv": b",",
    ".svg": b"<svg",
    ".pdf": b"%PDF",
    ".png": b"\x89PNG",
    ".tiff": b"II*\x00",
    ".tif": b"II*\x00",
}


def agrees(one: Any, other: Any) -> bool:
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(agrees(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(agrees, one, other))
    if isinstance(one, float) and isinstance(other, float):
        # An iterative method magnifies the last bits, which differ between two programs on Windows.
        return math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-6)
    return bool(one == other)


def imported_modules(source: str) -> set[str]:
    """Inside functions too, but not under an `if` or `try`: those may be for one system, or optional."""
    found: set[str] = set()
    nodes: list[ast.AST] = [ast.parse(source)]
    while nodes:
        node = nodes.pop()
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module:
            found.add(node.module)
            if node.module == "scipy":  # which loads a subpackage only when asked
                found |= {f"scipy.{alias.name}" for alias in node.names}
        elif not (isinstance(node, ast.Try) or (isinstance(node, ast.If) and _asks_about_the_system(node))):
            nodes += ast.iter_child_nodes(node)
    return found


def _asks_about_the_system(branch: ast.If) -> bool:
    return any(word in ast.unparse(branch.test) for word in ("sys.platform", "os.name", "TYPE_CHECKING"))


def _from_source(folder: Path, arguments: list[str]) -> Any:
    """None if the source refuses the input."""
    printed = io.StringIO()
    with (
        contextlib.chdir(folder),
        contextlib.redirect_stdout(printed),
        contextlib.redirect_stderr(io.StringIO()),
    ):
        code = cli.main(arguments)
    return None if code else json.loads(printed.getvalue())


def _compared(program: Program, *words: str) -> Any:
    arguments = ["analyse", *words, "--json"]
    frozen = json.loads(program.output(*arguments))
    expected = _from_source(program.folder, arguments)
    require(agrees(frozen, expected), f"cadesk {' '.join(arguments)} should answer as the source does.")
    return frozen


def _check_modules(program: Program) -> None:
    require(program.output("--version").split() == ["cadesk", VERSION], f"The version should be {VERSION}.")
    sources = (path.read_text(encoding="utf-8") for path in (ROOT / "cadesk").rglob("*.py"))
    modules = {name for source in sources for name in imported_modules(source)}
    wanted = sorted(modules)
    program.output("--try-importing", *wanted)
    passed(f"version {VERSION} loads the {len(wanted)} modules that the source imports")


def _check_readers(program: Program) -> None:
    for extension, write in WRITERS.items():
        write(program.folder / f"drinks{extension}")
        result = _compared(program, f"drinks{extension}")
        is_whole = (
            result["columns"]["labels"] == TABLE[0][1:] and len(result["rows"]["mass"]) == len(TABLE) - 1
        )
        require(is_whole, f"The {extension} file should give the whole table.")
    passed(f"reads {' '.join(WRITERS)}")


def _check_exports(program: Program, *words: str) -> None:
    names = {extension: f"exported{extension}" for extension in EXPORT_EXTENSIONS}
    program.output("analyse", *words, *(f"--export={name}" for name in names.values()))
    for extension, name in names.items():
        path = program.folder / name
        require(EXPORT_MARKS[extension] in path.read_bytes()[:500], f"{name} of {words} should be one.")
        path.unlink()


def _check_methods(program: Program) -> None:
    uses: dict[str, tuple[str, ...]] = {}
    count = 0
    for example in examples():
        project, name = example.project(), example.file + PROJECT_EXTENSION
        save_project(project, program.folder / name)
        for analysis in project.analyses:
            _compared(program, name, "--analysis", analysis.name)
            uses[analysis.spec.method] = (name, "--analysis", analysis.name)
            count += 1
    for method in METHODS.keys() - uses.keys():
        uses[method] = _use_on_some_table(program.folder, method)
        _compared(program, *uses[method])
    passed(f"solves the {count} analyses of the examples, and every method: {', '.join(METHODS)}")
    for words in uses.values():
        _check_exports(program, *words)
    passed(f"exports {' '.join(EXPORT_EXTENSIONS)} for each method")


def _use_on_some_table(folder: Path, method: str) -> tuple[str, ...]:
    for example in examples():
        shutil.copy(RESOURCES / "examples" / example.file, folder)
        if _from_source(folder, ["analyse", example.file, "--method", method, "--json"]):
            return (example.file, "--method", method)
    raise SystemExit(f"FAILED: No example has a table on which to try the method {method}.")


def check_commands(program: Program) -> None:
    _check_modules(program)
    _check_readers(program)
    _check_methods(program)
