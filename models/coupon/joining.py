"""Continues a tensile record from the crosshead's travel, after its extensometer has come off.

Less its elastic part, the travel is the coupon's plastic extension. Up to necking that spreads over
an effective length, which the overlap of the two channels gives. After it, all goes into the neck.
"""

from dataclasses import dataclass

import numpy as np

from ...kernels.jit import Floats
from ...materials.curves import YOUNG
from .record import CRACK_SLOPE, Record, elastic_line, last_before_fracture, necking, without_spikes

_JUMP = 0.002  # of strain: more than the noise, or the width of an unloading loop
_FASTEST = 2.0  # a working extensometer's extension over the coupon's
_STALLED = 0.3  # of its usual pace
_SHORTEST_GAUGE = 25.0  # mm, where the extensometer's is not known
_LEAST_REST = 0.03  # of the plastic travel: an extensometer that misses less saw the fracture
_LEAST_OVERLAP = 0.004  # plastic strain
_LATE, _LEAST_HARDENING = 1 / 3, 0.01  # past the plateau, that much of the overlap rises so much


@dataclass(frozen=True)
class Overlap:
    """Both channels of a test whose extensometer came off. Lengths are in mm, stresses in MPa."""

    travel: Floats  # the crosshead's, less its elastic part
    plastic: Floats  # the extensometer's strain likewise; it holds up to ``joint``
    stress: Floats
    joint: int
    fracture: int
    necking_travel: float
    strain_compliance: float  # of the extensometer's elastic line
    travel_compliance: float
    length: float | None  # effective; None if the overlap has too little plastic strain
    hardening: bool  # whether the overlap goes beyond the yield plateau

    def machine_compliance(self, length: float) -> float:
        """In mm for each MPa."""
        return self.travel_compliance - length / YOUNG

    def extensions(self) -> tuple[Floats, Floats]:
        """The uniform extension and the neck's, counted from the joint."""
        parts = (part(self.travel, self.necking_travel) for part in (np.minimum, np.maximum))
        uniform, neck = (part - part[self.joint] for part in parts)
        return uniform, neck

    def joined(self, length: float, gauge: float) -> Floats:
        """The plastic strain that an extensometer of that gauge length would have gone on to."""
        uniform, neck = self.extensions()
        plastic = self.plastic[self.joint] + uniform / length + neck / gauge
        return np.append(self.plastic[: self.joint], plastic[self.joint :])

    def strain(self, plastic: Floats, gauge: float) -> Floats:
        """The whole strain. Past the fracture it follows the crosshead, which shows the break."""
        last, strain = self.fracture, plastic + self.strain_compliance * self.stress
        crosshead = self.travel + self.travel_compliance * self.stress
        return np.append(strain[:last], strain[last] + (crosshead[last:] - crosshead[last]) / gauge)


def find_overlap(
    strain: Floats, stress: Floats, crosshead: Floats, gauge: float | None
) -> Overlap | None:
    """None if the extensometer lasted, or the crosshead is of no use. NaN is a missing reading."""
    kept = np.isfinite(crosshead)
    known = np.flatnonzero(np.isfinite(strain[kept]))
    if len(known) < 3:
        return None
    strain = np.interp(np.arange(kept.sum()), known, strain[kept][known])
    strain, stress, crosshead = map(without_spikes, (strain, stress[kept], crosshead[kept]))
    gauge = gauge or _SHORTEST_GAUGE

    offset, travel_compliance = elastic_line(crosshead, stress)
    travel = crosshead - offset - travel_compliance * stress
    fracture = last_before_fracture(
        crosshead / gauge, travel / gauge, stress, CRACK_SLOPE["tension"]
    )
    if travel[fracture] <= max(0.01 * gauge, 0.9 * travel[: fracture + 1].max()):
        return None
    # Until the grips have bedded in, the travel says nothing of the coupon.
    loaded = int(np.argmax(stress >= stress.max() / 2))

    def lasts_until(end: int) -> tuple[int, Floats, float]:
        offset, compliance = elastic_line(strain[: end + 1], stress[: end + 1])
        plastic = strain - offset - compliance * stress
        start = min(loaded, end)
        good = _last_good(plastic[start : end + 1], travel[start : end + 1] / gauge)
        return start + good, plastic, compliance

    # A second time, as the readings after the loss may have bent the elastic line.
    joint, plastic, compliance = lasts_until(lasts_until(min(int(known[-1]), fracture))[0])
    if travel[fracture] - travel[joint] < _LEAST_REST * travel[fracture]:
        return None
    whole = Record(travel[: fracture + 1] / gauge, stress[: fracture + 1], 0.0, True)
    necking_travel = gauge * necking(whole)[0]
    uniform = np.flatnonzero(travel[: joint + 1] <= necking_travel)
    length, hardening = _effective_length(plastic[uniform], travel[uniform], stress[uniform])
    places = joint, fracture, necking_travel
    return Overlap(
        travel, plastic, stress, *places, compliance, travel_compliance, length, hardening
    )


def _last_good(plastic: Floats, travel: Floats) -> int:
    """The last reading before the strain outruns the travel, falls back, or stalls for good.

    It may stall for a while, as a Lüders band crosses the coupon outside the gauge.
    """
    for lead in (plastic - _FASTEST * np.maximum.accumulate(travel), -plastic):
        jumps = np.flatnonzero(lead - np.minimum.accumulate(lead) > _JUMP)
        if len(jumps):
            end = int(lead[: jumps[0]].argmin()) + 1
            return _last_good(plastic[:end], travel[:end])
    flowing = (plastic > _JUMP) & (travel > 0)
    pace = np.median(plastic[flowing] / travel[flowing]) if flowing.any() else 1.0
    return int(np.argmax(plastic - _STALLED * min(pace, 1.0) * travel))


def _effective_length(plastic: Floats, travel: Floats, stress: Floats) -> tuple[float | None, bool]:
    """The secant, as the slope is far too high while the yielding spreads into the shoulders."""
    if not len(plastic) or (reached := plastic[-1]) < _LEAST_OVERLAP:
        return None, False
    late = stress[min(int(np.argmax(plastic >= (1 - _LATE) * reached)), len(stress) - 2) :]
    return float(travel[-1] / reached), bool(late.max() > (1 + _LEAST_HARDENING) * late[0])
