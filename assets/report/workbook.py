"""The report as a workbook: the page's sections, and then the tables behind them."""

import datetime
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from assets.format_version import FORMAT_VERSION
from assets.report.blocks import Block, Grid, Items, Note, Number, Text, walk
from assets.report.columns import column_format
from assets.report.contents import Report
from assets.report.run import Run
from assets.tables import Table

MOST_ROWS = 100_000  # Excel's own limit is 1,048,576, but so many take a minute to write
LONGEST_SHEET_NAME = 31
LEAST_WIDTH, MOST_WIDTH = 11, 60
STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 15, "font_color": "#0f2a43"},
    "heading": {"bold": True, "font_size": 12, "font_color": "#0b62a4"},
    "bold": {"bold": True},
    "header": {"bold": True, "font_color": "#ffffff", "bg_color": "#0f2a43", "text_wrap": True},
    "prose": {"text_wrap": True, "valign": "top"},
}
PROSE_COLUMNS, PROSE_CHARACTERS = 6, 100


class _Sheet:
    """Writes downwards. Text goes through `write_string`, so it never becomes a formula."""

    def __init__(self, book: Any, name: str) -> None:
        self.book, self.sheet = book, book.add_worksheet(name[:LONGEST_SHEET_NAME])
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)
        self.row = 0
        self._widths: dict[int, int] = {}
        self._formats: dict[tuple[str, str, bool], Any] = {}

    def _format(self, style: str, number: str = "General", right: bool = False) -> Any:
        if (style, number, right) not in self._formats:
            look = STYLES[style] | {"num_format": number} | ({"align": "right"} if right else {})
            self._formats[style, number, right] = self.book.add_format(look)
        return self._formats[style, number, right]

    def add(self, cells: Sequence[Any], style: str = "plain", right: Iterable[int] = ()) -> None:
        for column, cell in enumerate(cells):
            value = cell.value if isinstance(cell, Number) else cell
            if pd.isna(value):
                continue
            if isinstance(cell, Number) and math.isfinite(value):
                look = self._format(style, cell.format.excel)
                self.sheet.write_number(self.row, column, value, look)
            elif isinstance(value, bool):
                self.sheet.write_boolean(self.row, column, value)
            else:
                look = self._format(style, right=column in right)
                self.sheet.write_string(self.row, column, str(value), look)
            if len(cells) > 1:
                self._widths[column] = max(self._widths.get(column, 0), len(str(cell)))
        self.row += 1

    def paragraph(self, text: str) -> None:
        look = self._format("prose")
        self.sheet.merge_range(self.row, 0, self.row, PROSE_COLUMNS - 1, "", look)
        self.sheet.write_string(self.row, 0, text, look)
        self.sheet.set_row(self.row, 15 * math.ceil(len(text) / PROSE_CHARACTERS) + 3)
        self.row += 1

    def fit(self, least: int = LEAST_WIDTH) -> None:
        for column in {*self._widths, *range(PROSE_COLUMNS)}:
            width = min(max(self._widths.get(column, 0) + 4, least), MOST_WIDTH)
            self.sheet.set_column(column, column, width)


def _write_blocks(sheet: _Sheet, blocks: Iterable[Block]) -> None:
    shown = ""
    for block, regime in walk(blocks):
        if regime and regime != shown:
            sheet.row += 1
            sheet.add([f"Regime: {regime}"], "title")
        shown = regime
        if isinstance(block, Grid):
            sheet.row += 1
            sheet.add([block.title], "bold")
            sheet.add(block.header, "header", block.numeric)
            for row in block.rows:
                sheet.add(row, "bold" if len(row) == 1 else "plain")
            if block.note:
                sheet.paragraph(block.note)
        elif isinstance(block, Text) and block.style == "heading":
            sheet.row += 1
            sheet.add([block.text], "heading")
        elif isinstance(block, Text):
            sheet.paragraph(block.text)
        elif isinstance(block, Note):
            sheet.paragraph(f"{block.title} {block.text}")
        elif isinstance(block, Items):
            for item in block.items:
                sheet.paragraph(item)
    sheet.fit(least=17)


def _write_table(sheet: _Sheet, run: Run, table: Table) -> None:
    frame = run.tables[table.name]
    formats = [column_format(table, name, frame[name], run.travelers) for name in frame]
    sheet.add(list(frame), "header", [place for place, show in enumerate(formats) if show])
    for values in frame.astype(object).itertuples(index=False):
        pairs = zip(values, formats, strict=True)
        sheet.add([Number(value, show) if show else value for value, show in pairs])
    sheet.sheet.freeze_panes(1, 0)
    sheet.sheet.autofilter(0, 0, len(frame), len(formats) - 1)
    sheet.fit()


def _write_about(sheet: _Sheet, report: Report, tables: Sequence[Table], left: list[str]) -> None:
    sheet.add([f"Fare Alliance results: {report.title}"], "title")
    sheet.paragraph(report.scope)
    sheet.add(["Format version", str(FORMAT_VERSION)])
    rows = [[f"{section.name} summary", section.title] for section in report.sections]
    rows += [["Columns", "The meaning and unit of every column of the sheets below."]]
    rows += [[table.name, table.description] for table in tables]
    elsewhere = Text(
        "Tables with a row per commute, passenger type, route or stop are too long for a workbook, "
        f"such as {', '.join(['passenger_types', 'route_options', *left])}. Each is in this "
        "folder as <table>.parquet."
    )
    _write_blocks(sheet, [*report.notices, elsewhere, Grid("Sheets", ["Sheet", "Holds"], rows)])


def _write_columns(sheet: _Sheet, tables: Sequence[Table]) -> None:
    sheet.add(["Sheet", "Column", "Unit", "Meaning"], "header")
    for table in tables:
        for column in table.columns:
            sheet.add([table.name, column.name, column.unit, column.description])
    sheet.sheet.freeze_panes(1, 0)
    sheet.fit()


def write_workbook(path: Path, report: Report, run: Run, schemas: Mapping[str, Table]) -> None:
    """`schemas` are of the tables to copy, in order; those that are empty or absent are skipped."""
    present = [table for name, table in schemas.items() if run.has(name)]
    tables = [table for table in present if len(run.tables[table.name]) <= MOST_ROWS]
    too_long = [table.name for table in present if table not in tables]
    with path.open("wb") as file, xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        # A fixed date, so that the same results give the same bytes.
        book.set_properties({"title": report.title, "created": datetime.datetime(2000, 1, 1)})
        book.set_custom_property("fare_alliance_format_version", FORMAT_VERSION)
        _write_about(_Sheet(book, "About"), report, tables, too_long)
        for section in report.sections:
            sheet = _Sheet(book, f"{section.name} summary")
            sheet.add([section.title], "title")
            sheet.sheet.freeze_panes(1, 0)
            sheet.sheet.hide_gridlines(2)
            _write_blocks(sheet, section.blocks)
        _write_columns(_Sheet(book, "Columns"), tables)
        for table in tables:
            _write_table(_Sheet(book, table.name), run, table)
