import zipfile

import numpy as np
import pytest
import xlsxwriter
import xlwt

from cadesk import InputError
from cadesk.formats.reading.reader import read_table
from cadesk.formats.reading.reload import reloaded
from cadesk.formats.reading.source import ReadOptions
from cadesk.project.file import load_project, save_project
from tests.formats.reading.ways_in import answered, assert_inertias, by_spec, questions_of
from tests.support import cells

COUNTS = np.array([[31, 8, 17], [12, 40, 9], [7, 15, 52], [26, 22, 11]])
ROWS = [["", "x", "y", "z"], *([label, *row] for label, row in zip("abcd", COUNTS.tolist(), strict=True))]
OTHER = [["", "p", "q"], ["u", 1, 2], ["v", 4, 3]]


def sheet(name, rows, is_hidden=False, hidden_rows=(), hidden_columns=(), merged=(), stray=None):
    """`merged` holds (top, bottom, column), and `stray` the row and the column of one more cell."""
    return locals()


def filled(one):
    return [(r, c, value) for r, row in enumerate(one["rows"]) for c, value in enumerate(row) if value != ""]


def write_xlsx(path, sheets):
    with xlsxwriter.Workbook(path) as book:
        for one in sheets:
            page = book.add_worksheet(one["name"])
            page.hide() if one["is_hidden"] else page.activate()
            for top, bottom, column in one["merged"]:
                page.merge_range(top, column, bottom, column, "")
            for cell in filled(one) + ([(*one["stray"], 1)] if one["stray"] else []):
                page.write(*cell)
            for row in one["hidden_rows"]:
                page.set_row(row, options={"hidden": True})
            for column in one["hidden_columns"]:
                page.set_column(column, column, options={"hidden": True})


def write_xls(path, sheets):
    book = xlwt.Workbook()
    for one in sheets:
        page = book.add_sheet(one["name"], cell_overwrite_ok=True)
        page.visibility = int(one["is_hidden"])
        for top, bottom, column in one["merged"]:
            page.merge(top, bottom, column, column)
        for cell in filled(one):
            page.write(*cell)
        for line in [*map(page.row, one["hidden_rows"]), *map(page.col, one["hidden_columns"])]:
            line.hidden = True
    book.save(str(path))


def ods_cell(value, span=1):
    kind = (
        f'"string" office:string-value="{value}"'
        if isinstance(value, str)
        else f'"float" office:value="{value}"'
    )
    spanned = f' table:number-rows-spanned="{span}"' if span > 1 else ""
    return "<table:table-cell/>" if value == "" else f"<table:table-cell{spanned} office:value-type={kind}/>"


def ods_table(one):
    def visibility(is_hidden):
        return ' table:visibility="collapse"' if is_hidden else ""

    spans = {(top, column): bottom - top + 1 for top, bottom, column in one["merged"]}
    parts = [f"<table:table-column{visibility(at in one['hidden_columns'])}/>" for at in range(4)]
    for r, row in enumerate(one["rows"]):
        texts = "".join(ods_cell(value, spans.get((r, c), 1)) for c, value in enumerate(row))
        parts.append(f"<table:table-row{visibility(r in one['hidden_rows'])}>{texts}</table:table-row>")
    row, column = one["stray"] or (1_000_000, 1000)
    gap = row - len(one["rows"])
    parts.append(
        f'<table:table-row table:number-rows-repeated="{gap}"><table:table-cell/></table:table-row>'
        f'<table:table-row><table:table-cell table:number-columns-repeated="{column}"/>'
        f"{ods_cell(1 if one['stray'] else '')}</table:table-row>"
    )
    name = one["name"].replace("&", "&amp;")
    style = "hidden" if one["is_hidden"] else "shown"
    return f'<table:table table:name="{name}" table:style-name="{style}">{"".join(parts)}</table:table>'


def write_ods(path, sheets):
    styles = "".join(
        f'<style:style style:name="{name}" style:family="table">'
        f'<style:table-properties table:display="{display}"/></style:style>'
        for name, display in (("shown", "true"), ("hidden", "false"))
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            '<office:document-content xmlns:office="o" xmlns:table="t" xmlns:style="s">'
            f"<office:automatic-styles>{styles}</office:automatic-styles><office:body><office:spreadsheet>"
            f"{''.join(map(ods_table, sheets))}</office:spreadsheet></office:body></office:document-content>",
        )


