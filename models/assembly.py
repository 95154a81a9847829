"""Collects the bodies, supports and contacts of a solver model."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from ..cases.frames import LocalFrame
from ..cases.parts import Ply
from ..kernels.jit import Bools, Floats, Ints
from ..materials import Material
from ..meshing.solid import Solid
from ..solver.hexahedron.reference import mean_gradients
from ..solver.model import Clamp, ContactPair, Cylinder, Model, ReferencePoint, Tie
from .meshed import to_local
from .parts import regularisation
from .readings.frames import Scene

_SMALL_ELEMENT = 0.24  # thicknesses: six such layers bend within 3 % by their centres alone


class Assembly:
    """What is added within ``in_frame`` has that frame's coordinates, until the block ends."""

    def __init__(self, mirror_axes: tuple[int, ...]) -> None:
        self.mirror_axes = self.local_mirrors = mirror_axes
        self.points: Floats = np.empty((0, 3))
        self.fixed: Bools = np.empty((0, 3), bool)
        self.motion: Floats = np.empty((0, 3))
        self.elements: Ints = np.empty((0, 8), np.int64)
        self.contacts: list[ContactPair] = []
        self.ties: list[Tie] = []
        self.references: list[ReferencePoint] = []
        self.clamps: list[Clamp] = []
        self.loose: list[Ints] = []
        self.carried: list[tuple[Ints, Ints]] = []
        self._materials: list[Material] = []
        self._material_index: list[Ints] = []
        self._resolution: list[Floats] = []
        self._bends: list[Bools] = []
        self._parts: list[tuple[str, int]] = []

    @property
    def part_count(self) -> int:
        return len(self._parts)

    @property
    def bolt_count(self) -> int:
        return sum(name.startswith("bolt ") for name, _ in self._parts)

    @contextmanager
    def in_frame(self, frame: LocalFrame) -> Iterator[None]:
        """Moves the block's points, motions, supports, ties and cylinders out of the frame."""
        nodes, ties, pairs = slice(len(self.points), None), len(self.ties), len(self.contacts)
        elements = slice(len(self.elements), None)
        planes = (frame.axis_across(axis) for axis in self.mirror_axes)
        # A plane across a group's x is no mirror of its own, even where its plate ends on it.
        self.local_mirrors = tuple(axis for axis in planes if axis in (1, 2))
        yield
        self.local_mirrors = self.mirror_axes
        self.points[nodes] = self.points[nodes] @ frame.axes + frame.origin
        self.motion[nodes] = self.motion[nodes] @ frame.axes
        self.ties[ties:] = [replace(t, axis=frame.direction(t.direction)) for t in self.ties[ties:]]
        x, y, _ = to_local(frame, np.array(frame.origin))
        for number, pair in enumerate(self.contacts[pairs:], pairs):
            if pair.pin:
                turned = replace(pair.pin, axis=frame.direction(pair.pin.axis))
                self.contacts[number] = pair = replace(pair, pin=turned)
            if isinstance(pin := pair.master, Cylinder):
                pin = Cylinder(pin.x + float(x), pin.y + float(y), pin.radius, frame.axes)
                self.contacts[number] = replace(pair, master=pin)
            elif frame.is_reflected:  # a mirror image turns each face and element inside out
                self.contacts[number] = replace(
                    pair, slave=pair.slave[:, ::-1], master=pin[:, ::-1]
                )
        if frame.is_reflected:
            self.elements[elements] = self.elements[elements][:, [0, 3, 2, 1, 4, 7, 6, 5]]
        held, self.fixed[nodes] = self.fixed[nodes].copy(), False
        for own, direction in zip(held.T, frame.axes, strict=True):
            numbers = nodes.start + np.flatnonzero(own)
            if np.count_nonzero(direction) == 1:
                self.fixed[numbers, np.flatnonzero(direction)[0]] = True
            else:  # the solver prescribes displacements along its own axes only
                self.ties += [Tie((node,), (1.0,), direction) for node in numbers.tolist()]

    def add(
        self, name: str, solid: Solid, materials: list[Material], choice: Ints | None = None
    ) -> int:
        """Add a body of materials[choice], held on the mirror planes. Returns its first node."""
        first = len(self.points)
        fixed = np.zeros(solid.points.shape, bool)
        for axis in self.local_mirrors:
            fixed[:, axis] = solid.at(axis, 0.0)
        self.points = np.r_[self.points, solid.points]
        self.fixed = np.r_[self.fixed, fixed]
        self.motion = np.r_[self.motion, np.zeros_like(solid.points)]
        self.elements = np.r_[self.elements, solid.elements + first]
        self._materials += [m for m in dict.fromkeys(materials) if m not in self._materials]
        indices = np.array([self._materials.index(m) for m in materials])
        chosen = np.zeros(len(solid.elements), int) if choice is None else choice
        self._material_index.append(indices[chosen])
        self._resolution.append(np.ones(len(solid.elements)))
        self._bends.append(np.ones(len(solid.elements), bool))
        self._parts.append((name, len(solid.elements)))
        return first

    def add_ply(self, name: str, ply: Ply, solid: Solid) -> int:
        """Add a ply as a body. A cover that only clamps is elastic."""
        material = replace(ply.steel.solid, damage=ply.steel.damage)
        elastic = replace(material, flow=None, damage=None)
        if ply.elastic_length:
            x = solid.points[solid.elements, 0].mean(axis=1)
            choice = (x > ply.held_end - ply.elastic_length).astype(int)
            first = self.add(name, solid, [material, elastic], choice)
        else:
            first = self.add(name, solid, [elastic if ply.role == "clamps" else material])
        sizes = np.cbrt(mean_gradients(solid.points[solid.elements])[0])
        self._resolution[-1] = regularisation(sizes, ply.steel.damage.element_size, ply.thickness)
        self._bends[-1] = solid.longest_edges() > _SMALL_ELEMENT * ply.thickness
        return first

    def add_contact(self, pair: ContactPair) -> int:
        self.contacts.append(pair)
        return len(self.contacts) - 1

    def couple(self, point: ReferencePoint, planes: tuple[int, ...] | None = None) -> None:
        """Add a reference point, which keeps the freedoms that its mirror ``planes`` allow."""
        free, planes = list(point.free), self.mirror_axes if planes is None else planes
        normals = (np.abs(point.axes)[:, plane].argmax() for plane in planes)
        for axis in map(int, normals):
            for freedom in {axis, 3, 4, 5} - {3 + axis}:
                free[freedom] = False
        self.fixed[point.nodes] = False
        self.references.append(replace(point, free=tuple(free)))

    def model(self, driven: Ints, length: float) -> Model:
        return Model(
            self.points,
            self.elements,
            tuple(self._materials),
            np.concatenate(self._material_index),
            self.fixed,
            self.motion,
            driven,
            length,
            tuple(self.contacts),
            tuple(self.ties),
            tuple(self.clamps),
            self.mirror_axes,
            tuple(self.loose),
            np.concatenate(self._resolution),
            tuple(self.references),
            carried=tuple(self.carried),
            bends=np.concatenate(self._bends),
        )

    def scene(self, rigid_bolts: tuple[tuple[float, float, float], ...] = ()) -> Scene:
        names, counts = zip(*self._parts, strict=True)
        part = np.repeat(np.arange(len(names)), counts)
        return Scene(self.points, self.elements, part, names, self.mirror_axes, rigid_bolts)
