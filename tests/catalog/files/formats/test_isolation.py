"""What a file that anyone may send can cost."""

import sys
from dataclasses import replace

import pytest

from catalog.files import limits
from catalog.files.formats.grids import read_grids
from catalog.files.formats.isolation import begin_step, isolated
from selector.errors import TooLargeError
from tests.catalog.files.formats.bombs import BOMBS
from tests.catalog.files.samples import workbook

needs_a_cap = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux caps the memory")
ENDLESS = range(10**15)


def test_endless_work_is_stopped():
    with pytest.raises(TooLargeError, match="more than 2 seconds"):
        isolated(replace(limits.SMALL, seconds=2), sum, ENDLESS)


def test_an_endless_step_is_named():
    step = f"from {begin_step.__module__} import begin_step; begin_step('Page 7', 0.1)"
    with pytest.raises(TooLargeError, match="Page 7 takes too long"):
        isolated(limits.SMALL, exec, f"{step}; sum({ENDLESS})")


@needs_a_cap
def test_memory_is_capped():
    with pytest.raises(TooLargeError, match="220 MB of memory"):
        isolated(limits.SMALL, bytearray, 250 * limits.MEGABYTE)


@needs_a_cap
@pytest.mark.parametrize("name", BOMBS)
def test_a_small_file_that_asks_for_much_is_refused(name):
    with pytest.raises(TooLargeError):
        read_grids(BOMBS[name](1), budget=limits.SMALL)


def test_too_many_styles_are_refused_with_a_token_too():
    with pytest.raises(TooLargeError, match="styles"):
        read_grids(BOMBS["XLSX styles"](1))


def test_a_strict_budget_gives_the_same_cells():
    rows = [["name", "speed"], ["A", 1.5]]
    assert read_grids(workbook(rows), budget=limits.SMALL)[0].cells.tolist() == rows