@pytest.fixture(params=[write_xlsx, write_xls, write_ods])
def read(request, tmp_path):
    def read(*sheets, **options):
        request.param(tmp_path / "book", sheets)
        return read_table(tmp_path / "book", ReadOptions(**options))

    return read


def test_a_hidden_sheet_is_passed_over_unless_it_is_asked_for(read):
    sheets = [sheet("Draft", OTHER, is_hidden=True), sheet("R&D", ROWS), sheet("More", OTHER)]
    reading = read(*sheets)
    assert (reading.found.sheet, reading.sheets.tables) == ("R&D", ("R&D", "More"))
    assert_inertias(by_spec(reading.table), COUNTS)
    assert read(*sheets, sheet="Draft").table.row_labels == ["u", "v"]


def test_hidden_lines_are_asked_about(read):
    project = by_spec(read(sheet("A", ROWS, hidden_rows=[2], hidden_columns=[3])).table)
    assert_inertias(project, COUNTS)
    assert "the row “b” and the column “z” are hidden" in questions_of(project)[0].text
    assert_inertias(answered(project, "Leave out"), COUNTS[[0, 2, 3], :2])
    assert questions_of(answered(project, "Leave out")) == []


def test_hidden_lines_are_found_within_a_range(read):
    rows = [[], *(["", *row] for row in ROWS)]
    project = by_spec(
        read(sheet("A", rows, hidden_rows=[0, 3], hidden_columns=[0]), cell_range="B2:E6").table
    )
    assert "though the row “b” is hidden" in questions_of(project)[0].text


def test_a_question_and_its_answer_outlast_saving_transposing_and_reading_again(read, tmp_path):
    project = by_spec(read(sheet("A", ROWS, hidden_rows=[2])).table)
    assert "the column “b” is hidden" in questions_of(project.transposed(project.table))[0].text
    fresh = read(sheet("A", [ROWS[0], *ROWS[:0:-1]], hidden_rows=[3])).table
    for state, count in ((project, 1), (answered(project, "It is data"), 0)):
        save_project(state, tmp_path / "a.cadesk")
        opened = load_project(tmp_path / "a.cadesk")
        again = opened.with_table(reloaded(opened.table, fresh))
        assert [question.text.count("“b”") for question in questions_of(again)] == [1] * count


def test_a_merged_category_holds_for_each_row(read):
    rows = [["site", "soil", "n"], ["a", "clay", 1], ["b", "", 2], ["c", "sand", 3], ["d", "", 4]]
    table = read(sheet("A", rows, merged=[(1, 2, 1)])).table
    assert [row[1] for row in cells(table)] == ["soil", "clay", "clay", "sand", ""]


def test_a_merged_number_is_repeated_only_on_request(read):
    rows = [list(row) for row in ROWS]
    rows[2][1] = ""
    project = by_spec(read(sheet("A", rows, merged=[(1, 2, 1)])).table, empty_cells="zero")
    assert "merged cells under “x”" in questions_of(project)[0].text
    assert answered(project, "Repeat it").table.columns[1].numbers.tolist() == [31, 31, 7, 26]
    assert answered(project, "Read it once").table.columns[1].texts() == ["31", "", "7", "26"]


@pytest.mark.parametrize("write", [write_xlsx, write_ods])
@pytest.mark.parametrize(
    ("stray", "cell"), [((1_000_000, 16_000), "WQK1000001"), ((999_999, 30), "AE1000000")]
)
def test_a_far_off_cell_spoils_only_its_own_sheet(write, stray, cell, tmp_path):
    path = tmp_path / "book"
    write(path, [sheet("Vast", OTHER, stray=stray), sheet("Counts", ROWS)])
    reading = read_table(path)
    assert (reading.found.sheet, reading.is_doubtful) == ("Counts", True)
    assert "too large to read: “Vast”" in reading.table.notes[1]
    with pytest.raises(InputError, match=f"“Vast” reaches to the cell {cell}, past the limit"):
        read_table(path, ReadOptions(sheet="Vast"))
    write(path, [sheet("Counts", ROWS), sheet("Vast", OTHER, stray=stray)])
    assert_inertias(by_spec(read_table(path).table), COUNTS)


def test_a_zip_file_that_is_no_workbook_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as archive:
        archive.writestr("word/document.xml", "<document/>")
    with pytest.raises(InputError, match="a Word document"):
        read_table(tmp_path / "a.xlsx")
