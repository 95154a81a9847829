"""What a user knows of a coupon test, checked. A message names the command's option."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real

from boltsplice.cases import InputError
from boltsplice.cases.inputs.errors import shown
from boltsplice.cases.inputs.values import STRENGTH
from boltsplice.cases.records import RecordOptions

RecordSource = str | os.PathLike[str] | tuple[Sequence[float], Sequence[float]]


def check_range(option: str, value: object, low: float, high: float, unit: str) -> None:
    if value is None:
        raise InputError(f"{option} is missing. Give it in {unit}.")
    if isinstance(value, bool) or not isinstance(value, Real) or not low <= float(value) <= high:
        raise InputError(f"{option} = {shown(value)} must be from {low:g} to {high:g}, in {unit}.")


def check_ductility(elongation: float | None, reduction: float | None) -> None:
    """A and Z in per cent, where they are given."""
    if elongation is not None:
        check_range("--elongation (A)", elongation, 3, 90, "per cent")
    if reduction is not None:
        check_range("--reduction (Z)", reduction, 10, 90, "per cent")
    # A neck is thinner than a bar that stretched evenly by A.
    if elongation and reduction and reduction <= (even := 100 * elongation / (100 + elongation)):
        raise InputError(
            f"--reduction = {reduction:g} is too small: an elongation of {elongation:g} % takes "
            f"{even:.0f} % of the area even without a neck. Check whether A and Z are swapped."
        )


@dataclass(frozen=True)
class Certificate:
    """The values of a mill certificate.

    Parameters
    ----------
    fy, fu
        The yield and the tensile strength, in MPa.
    elongation, reduction
        The elongation after fracture A and the reduction of area Z, in per cent.
    uniform_elongation
        The engineering strain at fu, in per cent; estimated if left out.
    """

    fy: float
    fu: float
    elongation: float
    reduction: float
    uniform_elongation: float | None = None

    def __post_init__(self) -> None:
        check_range("--fy", self.fy, STRENGTH.low, STRENGTH.high, "MPa")
        check_range("--fu", self.fu, STRENGTH.low, STRENGTH.high, "MPa")
        for option, value in (
            ("--elongation (A)", self.elongation),
            ("--reduction (Z)", self.reduction),
        ):
            if value is None:
                raise InputError(f"{option} is missing. Give it in per cent.")
        if self.fu < self.fy:
            raise InputError(
                f"--fu = {self.fu:g} is below --fy = {self.fy:g}. Check whether they are swapped."
            )
        check_ductility(self.elongation, self.reduction)
        if self.uniform_elongation is not None:
            check_range("--uniform-elongation", self.uniform_elongation, 2, 80, "per cent")
            if self.uniform_elongation >= self.elongation:
                raise InputError(
                    f"--uniform-elongation = {self.uniform_elongation:g} must be below the "
                    f"elongation after fracture, --elongation = {self.elongation:g}."
                )


@dataclass(frozen=True)
class Coupon:
    """A tensile coupon, flat or round. With no section it is 25 x 10 mm.

    Parameters
    ----------
    width, thickness
        Of a flat coupon, in mm.
    gauge_length
        Of the extension, the strain or A, in mm; 5.65 sqrt(area) if left out.
    diameter
        Of a round coupon, in mm.
    """

    width: float | None = None
    thickness: float | None = None
    gauge_length: float | None = None
    diameter: float | None = None

    def __post_init__(self) -> None:
        if self.width is not None or self.thickness is not None:
            if self.diameter is not None:
                raise InputError("Give --width and --thickness, or --diameter, but not both.")
            check_range("--width", self.width, 2, 200, "mm")
            check_range("--thickness", self.thickness, 0.3, 200, "mm")
        elif self.diameter is not None:
            check_range("--diameter", self.diameter, 2, 200, "mm")
        if self.gauge_length is not None:
            check_range("--gauge-length", self.gauge_length, 5, 1000, "mm")

    @property
    def area(self) -> float | None:
        """In mm², if the section was given."""
        if self.diameter:
            return math.pi / 4 * self.diameter**2
        return self.width * self.thickness if self.width and self.thickness else None


@dataclass(frozen=True)
class ShearTest:
    """A single-shear coupon, with two round-ended slots in the line of the load.

    Parameters
    ----------
    record
        A file, or a pair of slips in mm and forces in kN.
    ligament
        The length between the slots' ends, in mm.
    slot
        Their width, in mm.
    thickness
        In mm.
    options
        Settles what the file leaves open.
    """

    record: RecordSource
    ligament: float
    slot: float
    thickness: float
    options: RecordOptions | None = None

    def __post_init__(self) -> None:
        check_range("--shear-ligament", self.ligament, 1, 100, "mm")
        check_range("--shear-slot", self.slot, self.ligament / 20, 2 * self.ligament, "mm")
        check_range("--shear-thickness", self.thickness, 0.3, 100, "mm")
