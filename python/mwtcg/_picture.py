"""Draws a result for a notebook. It is done here and on demand, so that a solve pays nothing for it."""

import base64
import struct
import zlib

import numpy as np
from numpy.typing import NDArray

_SIDE, _MARGIN, _CAPTION, _LEAST_WIDTH = 560, 10, 22, 340  # pixels
_MOST_DOTS, _MOST_LINES = 1_000, 30_000  # more lines than that become an image, to keep the notebook small
_MOST_SAMPLES = 4_000_000
_INK, _REQUIRED = "#1d3557", "#d62839"


def svg(points: NDArray[np.float64], edges: NDArray[np.int32], segments: NDArray[np.int32], caption: str) -> str:
    at = _fit(points[:, :2])
    width, height = (np.ceil(at.max(axis=0)).astype(int) + _MARGIN).tolist()
    stroke = float(np.clip(30 / np.sqrt(len(at)), 0.3, 1.2))
    shapes = [
        _lines(at[pairs], colour, thickness) if len(pairs) <= _MOST_LINES else _image(at[pairs], colour, width, height)
        for pairs, colour, thickness in [(edges, _INK, stroke), (segments, _REQUIRED, 0.6 + stroke)]
        if len(pairs)
    ]
    if len(at) <= _MOST_DOTS:
        shapes.append(_lines(np.stack([at, at], axis=1), _INK, 3.5 * stroke))
    width, height = max(width, _LEAST_WIDTH), height + _CAPTION
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">'
        f'<rect width="{width}" height="{height}" fill="white"/>{"".join(shapes)}'
        f'<text x="{_MARGIN}" y="{height - _MARGIN}" font-family="sans-serif" font-size="12">{caption}</text></svg>'
    )


def _fit(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Returns the points in pixels, to scale, with y downwards."""
    at = points * (1, -1)
    at -= at.min(axis=0)
    return at / (float(at.max()) or 1) * _SIDE + _MARGIN


def _lines(ends: NDArray[np.float64], colour: str, width: float) -> str:
    path = "".join("M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*line) for line in ends.reshape(-1, 4).tolist())
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.2f}" stroke-linecap="round"/>'


def _image(ends: NDArray[np.float64], colour: str, width: int, height: int) -> str:
    """Shades each pixel by the length of line in it, which is measured at samples along the lines."""
    start, step = ends[:, 0], ends[:, 1] - ends[:, 0]
    length = np.hypot(step[:, 0], step[:, 1])
    counts = 1 + (length * min(2, _MOST_SAMPLES / (1 + length.sum()))).astype(np.intp)
    line = np.repeat(np.arange(len(ends)), counts)
    along = (np.arange(len(line)) - (np.cumsum(counts) - counts)[line] + 0.5) / counts[line]
    x, y = (start[line] + step[line] * along[:, np.newaxis]).astype(np.intp).T
    ink = np.bincount(y * width + x, (length / counts)[line], width * height).reshape(height, width)
    usual = np.median(ink[ink > 0]) if ink.any() else 1
    opacity = np.round(15 * (1 - np.exp(-0.7 * ink / usual))).astype(np.uint8)
    data = base64.b64encode(_png(opacity, colour)).decode()
    return f'<image width="{width}" height="{height}" href="data:image/png;base64,{data}"/>'


def _png(opacity: NDArray[np.uint8], colour: str) -> bytes:
    """Encodes one colour at opacities from 0 to 15."""
    height, width = opacity.shape
    chunks = [
        b"IHDR" + struct.pack(">2I5B", width, height, 8, 3, 0, 0, 0),  # a byte for each pixel, into a palette
        b"PLTE" + bytes.fromhex(colour[1:]) * 16,
        b"tRNS" + bytes(range(0, 256, 17)),
        b"IDAT" + zlib.compress(np.pad(opacity, [(0, 0), (1, 0)]).tobytes()),  # each row starts with its filter
        b"IEND",
    ]
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
