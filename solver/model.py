"""The solver's input: bodies of hexahedra, supports, ties and contact pairs. Units: N, mm, MPa.

One number, the travel, drives a model: every prescribed displacement is proportional to it.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from ..kernels.jit import Bools, Floats, Ints
from ..materials import Material
from ..materials.damage import damage_table

Vector = tuple[float, float, float]
Axes = tuple[Vector, Vector, Vector]  # orthonormal and right-handed
GLOBAL_AXES: Axes = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


@dataclass(frozen=True)
class Cylinder:
    """A fixed rigid cylinder along the third of ``axes``; x and y are along the other two."""

    x: float
    y: float
    radius: float
    axes: Axes = GLOBAL_AXES


@dataclass(frozen=True)
class Bedding:
    """Contact that gives way: the pressure is ``stiffness`` (MPa/mm) times the overlap.

    Beyond ``strength`` (MPa) it rises a tenth as fast. With ``small_sliding`` each point keeps the
    partner that it had at first.
    """

    stiffness: float
    strength: float = math.inf
    small_sliding: bool = True


@dataclass(frozen=True)
class SlipWeakening:
    """The friction coefficient falls linearly to ``kinetic`` over a sliding ``distance``, in mm."""

    kinetic: float
    distance: float


@dataclass(frozen=True)
class PinInHole:
    """A pin along ``axis`` that presses with N is held sideways by N over its radial ``clearance``.

    Fine facets wedge it and show that by themselves. For coarse ones it is added to the tangent.
    """

    axis: Vector
    clearance: float


@dataclass(frozen=True)
class ContactPair:
    """A slave surface that may not enter a master surface.

    Faces are rows of four nodes, anticlockwise seen from outside. A pair with ``exposed`` elements
    also takes as slaves the faces that removal lays bare on those elements. The master goes on
    beyond its edges by ``overhang``, as a share of the last face.
    """

    slave: Ints
    master: Ints | Cylinder
    friction: float = 0.0
    exposed: Ints | None = None
    bedding: Bedding | None = None
    overhang: float = 0.0
    weakening: SlipWeakening | None = None
    pin: PinInHole | None = None


@dataclass(frozen=True)
class Tie:
    """sum(weights * u[nodes] . axis) = rate * travel, or at least that if it is ``one_sided``.

    ``axis`` is the number of a global one, or a unit vector. A tie that is a row of a mortar
    bond keeps that ``seam``'s two surfaces, for other programs to bond in their own way.
    """

    nodes: tuple[int, ...]
    weights: tuple[float, ...]
    axis: int | Vector
    rate: float = 0.0
    one_sided: bool = False
    seam: ContactPair | None = field(default=None, compare=False, repr=False)

    @property
    def direction(self) -> Vector:
        return GLOBAL_AXES[self.axis] if isinstance(self.axis, int) else self.axis


@dataclass(frozen=True)
class ReferencePoint:
    """A point with six freedoms, which ``nodes`` follow as one rigid body (kinematic coupling).

    The freedoms are three shifts and then three turns, along and about ``axes``. A freedom is
    ``free``, and then carries no force, or moves by ``motion`` with each unit of travel.

    ``load`` is a dead load on each free or driven freedom, in N and N mm. It is applied before the
    travel, with the driven freedom free. The travel and the driven force then count from there.

    With ``proportions``, the free freedoms carry loads that rise in those. They then move by
    ``motion``, and besides that in any way on which such loads do no work.
    """

    origin: tuple[float, float, float]
    nodes: Ints
    free: tuple[bool, ...] = (False,) * 6
    motion: tuple[float, ...] = (0.0,) * 6
    axes: Axes = GLOBAL_AXES
    load: tuple[float, ...] = (0.0,) * 6
    proportions: tuple[float, ...] | None = None


@dataclass(frozen=True)
class Clamp:
    """Before the travel starts, a contact pair is tightened until it carries ``force``."""

    pair: int
    force: float


@dataclass(frozen=True)
class Model:
    """Everything that the drivers need."""

    points: Floats  # (nodes, 3)
    elements: Ints  # (elements, 8), in Abaqus's node order
    materials: tuple[Material, ...]
    material_index: Ints  # (elements,)
    fixed: Bools  # (nodes, 3): the displacement is prescribed
    motion: Floats  # (nodes, 3) a unit of travel: prescribed where fixed, elsewhere a first guess
    driven: Ints  # the nodes that the load is applied to
    length: float  # the size of the detail of interest; tolerances scale with it
    contacts: tuple[ContactPair, ...] = ()
    ties: tuple[Tie, ...] = ()
    clamps: tuple[Clamp, ...] = ()
    mirror_axes: tuple[int, ...] = ()  # the model is one side of the plane where this axis is zero
    loose: tuple[Ints, ...] = ()  # the nodes of each body that only contact holds in some direction
    resolution: Floats | float = 1.0  # (elements,): a factor on the strains at which damage starts
    references: tuple[ReferencePoint, ...] = ()
    critical_load: float = math.inf  # about where it buckles, as the force that works on the travel
    # For one that can: nodes of each loose body, and nodes near them of the body that carries it
    carried: tuple[tuple[Ints, Ints], ...] = ()
    unload_at: tuple[float, ...] = ()  # ascending travels; only the Newton driver unloads
    in_series: int = 1  # so many details share the travel
    bends: Bools | bool = True  # (elements,): one of many small layers needs no bending of its own

    @property
    def stroke(self) -> float:
        """The travel that moves each detail by its length. Increments scale with it."""
        return self.in_series * self.length

    @property
    def damage(self) -> Floats:
        """(elements, 3) of C1, C2 and the plastic displacement at failure."""
        table = damage_table(self.materials)[self.material_index]
        table[:, :2] *= np.reshape(self.resolution, (-1, 1))
        return table

    @property
    def has_dead_loads(self) -> bool:
        return any(any(point.load) for point in self.references)

    @property
    def floats(self) -> bool:
        """Whether loads in proportion drive it, so that only its stiffness decides how it moves."""
        return any(point.proportions for point in self.references)

    def load(self, forces: Floats) -> float:
        """Of nodal forces (nodes, 3): the force that does work on the travel."""
        return float(np.vdot(forces[self.driven], self.motion[self.driven]))

    @property
    def can_buckle(self) -> bool:
        return self.critical_load < math.inf
