"""A model's rated curves over speed."""

from collections.abc import Iterator

from api.web.plots.drawing import Axis, Figure, Line, Point, draw
from catalog.records import RoleRecord
from selector.products.ratings import CURVES


def curve_plots(values: RoleRecord) -> Iterator[Figure]:
    """Only between the catalog's points. A single point is no curve."""
    for name, rating in CURVES.items():
        if isinstance(points := values.get(name), list) and len(points) > 1:
            speeds, heights = zip(*points, strict=True)
            yield draw(
                f"{rating.label} against speed",
                Axis("Speed", "rpm", from_zero=True),
                Axis(rating.label, rating.key, from_zero=True),
                [Line("", speeds, heights)],
                [Point("In the catalog", *point) for point in points],
            )
