from datetime import timedelta
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
import shapely

import mwtcg

KITE = [(0, 0), (4, -3), (12, 0), (4, 3)]
WEIGHT = 16 + 2 * 73**0.5


def test_an_array_gives_what_the_command_gives(points, command):
    np.savetxt("points.txt", points)
    assert mwtcg.solve(points).summary == command("solve", "points.txt")


@pytest.mark.parametrize(
    "given",
    [
        KITE,
        iter(KITE),
        [(Decimal(x), Decimal(y)) for x, y in KITE],
        np.array(KITE, np.float16),
        np.array(KITE, ">i2"),
        np.asfortranarray(KITE, float),
        np.repeat(KITE, 2, axis=1)[:, ::2],
        np.ma.array(KITE),
        np.array(KITE, [("x", "f4"), ("y", "i8")]),
        shapely.MultiPoint(KITE),
        shapely.points(KITE),
        list(shapely.points(KITE)),
        {"type": "MultiPoint", "coordinates": np.array(KITE)},
        {
            "type": "FeatureCollection",
            "features": [
                {"type": "Feature", "properties": {"x": np.nan, "at": object()}, "geometry": shapely.Point(p)}
                for p in KITE
            ],
        },
    ],
)
def test_each_way_to_hold_points(given):
    result = mwtcg.solve(given)
    assert result.weight == pytest.approx(WEIGHT)
    np.testing.assert_array_equal(result.points, KITE)


@pytest.mark.parametrize("path", ["kite.txt", Path("-a käse, b.txt"), b"kite.txt"])
def test_paths(path):
    with open(path, "w") as file:  # noqa: PTH123
        np.savetxt(file, KITE)
    assert mwtcg.solve(path).weight == pytest.approx(WEIGHT)


@pytest.mark.parametrize("call", [mwtcg.solve, mwtcg.integrality])
@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([*KITE, (np.nan, 1)], r"^points: point 4 is \(NaN, 1\), which is not finite$"),
        ([*KITE, (1, np.inf)], "point 4 .* not finite"),
        (np.ma.masked_equal(KITE, 12), "point 2 .* not finite"),
        ({"type": "MultiPoint", "coordinates": [*KITE, (np.nan, 1)]}, "^points: .*NaN"),
        (np.zeros(6), r"shape .* found \(6,\)$"),
        (np.zeros((5, 4)), r"shape .* found \(5, 4\)$"),
        (np.zeros((2, 9)), "transpose"),
        (np.zeros((4, 2, 2)), r"found \(4, 2, 2\)"),
        (np.zeros((0, 2)), "no points"),
        ([], "shape"),
        (None, "shape"),
        ([(0, 0), (1,)], "shape"),
        ([("a", "b")], "real numbers"),
        (np.ones((3, 2), complex), "complex"),
        ({"x": [1], "y": [2]}, "GeoJSON mapping"),
        ("absent.txt", "^absent.txt: no such file$"),
    ],
)
def test_bad_points_raise_with_the_cause(call, given, cause):
    with pytest.raises(ValueError, match=cause):
        call(given)


def test_flags_are_keywords():
    heaviest = mwtcg.solve(KITE, maximize=True, lp="builtin", workers=np.int64(1), memory=2**30, work_dir=None)
    assert (heaviest.weight, heaviest.stats.engine) == (pytest.approx(WEIGHT + 6), "builtin")
    assert not mwtcg.solve(KITE, maximize=False, time_limit=timedelta(minutes=5)).maximize
    segment = mwtcg.solve(KITE, formulation="segment", cuts=["clique", "odd-hole"], local_maximality=False, exact=False)
    assert segment.stats.formulation == "segment"
    np.testing.assert_array_equal(mwtcg.solve(np.pad(KITE, [(0, 0), (2, 1)]), columns=[3, 4]).points, KITE)


def test_outputs_are_repeated():
    mwtcg.solve(KITE, output=["a,b.obj", Path("c.svg")], view=(-1, -4.5, 13, 4))
    assert Path("a,b.obj").read_text().startswith("v 0 0 0\n")
    assert "<svg" in Path("c.svg").read_text()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ({"exat": False}, "^unknown flag: --exat$"),
        ({"time_limit": -1}, "above zero"),
        ({"class_": "ground"}, "--class"),
        ({"exact": True, "formulation": "segment"}, "needs --formulation triangle"),
        ({"json": False}, "only for the command line"),
    ],
)
def test_bad_flags(flags, cause):
    with pytest.raises(ValueError, match=cause):
        mwtcg.solve(KITE, **flags)


def test_notes_are_warnings_at_the_call():
    with pytest.warns(mwtcg.Note, match="^merged 1 repeated point") as caught:
        assert mwtcg.solve([*KITE, KITE[0]]).num_distinct == 4
    assert [warning.filename for warning in caught] == [__file__]
    mwtcg.solve([*KITE, KITE[0]], quiet=True)  # a warning would be an error here


def test_only_a_file_or_a_crs_suggests_degrees():
    class Frame:
        __geo_interface__ = shapely.MultiPoint(KITE).__geo_interface__

        class crs:
            is_geographic = True

    Path("kite.geojson").write_text(shapely.to_geojson(shapely.MultiPoint(KITE)))
    for given in ["kite.geojson", Frame()]:
        with pytest.warns(mwtcg.Note, match="longitude and latitude"):
            mwtcg.solve(given)
