"""The manual hangs together, and agrees with the source. test_manual_examples.py has its numbers."""

import ast
import re

import pytest

from cadesk.analyses.registry import METHODS
from cadesk.bundled import DOCS
from cadesk.ui.widgets.help_search import anchor, search, sections
from screenshots import SCENES

ROOT = DOCS.parent
LINK = re.compile(r"\]\(([^)#:]*)(?:#([^)]*))?\)")
# Names that the program puts together from parts.
PUT_TOGETHER = {"More analysis options", "More plot options", "Row slopes and effects"}


def text_of(page):
    return page.read_text(encoding="utf-8")


def anchors_of(page):
    return [anchor(heading) for heading in re.findall(r"^#+ (.*)", text_of(page), re.M)]


@pytest.fixture(scope="module")
def source():
    return [node for file in (ROOT / "cadesk").rglob("*.py") for node in ast.walk(ast.parse(text_of(file)))]


def strings_in(nodes):
    return [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]


def pages_named_by(node):
    if isinstance(node, ast.keyword) and node.arg == "page":
        return strings_in([node.value])
    if isinstance(node, ast.Call):
        names = [part.id for part in (node.func, *node.args) if isinstance(part, ast.Name)]
        return strings_in(node.args) if {"show_dialog", "show_page"} & set(names) else []
    if isinstance(node, ast.FunctionDef) and node.name in ("manual_page", "help_page"):
        outcomes = [part for part in ast.walk(node) if isinstance(part, ast.Return | ast.Dict)]
        return strings_in(part for outcome in outcomes for part in ast.walk(outcome))
    return []


def test_every_link_and_picture_exists():
    for page in (*DOCS.rglob("*.md"), ROOT / "README.md"):
        for target, heading in LINK.findall(text_of(page)):
            linked = page.parent / (target or page.name)
            assert linked.exists(), f"{page.name} links to {target}"
            assert not heading or heading in anchors_of(linked), f"{page.name} links to {target}#{heading}"


def test_every_page_and_heading_that_the_source_names_exists(source):
    named = {page for node in source for page in pages_named_by(node)}
    assert {"mca#equality", "sites#seriation", "rda", "tutorial", "inference"} <= named
    for address in named | {method.page for method in METHODS.values()}:
        name, _, heading = address.partition("#")
        assert (DOCS / f"{name}.md").exists(), address
        assert not heading or heading in anchors_of(DOCS / f"{name}.md"), address


def test_the_contents_list_every_page_and_nothing_leads_to_those_that_are_not_shipped():
    pages = list(DOCS.glob("*.md"))
    listed = {target for target, _ in LINK.findall(text_of(DOCS / "index.md"))}
    assert listed | {"index.md"} == {page.name for page in pages}
    targets = [target for page in pages for target, _ in LINK.findall(text_of(page))]
    assert [target for target in targets if target.startswith(("dev/", "../"))] == []


def test_every_picture_is_shown_and_can_be_taken_again():
    targets = {target for page in DOCS.glob("*.md") for target, _ in LINK.findall(text_of(page))}
    shown = {target.removeprefix("images/") for target in targets if target.startswith("images/")}
    assert shown == {file.name for file in (DOCS / "images").iterdir()} == {f"{name}.png" for name in SCENES}


def test_every_name_in_bold_is_one_that_the_program_shows(source):
    """Bold that ends in a full stop, or opens a paragraph of details, is a heading."""
    examples = text_of(ROOT / "resources" / "examples" / "index.json")
    shown = "\n".join([*strings_in(source), examples]).replace("&", "").replace("’", "'").casefold()
    unknown = set()
    for page in DOCS.glob("*.md"):
        text = text_of(page).partition("\n## Details")[0].replace("’", "'")
        for bold in re.findall(r"\*\*([^*]+)\*\*", text):
            names = [] if bold.endswith(".") else " ".join(bold.split()).split(" ▸ ")
            unknown |= {name for name in names if name.casefold().rstrip("…") not in shown}
    assert unknown <= PUT_TOGETHER


def test_every_spec_key_is_documented():
    reference = text_of(DOCS / "scripting.md")
    for method in METHODS.values():
        keys = [key.replace("_columns", "_rows") for key in method.spec_type.__struct_fields__]
        assert [key for key in keys if f"`{key}`" not in reference] == []


@pytest.mark.parametrize(
    ("query", "address"),
    [
        ("wave", "change#change-between-waves-or-groups"),
        ("arch", "sites#the-arch-and-detrending"),
        ("horseshoe", "sites#the-arch-and-detrending"),
        ("rare", "sites#rare-and-abundant-species"),
        ("Seriation", "sites#seriation"),
        ("CATPCA", "levels#categorical-pca"),
        ("Canoco", "terms#coming-from-canoco"),
        ("NMDS", "mds#distance-scaling"),
        ("outliers", "ca#outliers-and-supplementary-points"),
        ("CCA", "sites#cca-of-your-own-workbook"),
        ("RDA", "rda#redundancy-analysis"),
        ("What is inertia?", "ideas#inertia"),
        ("segments", "reading#clusters"),
        ("Cronbach", "pca#are-the-items-a-good-scale"),
    ],
)
def test_a_users_word_leads_first_to_the_section_about_it(query, address):
    assert search(query)[0].section.address == address


@pytest.mark.parametrize("query", ["", " ", "zeppelin", "arch zeppelin", "(.*[", "PyInstaller", "png)"])
def test_the_search_finds_neither_what_is_absent_nor_markup(query):
    assert search(query) == []


def test_every_section_has_an_address_of_its_own():
    addresses = [section.address for section in sections()]
    assert len(addresses) == len(set(addresses))
