"""Write the field series in VTK's XML formats.

Importing VTK takes a second and it would compress the mesh again for every frame, so the few lines
of the format are written here.
"""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...models.readings.frames import Fields, Scene
from .stress import mises

_HEXAHEDRON = 12
_TYPE_NAMES = {"float32": "Float32", "int32": "Int32", "uint8": "UInt8"}
_FAST, _THOROUGH = 1, 6  # zlib levels


@dataclass(frozen=True)
class _Array:
    attributes: str
    data: bytes


def _pack(name: str, values: NDArray[Any], level: int = _FAST) -> _Array:
    raw = values.tobytes()
    packed = zlib.compress(raw, level)
    sizes = np.array([1, len(raw), len(raw), len(packed)], "<u8")  # one block
    components = values.shape[1] if values.ndim == 2 else 1
    kind = _TYPE_NAMES[values.dtype.name]
    attributes = f'Name="{name}" type="{kind}" NumberOfComponents="{components}"'
    return _Array(attributes, sizes.tobytes() + packed)


def _pack_rounded(name: str, values: NDArray[np.float64]) -> _Array:
    """Single precision with the last byte rounded away: five digits, a quarter smaller."""
    bits = values.astype("<f4").view("<u4")
    return _pack(name, ((bits + 0x80) & 0xFFFFFF00).view("<f4"))


class FrameEncoder:
    """Makes the .vtu file of each frame: the undeformed mesh with that frame's fields."""

    def __init__(self, scene: Scene) -> None:
        cells = len(scene.hexahedra)
        self._piece = f'<Piece NumberOfPoints="{len(scene.points)}" NumberOfCells="{cells}">'
        self._points = [_pack("points", scene.points.astype("<f4"), _THOROUGH)]
        self._cells = [
            _pack("connectivity", scene.hexahedra.astype("<i4").ravel(), _THOROUGH),
            _pack("offsets", 8 * np.arange(1, cells + 1, dtype="<i4"), _THOROUGH),
            _pack("types", np.full(cells, _HEXAHEDRON, "u1")),
        ]
        self._part = _pack("part", scene.part.astype("<i4"))

    def encode(self, fields: Fields) -> bytes:
        sections = {
            "Points": self._points,
            "Cells": self._cells,
            "PointData": [
                _pack_rounded("displacement_mm", fields.displacement),
                _pack_rounded("contact_pressure_MPa", fields.contact_pressure),
                _pack_rounded("friction_stress_MPa", fields.friction_stress),
            ],
            "CellData": [
                _pack_rounded("mises_MPa", mises(fields.stress)),
                _pack_rounded("stress_MPa", fields.stress),
                _pack_rounded("peeq", fields.peeq),
                _pack_rounded("initiation", fields.initiation),
                _pack("alive", fields.alive.astype("u1")),
                self._part,
            ],
        }
        lines = [
            '<?xml version="1.0"?>',
            '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian"'
            ' header_type="UInt64" compressor="vtkZLibDataCompressor">',
            f"<UnstructuredGrid>{self._piece}",
        ]
        data = bytearray()
        for section, arrays in sections.items():
            lines.append(f"<{section}>")
            for array in arrays:
                lines.append(
                    f'<DataArray {array.attributes} format="appended" offset="{len(data)}"/>'
                )
                data += array.data
            lines.append(f"</{section}>")
        lines += ["</Piece></UnstructuredGrid>", '<AppendedData encoding="raw">', "_"]
        return "\n".join(lines).encode() + data + b"\n</AppendedData>\n</VTKFile>\n"


def collection(files: Sequence[str]) -> str:
    """The .pvd index of a series. Its time is the increment's number, which always rises."""
    entries = "".join(
        f'<DataSet timestep="{index}" file="{file}"/>\n' for index, file in enumerate(files)
    )
    return (
        '<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n'
        f"<Collection>\n{entries}</Collection>\n</VTKFile>\n"
    )
