"""Which lines under a header are records, and which are footnotes, totals or the next header."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np

from catalog.files.cells import Cells, Grid, Indices, cell_text, column_letter, shown
from catalog.files.findings import Findings
from catalog.files.tables.headers import name_key
from catalog.files.tables.layout import Block, HeaderBand, Vocabulary, starts_with_number
from selector.errors import Fault, quoted
from selector.quantities.units import is_unit

_FOOTNOTE_START = re.compile(
    r"\s*(?:[*＊†‡#]+\d{0,2}(?:[\s).:]|$)|※|\(?\d{1,2}\)|[¹²³⁴⁵⁶⁷⁸⁹①-⑳]|注"
    r"|(?:notes?|source|hinweis|anmerkung|quelle)\b)",
    re.IGNORECASE,
)
_FIGURE = re.compile(r"[-+−]?[.,]?\d[\d.,' ]*+(?:[eE][-+]?\d+)?\s*+(.*)")
_NAME = re.compile(r"[^\s\d]*+\d\S*")
_TOTALS = {"total", "totals", "subtotal", "sum", "summe", "gesamt", "合計", "小計"}
_WORDS_IN_A_SENTENCE = 4
_BATCH_LINES = 2000
_CELLS_THAT_SHOW_A_HEADER = 8


@dataclass(frozen=True)
class Body:
    """The lines of a block that follow a header. `names` are those of its columns."""

    grid: Grid
    block: Block
    band: HeaderBand
    names: list[str | None]
    vocabulary: Vocabulary

    def split(self, findings: Findings) -> tuple[Indices, list[int], int | None]:
        """The lines that are records, those skipped, and the next header's if there is one."""
        lines = np.arange(self.band.end, len(self.block.cells))
        if self.grid.keyed:
            return lines, [], None
        wordy, repeats, following = self._up_to_next_header(lines)
        lines = np.setdiff1d(lines[lines < (following or len(self.block.cells))], repeats, True)
        wordy = np.setdiff1d(wordy, repeats)
        skipped = [
            line
            for line in np.union1d(wordy, self._short(lines)).tolist()
            if self._is_footnote(line)
        ]
        skipped += [line for line in lines[-3:].tolist() if self._is_total(line)]
        warn_of_skipped(self.grid, self.block, skipped, findings)
        records = np.setdiff1d(lines, np.array(skipped, np.intp), assume_unique=True)
        self._check_widths(records, findings)
        return records, skipped, following

    def _up_to_next_header(self, lines: Indices) -> tuple[Indices, Indices, int | None]:
        """The lines without numbers, those that repeat the header, and where another starts."""
        header = self.block.cells[self.band.start : self.band.end].tolist()
        wordy: list[int] = []
        repeats: set[int] = set()
        following = None
        for line in self._without_numbers(lines):
            if self.block.cells[line : line + len(header)].tolist() == header:
                repeats.update(range(line, line + len(header)))
            elif line not in repeats and self._is_header(line):
                following = line
                break
            wordy.append(line)
        return np.array(wordy, np.intp), np.array(list(repeats), np.intp), following

    def _without_numbers(self, lines: Indices) -> Iterator[int]:
        """In batches, so that a file of many tables is not searched to its end for each."""
        numeric = [
            index
            for index, name in enumerate(self.names)
            if name and name not in self.vocabulary.texts
        ]
        for start in range(0, len(lines), _BATCH_LINES):
            batch = lines[start : start + _BATCH_LINES]
            for index in numeric:
                cells = self.block.cells[batch, index].tolist()
                batch = batch[np.array([not starts_with_number(cell) for cell in cells], bool)]
            yield from batch.tolist()

    def _filled(self, line: int) -> dict[int, str]:
        cells = self.block.cells[line].tolist()
        return {index: cell_text(cell) for index, cell in enumerate(cells) if cell != ""}

    def _is_header(self, line: int) -> bool:
        filled = self._filled(line)
        # A file of names and notes has no figures, and looking up every note would be slow.
        keys = (text for at, text in filled.items() if self.names[at] == self.vocabulary.key)
        if self.vocabulary.key and _NAME.fullmatch(next(keys, "").strip()):
            return False
        # The key differs in every record, so looking it up each time would be slow.
        others = (text for at, text in filled.items() if self.names[at] != self.vocabulary.key)
        first = islice(
            others if self.vocabulary.key else filled.values(), _CELLS_THAT_SHOW_A_HEADER
        )
        if not any(map(self.vocabulary.name_of, first)):
            return False
        names = list(filter(None, map(self.vocabulary.name_of, filled.values())))
        return self.vocabulary.is_header(set(names)) and 2 * len(names) > len(filled)

    def _short(self, lines: Indices) -> Indices:
        """Lines of delimited text that end before the last header."""
        widths = self.block.widths
        last = max((index for index, parts in enumerate(self.band.parts) if parts), default=0)
        return lines[:0] if widths is None else lines[widths[lines] <= last]

    def _is_footnote(self, line: int) -> bool:
        filled = self._filled(line)
        index, first = next(iter(filled.items()))
        name = self.names[index]
        is_marked = bool(_FOOTNOTE_START.match(first))
        has_number = any(
            self.names[at] not in (None, *self.vocabulary.texts) and starts_with_number(text)
            for at, text in filled.items()
        )
        if len(filled) == 1:
            # A lone `BX-10` under the key is a record with no figures.
            is_key = name is not None and name == self.vocabulary.key
            is_name = is_key and bool(_NAME.fullmatch(first.strip()))
            is_list = sum(map(bool, self.band.parts)) == 1
            return is_marked or not (has_number or is_name or is_list)
        known = {at: text for at, text in filled.items() if self.names[at]}
        if len(known) > 1 and any(
            self.names[at] not in self.vocabulary.texts and _is_figure(text)
            for at, text in known.items()
        ):
            return False
        # A sentence falls into several cells where its commas are not quoted.
        is_short = len(self._short(np.array([line]))) > 0
        is_sentence = len(first.split()) >= _WORDS_IN_A_SENTENCE and not has_number
        return (is_marked and (is_short or len(filled) == 2)) or (is_short and is_sentence)

    def _is_total(self, line: int) -> bool:
        words = [text for text in self._filled(line).values() if not starts_with_number(text)]
        return len(words) == 1 and name_key(words[0]) in _TOTALS and len(self._filled(line)) > 1

    def _check_widths(self, records: Indices, findings: Findings) -> None:
        """A delimiter too many or too few moves every cell after it into the wrong column."""
        widths = self.block.widths
        if widths is None:
            return
        width = int(widths[self.band.start : self.band.end].max())

        def fault(line: int, mend: str) -> Fault:
            message = f"This row has {widths[line]} cells and the header has {width}. {mend}"
            return line_fault(self.grid, self.block, line, message)

        long = records[widths[records] > width].tolist()
        findings.faults.add_each(
            [line for line in long if self._is_shifted(self.block.cells[line], width)],
            lambda line: fault(
                line,
                f"Put a cell that contains {quoted(self.grid.delimiter)} in quotation marks, "
                "or give every column a header.",
            ),
        )
        findings.warnings.add_each(
            self._short(records).tolist(),
            lambda line: fault(line, "The last were read as empty: check that none has moved."),
        )

    def _is_shifted(self, line: Cells, width: int) -> bool:
        texts: list[str] = line.tolist()
        splits_a_number = any(
            re.fullmatch(r"\d+,\d\S*", f"{left},{right}") for left, right in pairwise(texts)
        )
        return any(texts[width:]) or (self.grid.delimiter == "," and splits_a_number)


def _is_figure(text: str) -> bool:
    """A number, perhaps with a unit, and not words that start with one, such as `50 % duty`."""
    figure = _FIGURE.fullmatch(text.strip())
    return figure is not None and (not figure[1] or is_unit(figure[1]))


def line_fault(grid: Grid, block: Block, line: int, message: str) -> Fault:
    number = int(block.lines_at[line])
    texts = (cell_text(cell).strip() for cell in block.cells[line].tolist())
    value = shown(" | ".join(filter(None, texts)))
    if block.transposed:
        return Fault("file", message, None, column_letter(number), value, grid.sheet)
    return Fault("file", message, number, None, value, grid.sheet)


def warn_of_skipped(grid: Grid, block: Block, lines: list[int], findings: Findings) -> None:
    def warning(line: int) -> Fault:
        first = next(cell for cell in block.cells[line].tolist() if cell != "")
        message = f"Skipped as a heading, footnote or total: {quoted(cell_text(first).strip())}."
        return line_fault(grid, block, line, message)

    findings.warnings.add_each(lines, warning)
