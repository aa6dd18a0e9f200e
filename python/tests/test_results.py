import base64
import io
import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
import shapely
from matplotlib.figure import Figure
from matplotlib.image import imread

import mwtcg


def test_the_arrays_are_those_of_the_result_file(points):
    result = mwtcg.solve(points, output=["result.json", "result.npz"])
    file = json.loads(Path("result.json").read_text())
    for copy in [result, mwtcg.Result.load("result.npz"), pickle.loads(pickle.dumps(result))]:
        assert {key: getattr(copy, key) for key in file["summary"]} == file["summary"]
        for name in ["points", "triangles", "edges"]:
            assert getattr(copy, name).tolist() == file[name]
        assert copy.segments.shape == (0, 2)
    np.testing.assert_array_equal(result.points, points)


def test_a_whole_weight_is_a_float():
    result = mwtcg.solve([(0, 0), (4, 0), (0, 3)])
    assert repr(result) == "<mwtcg.Result: optimal, weight 12.0, 3 points, 1 triangles>"


def test_load_refuses_other_files():
    np.savez("other.npz", points=[[0, 0]])
    np.savez("newer.npz", format=2, summary="{}")
    with pytest.raises(ValueError, match="not a result"):
        mwtcg.Result.load("other.npz")
    with pytest.raises(ValueError, match="the format is 2"):
        mwtcg.Result.load("newer.npz")


def test_matplotlib_and_meshio_take_the_triangles(points):
    terrain = np.column_stack([points, points.sum(axis=1)])
    with pytest.warns(mwtcg.Note, match="a z"):
        result = mwtcg.solve(terrain)
    lines, _ = Figure().subplots().triplot(result.points[:, 0], result.points[:, 1], result.triangles)
    assert np.nansum(np.hypot(*np.diff(lines.get_xydata(), axis=0).T)) == pytest.approx(result.weight)
    meshio.Mesh(result.points, [("triangle", result.triangles)]).write("mesh.vtu")
    mesh = meshio.read("mesh.vtu")
    np.testing.assert_array_equal(mesh.points, terrain)
    np.testing.assert_array_equal(mesh.cells_dict["triangle"], result.triangles)


def test_shapely_takes_the_result(points):
    result = mwtcg.solve(points)
    triangles = shapely.geometry.shape(result)
    assert len(triangles.geoms) == result.num_triangles
    assert triangles.area == pytest.approx(shapely.MultiPoint(points).convex_hull.area)


@pytest.mark.parametrize(
    ("given", "text"),
    [([(1, 2), (1, 2)], "POINT (1 2)"), ([(0, 0), (0, 1), (0, 2)], "LINESTRING (0 0, 0 1), LINESTRING (0 1, 0 2)")],
)
def test_without_triangles(given, text):
    result = mwtcg.solve(given, quiet=True)
    assert result.triangles.shape == (0, 3)
    assert shapely.geometry.shape(result).wkt == f"GEOMETRYCOLLECTION ({text})"
    assert "nan" not in result._repr_svg_()


def test_the_picture_is_upright_and_to_scale():
    result = mwtcg.solve([(1e9, 0), (1e9 + 4, 0), (1e9, 3)])
    path = ElementTree.fromstring(result._repr_svg_()).find("{*}path").get("d")
    lines = {frozenset(line.split("L")) for line in path.split("M")[1:]}
    corners = frozenset(["10.0 430.0", "570.0 430.0", "10.0 10.0"])
    assert lines == {corners - {corner} for corner in corners}


def test_a_large_picture_is_a_small_image():
    points = np.random.default_rng(1).random((30_000, 2))
    picture = mwtcg.solve(points[points.sum(axis=1) < 1])._repr_svg_()
    assert len(picture) < 300_000
    data = ElementTree.fromstring(picture).find("{*}image").get("href").partition(",")[2]
    opacity = imread(io.BytesIO(base64.b64decode(data)))[:, :, 3]
    assert opacity[-200:, :200].mean() > 0.1
    assert opacity[:200, -200:].max() == 0


def test_integrality(gen, command):
    wheel = gen("wheel", 14)
    np.savetxt("wheel.txt", wheel)
    verdict = mwtcg.integrality(wheel)
    assert verdict.summary | {"file": "wheel.txt"} == command("integrality", "wheel.txt")
    assert verdict.integral is False
    assert verdict.lp_value < verdict.weight == pytest.approx(mwtcg.solve(wheel).weight)
    assert 0 < verdict.fractional_triangles[0].value < 1
    rim = mwtcg.integrality(wheel[:-1])
    assert (rim.integral, rim.fractional_edges) == (True, [])


def test_a_file_of_format_1_is_loaded():
    # Commit 96ccc1b wrote it, for a box with a hole and a breakline. Never regenerate it.
    result = mwtcg.Result.load(Path(__file__).parent / "data" / "result-v1.npz")
    lengths = np.linalg.norm(np.diff(result.points[result.edges], axis=1), axis=2)
    assert (result.status, len(result.triangles), len(result.segments)) == ("optimal", 11, 8)
    assert lengths.sum() == pytest.approx(result.weight)
