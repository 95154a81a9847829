"""Solid or rigid fasteners in a group's plies, and their contacts with those."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..cases.parts import Ply
from ..kernels.jit import Ints
from ..solver.model import Clamp, ContactPair, Cylinder, PinInHole
from .fasteners import place_bolt, symmetry_factor, thread_bedding
from .friction import head_friction
from .meshed import BoltGauge
from .refinement import is_refined_locally
from .screws import crest_bedding, narrow_nut
from .settings import SETTINGS
from .stack import SLIDE, MeshedPly, Stack

_RIM = 0.9  # hole diameters from the centre: a face this near may roll on to the shank
_CLOSE_FIT = 0.02  # hole diameters: with less clearance, even coarse facets wedge the shank
_OVERHANG = 0.75  # of a face: how far a ply still bears beyond its own length of the shank


class BoltedStack(Stack):
    @cached_property
    def _refined_locally(self) -> bool:
        return is_refined_locally(self.case)

    def _bear(self, meshed: MeshedPly, number: int, shank: Ints | Cylinder) -> tuple[int, ...]:
        """Pair a hole's wall, and the faces round it, with the shank."""
        centre, mesh = tuple(self.take_up.centres[number]), meshed.mesh
        hole, slots = meshed.ply.hole_of(number).diameter, self.slots(number)
        wall = mesh.walls[number] + meshed.first_node
        on_mirror = 2 in self.mirrors and meshed.ply.extent(2)[0] < 0
        rim = meshed.near(
            mesh.top if on_mirror else np.r_[mesh.top, mesh.bottom], centre, _RIM * hole + slots
        )
        friction = self.case.analysis.shank_friction
        bedding = crest_bedding(self.group.fastener, meshed.ply)
        pair = self._on_shank(ContactPair(rim, shank, friction, bedding=bedding), meshed.ply)
        clearance = (hole - self.group.fastener.diameter) / 2
        if self._refined_locally and clearance > 0 and not slots:
            pair = replace(pair, pin=PinInHole((0.0, 0.0, 1.0), max(clearance, _CLOSE_FIT * hole)))
        pairs = replace(pair, slave=wall, exposed=self.exposed(meshed, [number])), pair
        return tuple(self.assembly.add_contact(pair) for pair in pairs)

    def _on_shank(self, pair: ContactPair, ply: Ply) -> ContactPair:
        """Where a bolt can shear, a ply bears on its own length of the shank alone.

        If it bore on the side of a shear layer too, its force would bypass that layer.
        """
        bolt = self.group.fastener
        thinnest = min(self.group.plies[number].thickness for number in bolt.plies)
        shears = bolt.plastic and thinnest > SETTINGS.thin_ply * bolt.diameter
        if not shears or isinstance(pair.master, Cylinder):
            return pair
        z, (low, high) = self.assembly.points[pair.master, 2], ply.extent(2)
        bottom, top = z.min(axis=1), z.max(axis=1)
        planes = sorted(self.group.plies[number].extent(2)[0] for number in bolt.plies)[1:]
        in_layer = ((bottom[:, None] < planes) & (top[:, None] > planes)).any(axis=1)
        own = (top > low) & (bottom < high) & ~in_layer
        return replace(pair, master=pair.master[own], overhang=_OVERHANG)

    def add_bolt(self, number: int) -> BoltGauge:
        assembly, bolt = self.assembly, self.group.fasteners[number]
        x, y = self.take_up.centres[number]
        wall, symmetry = self.plates[0].wall(number), symmetry_factor(bolt, self.mirrors)

        def bearing_on(shank: Ints | Cylinder) -> tuple[int, ...]:
            return tuple(pair for plate in self.plates for pair in self._bear(plate, number, shank))

        if bolt.hold == "rigid":
            bearing = bearing_on(Cylinder(x, y, bolt.diameter / 2))
            return BoltGauge(bearing, None, wall, wall[:0], symmetry)

        first = len(assembly.points)
        cover_wall = self.others[0].wall(number)
        carrier = cover_wall if self.case.joint.members else None
        preset = self.case.analysis.mesh
        ringed = preset == "fine" or not self._refined_locally
        placed = place_bolt(assembly, self.group, number, (x, y), preset, carrier, ringed)
        if bolt.kind == "screw":
            narrow_nut(assembly.points[first:], bolt, (x, y))
        if bolt.hold == "contact":
            assembly.carried.append((np.arange(first, len(assembly.points)), wall))
            assembly.carried += [(a.wall(number), b.wall(number)) for a, b in pairwise(self.rising)]
        bearing = bearing_on(placed.shank)
        slide = SLIDE if bolt.hold == "contact" else 0.1
        reach = placed.bearing_radius + slide * self.group.plate.hole_of(number).diameter
        reach += self.slots(number)
        lowest, highest = self.rising[0], self.rising[-1]
        under = highest.near(highest.mesh.top, (x, y), reach)
        friction, bedding = head_friction(self.case, self.group), thread_bedding(self.group, bolt)
        head = assembly.add_contact(
            ContactPair(under, placed.under_head, friction, bedding=bedding)
        )
        on_plate = [head] if highest.ply.kind == "plate" else []
        for cover in self.others:
            if cover.ply.role == "bears" or bolt.plastic:  # else the bolt would bend, not shear
                self._bear(cover, number, placed.shank)
        if len(placed.under_nut):
            under = lowest.near(lowest.mesh.bottom, (x, y), reach)
            nut = assembly.add_contact(
                ContactPair(under, placed.under_nut, friction, bedding=bedding)
            )
            on_plate += [nut] if lowest.ply.kind == "plate" else []
        if bolt.preload:
            assembly.clamps.append(Clamp(head, 1e3 * bolt.preload / symmetry))
        gauge = BoltGauge(bearing, head, wall, placed.in_grip, symmetry, placed.planes)
        return replace(gauge, on_plate=tuple(on_plate), cover_wall=cover_wall)
