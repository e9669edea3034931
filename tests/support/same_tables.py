"""Compares two tables of arrays, entry by entry."""

from numpy.testing import assert_array_equal

from selector.products.ratings import ROLES


def assert_same_tables(table, expected):
    for role in ROLES:
        units, wanted = table.units(role), expected.units(role)
        assert units.count == wanted.count
        assert units.columns.keys() == wanted.columns.keys()
        for name, column in wanted.columns.items():
            assert_array_equal(units.columns[name], column, name, strict=True)
        for name, curves in wanted.curves.items():
            for part, array in vars(curves).items():
                if part != "_stretches":
                    assert_array_equal(getattr(units.curves[name], part), array, f"{name} {part}")
            assert_array_equal(units.curves[name].at(100.0), curves.at(100.0))
        for text in ("maker", "series", "model", "family"):
            assert units.rows_by_name(text) == wanted.rows_by_name(text)
    for roles, pool in expected.pools.items():
        for role, view in pool.views.items():
            assert_array_equal(table.pools[roles].views[role]["id"], view["id"])
        for order in ("name_order", "by_size", "size_order"):
            assert_array_equal(getattr(table.pools[roles], order), getattr(pool, order))
