"""Model types M1, M2 and M3 of a bolted joint, after Može (2008)."""

from dataclasses import dataclass, replace

import numpy as np

from ..cases import Case
from ..cases.limits import check_elements
from ..materials import Material
from ..materials.jit import Ints
from ..meshing.bolt import BoltMesh, mesh_bolt
from ..meshing.plate import PlateMesh, estimate_elements, mesh_plate
from ..meshing.solid import Solid
from ..solver.model import Clamp, ContactPair, Cylinder, Tie
from . import parts
from .assumptions import joint_assumptions
from .seating import seat
from .specimen import Assembly, BoltGauge, Specimen

_RIM = 0.9  # hole diameters from the centre: a face this near may roll on to the shank
_SLIDE = 2.0  # hole diameters that a plate may slide under a head
_ELEMENTS_A_BOLT = 1000  # for the size estimate


@dataclass(frozen=True)
class _Sheet:
    """The plate or the cover, once it is in the assembly."""

    mesh: PlateMesh
    first_node: int
    first_element: int

    def near(self, faces: Ints, centre: tuple[float, float], distance: float) -> Ints:
        close = self.mesh.solid.distance_from(*centre)[faces].min(axis=1) < distance
        return np.asarray(faces[close] + self.first_node)


class _Builder:
    def __init__(self, case: Case, symmetry: bool) -> None:
        assert case.bolts and case.covers
        self.case, self.bolts, self.covers = case, case.bolts, case.covers
        self.kind = case.analysis.model
        self.seating, self.centres = seat(case)
        mirrors = parts.mirror_axes(case, self.seating)
        self.mirrors = mirrors if symmetry else tuple(axis for axis in mirrors if axis == 2)
        self.assembly = Assembly(self.mirrors)
        self._bolt_meshes: dict[bool, BoltMesh] = {}

        shape = parts.plate_shape(case, self.seating, self.mirrors)
        density = parts.plate_density(
            case, self.bolts.hole, case.plate.thickness, case.plate.material
        )
        size = estimate_elements(shape, density)
        cover_shape = parts.cover_shape(case, self.seating, self.mirrors)
        if self.kind != "M1":
            size += estimate_elements(cover_shape, parts.cover_density(case))
            size += _ELEMENTS_A_BOLT * self.bolts.count // (1 + (1 in self.mirrors))
        check_elements(size, case.name, case.analysis.fracture)

        material = parts.solid_of(case.plate.material, case)
        self.plate = self._add_sheet("plate", mesh_plate(shape, density), material)
        self.driven = np.flatnonzero(self.plate.mesh.solid.at(0, shape.far_end))
        self._drive_plate()
        self.cover = None
        self.faces: int | None = None
        if self.kind != "M1":
            self.cover = self._add_cover(
                mesh_plate(cover_shape, parts.cover_density(case)), cover_shape.far_end
            )

    def _add_sheet(self, name: str, mesh: PlateMesh, material: Material) -> _Sheet:
        first_element = len(self.assembly.elements)
        return _Sheet(mesh, self.assembly.add(name, mesh.solid, [material]), first_element)

    def _drive_plate(self) -> None:
        assembly = self.assembly
        assembly.motion[:, :2] = self.seating.motion(assembly.points)
        if self.seating.arm is None:
            assembly.fixed[self.driven] = True
        else:  # a pure moment: the face turns, and is free to move in the plate's plane
            assembly.fixed[self.driven, 2] = True
            assembly.keep_plane(self.driven, 0)
            assembly.loose.append(np.arange(len(assembly.points)))

    def _add_cover(self, mesh: PlateMesh, far_end: float) -> _Sheet:
        points = mesh.solid.points.copy()
        points[:, :2] -= self.seating.taken_up * self.seating.motion(points)
        material = parts.solid_of(self.covers.material, self.case)
        if self.kind == "M2":
            material = replace(material, flow=None, damage=None)
        cover = self._add_sheet(
            "cover", replace(mesh, solid=Solid(points, mesh.solid.elements)), material
        )
        held = np.flatnonzero(mesh.solid.at(0, far_end)) + cover.first_node
        self.assembly.fixed[held, : 2 if self.kind == "M2" else 3] = True
        if self.kind == "M2":
            self.assembly.loose.append(cover.first_node + np.arange(len(points)))
        friction = self.case.analysis.friction
        self.faces = self.assembly.touch(
            ContactPair(self.plate.mesh.top, mesh.bottom + cover.first_node, friction)
        )
        return cover

    def _bear(self, sheet: _Sheet, number: int, shank: Ints | Cylinder) -> tuple[int, ...]:
        """Pair a hole's wall, and the faces round it, with the shank."""
        centre, mesh, hole = tuple(self.centres[number]), sheet.mesh, self.bolts.hole
        exposed = None
        if self.case.analysis.fracture:
            distance = mesh.solid.distance_from(*centre)[mesh.solid.elements].min(axis=1)
            exposed = np.flatnonzero(distance < (1 + _SLIDE) * hole) + sheet.first_element
        wall = mesh.walls[divmod(number, self.bolts.across)] + sheet.first_node
        on_mirror = sheet is self.plate and 2 in self.mirrors
        rim = sheet.near(
            mesh.top if on_mirror else np.r_[mesh.top, mesh.bottom], centre, _RIM * hole
        )
        friction = self.case.analysis.shank_friction
        pairs = ContactPair(wall, shank, friction, exposed), ContactPair(rim, shank, friction)
        return tuple(self.assembly.touch(pair) for pair in pairs)

    def _hold_bolt(self, solid: Solid, first: int, half: bool) -> None:
        assembly = self.assembly
        top = np.flatnonzero(solid.at(2, solid.points[:, 2].max())) + first
        if self.kind == "M2":
            assembly.fixed[top, :2] = True
            assembly.keep_plane(top, 2)
            return
        assembly.loose.append(first + np.arange(len(solid.points)))
        if not half:  # frictionless contact would leave it free to spin
            y = assembly.points[top, 1]
            assembly.ties.append(Tie((int(top[y.argmin()]), int(top[y.argmax()])), (1.0, -1.0), 0))

    def add_bolt(self, number: int) -> BoltGauge:
        x, y = self.centres[number]
        half = 1 in self.mirrors and y == 0
        wall = np.unique(self.plate.mesh.walls[divmod(number, self.bolts.across)])
        if self.cover is None:
            bearing = self._bear(self.plate, number, Cylinder(x, y, self.bolts.diameter / 2))
            return BoltGauge(bearing, None, wall, wall[:0], 1 + half)

        case, assembly = self.case, self.assembly
        shape = parts.bolt_shape(case, half)
        if half not in self._bolt_meshes:
            self._bolt_meshes[half] = mesh_bolt(shape, parts.bolt_divisions(case))
        mesh = self._bolt_meshes[half]
        solid = mesh.solid.moved(x, y)
        shank = np.flatnonzero(mesh.in_grip) + len(assembly.elements)
        steels = [
            Material(),
            parts.solid_of(case.bolt_steel, case) if self.bolts.plastic else Material(),
        ]
        first = assembly.add(f"bolt {number + 1}", solid, steels, mesh.in_grip)
        self._hold_bolt(solid, first, half)

        bearing = self._bear(self.plate, number, mesh.shank + first)
        reach = shape.steps[0][0] / 2 + (_SLIDE if self.kind == "M3" else 0.1) * self.bolts.hole
        under = self.cover.near(self.cover.mesh.top, (x, y), reach)
        head = assembly.touch(ContactPair(under, mesh.under_head + first))
        if self.kind == "M3" or self.bolts.plastic:  # unsupported, it would bend and not shear
            self._bear(self.cover, number, mesh.shank + first)
        if shape.nut:
            under = self.plate.near(self.plate.mesh.bottom, (x, y), reach)
            assembly.touch(ContactPair(under, mesh.under_nut + first))
        if self.bolts.preload:
            assembly.clamps.append(Clamp(head, 1e3 * self.bolts.preload / (1 + half)))
        return BoltGauge(bearing, head, wall, shank, 1 + half)


def build_joint(case: Case, symmetry: bool = True) -> Specimen:
    """Mesh and assemble a joint. Without ``symmetry`` its whole width is modelled."""
    builder = _Builder(case, symmetry)
    across, gauges = builder.bolts.across, {}
    for number, (_, y) in enumerate(builder.centres):
        if y >= 0 or 1 not in builder.mirrors:
            gauges[number] = builder.add_bolt(number)
    mirror_image = np.arange(builder.bolts.count).reshape(-1, across)[:, ::-1].ravel()
    radius = builder.bolts.diameter / 2
    rigid = tuple((float(x), float(y), radius) for x, y in builder.centres if builder.kind == "M1")
    return Specimen(
        builder.assembly.model(builder.driven, builder.bolts.diameter),
        builder.assembly.scene(rigid),
        tuple(gauges.get(n) or gauges[int(image)] for n, image in enumerate(mirror_image)),
        builder.seating.arm,
        joint_assumptions(case, builder.mirrors),
        builder.faces,
    )
