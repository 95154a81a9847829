"""The tables of a case. Every value is in mm, MPa or kN, with its default filled in."""

from dataclasses import dataclass
from typing import NamedTuple

from .fasteners import Head, standard_head, stress_area
from .steels.steel import Steel, bolt_steel


@dataclass(frozen=True)
class Plate:
    """The loaded plate. ``length`` runs from the last hole's centre to the loaded face."""

    width: float
    thickness: float
    length: float
    material: Steel


class Shift(NamedTuple):
    """The move of one bolt's holes along the load, positive away from the plate's free end."""

    bolt: int
    plate: float
    cover: float


@dataclass(frozen=True)
class Bolts:
    """A grid of bolts. ``e2`` runs from the edge at y = -width / 2 to the first line.

    ``p1`` is zero when there is one row, and ``p2`` when there is one line. ``preload`` is the
    force in each bolt.
    """

    diameter: float
    hole: float
    along: int
    across: int
    e1: float
    e2: float
    p1: float
    p2: float
    grade: str
    plastic: bool
    washers: bool
    preload: float
    shifts: tuple[Shift, ...]

    @property
    def count(self) -> int:
        return self.along * self.across

    @property
    def stress_area(self) -> float:
        """One bolt's tensile stress area in the thread, in mm²."""
        return stress_area(self.diameter)


@dataclass(frozen=True)
class Covers:
    """One or two cover plates. ``e1`` runs from the last row to the covers' own free end."""

    count: int
    thickness: float
    e1: float
    material: Steel


@dataclass(frozen=True)
class Strip:
    """A tension strip without bolts, ``length`` between the grips, with a hole unless it is 0."""

    hole: float
    e2: float
    grips: str
    length: float


@dataclass(frozen=True)
class Analysis:
    """How the case is solved. Without a ``travel``, a run finds its own end."""

    model: str
    mesh: str
    friction: float
    travel: float | None
    fracture: bool
    loading: str
    shank_friction: float


@dataclass(frozen=True)
class Published:
    """What a source reports of a specimen. ``note`` lists what had to be assumed."""

    source: str = ""
    series: str = ""
    test_peak_kN: float | None = None
    test_displacement_at_peak_mm: float | None = None
    test_failure: str | None = None
    test_failure_modes: tuple[str, ...] = ()
    test_stopped_early: bool = False
    abaqus_model: str | None = None
    abaqus_force_kN: float | None = None
    abaqus_displacement_mm: float | None = None
    abaqus_bolt_forces_kN: tuple[float, ...] = ()
    abaqus_friction_kN: float | None = None
    abaqus_moment_kNm: float | None = None
    note: str = ""


@dataclass(frozen=True)
class Description:
    """A joint, which has ``bolts`` and ``covers``, or a ``strip``, and its analysis."""

    name: str
    units: str
    plate: Plate
    bolts: Bolts | None
    covers: Covers | None
    strip: Strip | None
    analysis: Analysis
    published: Published | None

    @property
    def bolt_positions(self) -> tuple[tuple[float, float], ...]:
        """The unshifted grid: x from the free end, y from the centre line; empty for a strip.

        Bolt 1 comes first, then row by row from the free end, by rising y within a row.
        """
        if (bolts := self.bolts) is None:
            return ()
        first = bolts.e2 - self.plate.width / 2
        return tuple(
            # Rounding keeps the lines of a centred group exact mirror images.
            (bolts.e1 + row * bolts.p1, round(first + line * bolts.p2, 8) + 0.0)
            for row in range(bolts.along)
            for line in range(bolts.across)
        )

    @property
    def bolt_steel(self) -> Steel:
        """The elastic-plastic steel of the bolts' grade."""
        return bolt_steel(self._bolts().grade)

    @property
    def bolt_head(self) -> Head:
        """The standard head, washer and nut for the bolts' diameter."""
        return standard_head(self._bolts().diameter)

    def _bolts(self) -> Bolts:
        if self.bolts is None:
            raise AttributeError(f"{self.name} is a strip, which has no bolts.")
        return self.bolts
