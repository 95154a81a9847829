"""A screw as it is meshed: its sheets bear on its core, and one turn of thread is its nut."""

from dataclasses import replace

import numpy as np

from ..cases.joint import Fastener, Joint
from ..kernels.jit import Floats


def on_cores(joint: Joint) -> Joint:
    """Each screw and its holes are as wide as the core, since a thread only cuts a groove."""
    screw = joint.fasteners[0]
    if screw.kind != "screw":
        return joint
    core = next(segment.diameter for segment in screw.segments if segment.kind == "thread")
    return replace(
        joint,
        plies=tuple(
            replace(ply, holes=tuple(hole._replace(diameter=core) for hole in ply.holes))
            for ply in joint.plies
        ),
        fasteners=tuple(replace(each, diameter=core) for each in joint.fasteners),
    )


def narrow_nut(points: Floats, screw: Fastener, centre: tuple[float, float]) -> None:
    """A fastener is meshed with a nut like its head. Draw that in to the collar of a screw."""
    collar, offsets = screw.segments[0], points[:, :2] - centre
    across = 2 * np.linalg.norm(offsets, axis=1)
    beyond = (points[:, 2] < collar.end + 1e-6) & (across > screw.diameter)
    wanted = np.interp(
        across, (screw.diameter, screw.head.diameter), (screw.diameter, collar.diameter)
    )
    points[beyond, :2] = centre + offsets[beyond] * (wanted[beyond] / across[beyond])[:, None]
