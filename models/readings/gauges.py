"""Reads a joint's forces from an increment of its model."""

import numpy as np

from ...kernels.jit import Floats
from ...solver.contact.constraints import ContactState
from ...solver.increment import Increment
from ..assembly import BoltGauge, MeshedJoint
from .frames import Fields, Frame


def _resultant(contact: ContactState, pairs: tuple[int, ...]) -> Floats:
    """The pressure and friction that these pairs put on their masters, in N."""
    chosen = np.isin(contact.pair, pairs)
    return np.asarray(-(contact.force[chosen] + contact.friction[chosen]).sum(axis=0))


def _bolt_readings(
    meshed: MeshedJoint, bolt: BoltGauge, step: Increment
) -> tuple[float, float, float]:
    """Bearing force and tension in kN, and the hole's elongation in mm."""
    contact, model = step.contact, meshed.model
    planes = 2 if 2 in model.mirror_axes else 1
    along, across, _ = _resultant(contact, bolt.bearing)
    bearing = along if meshed.arm is None else np.copysign(np.hypot(along, across), along)
    tension = np.linalg.norm(contact.force[contact.pair == bolt.head].sum(axis=0))
    wall = model.points[bolt.wall, 0]
    return (
        float(bearing * planes * bolt.across_share / 1e3) + 0.0,
        float(tension * bolt.across_share / 1e3),
        float(np.ptp(wall + step.displacement[bolt.wall, 0]) - np.ptp(wall)),
    )


def _face_force(meshed: MeshedJoint, step: Increment) -> float:
    """What the covers take from the plate's faces in kN: friction, and pressure on its bulges."""
    return float(_resultant(step.contact, meshed.faying)[0] * meshed.share / 1e3) + 0.0


def read_frame(meshed: MeshedJoint, step: Increment) -> Frame:
    model, plate, energies = meshed.model, meshed.plate, step.energies
    pull = step.forces[model.driven, 0] * meshed.share / 1e3
    force, rotation, moment = float(pull.sum()), None, None
    if meshed.arm is not None:
        y = model.points[model.driven, 1] + step.displacement[model.driven, 1]
        rotation, moment = step.travel / meshed.arm, -float(pull @ y) / 1e3
        force = 1e3 * moment / (2 * meshed.arm)
    readings = [_bolt_readings(meshed, bolt, step) for bolt in meshed.bolts]
    internal = max(energies.internal, 1e-300)
    return Frame(
        displacement_mm=step.travel,
        force_kN=force,
        bolt_forces_kN=tuple(r[0] for r in readings),
        bolt_tensions_kN=tuple(r[1] for r in readings),
        hole_elongations_mm=tuple(r[2] for r in readings),
        friction_kN=_face_force(meshed, step),
        rotation_rad=rotation,
        moment_kNm=moment,
        iterations=step.iterations,
        penetration_mm=step.contact.penetration,
        hourglass_energy_ratio=energies.hourglass / internal,
        stabilisation_energy_ratio=energies.damping / internal,
        kinetic_energy_ratio=energies.kinetic / internal,
        energy_error_ratio=energies.unbalanced / internal,
        max_peeq=float(step.peeq[plate].max()),
        max_initiation=float(step.initiation[plate].max()),
        removed_elements=int((~step.alive).sum()) * meshed.share,
        fields=Fields(
            step.displacement,
            step.stress,
            step.peeq,
            step.initiation,
            step.alive,
            step.contact.nodal_pressure,
            step.contact.nodal_friction,
        ),
    )
