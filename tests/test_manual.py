import re

from cadesk.analyses.registry import METHODS
from cadesk.bundled import DOCS
from cadesk.ui.widgets.help import anchor as anchor_of


def test_every_link_and_picture_of_the_manual_exists():
    for page in DOCS.rglob("*.md"):
        for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
            linked = page.parent / (target or page.name)
            assert linked.exists(), f"{page.name} links to {target}"
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.M) if anchor else ()
            assert not anchor or anchor in [anchor_of(text) for text in headings]


def test_every_method_has_a_page_and_every_spec_key_is_documented():
    reference = (DOCS / "scripting.md").read_text(encoding="utf-8")
    for method in METHODS.values():
        assert (DOCS / f"{method.page}.md").exists()
        keys = [key.replace("_columns", "_rows") for key in method.spec_type.__struct_fields__]
        assert [key for key in keys if f"`{key}`" not in reference] == []
