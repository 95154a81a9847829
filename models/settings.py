"""The constants that decide a joint's answer. One set serves every case; d is the bolt diameter.

The numerical ones are in solver/settings.py. A case's default dimensions, such as a bolt's play
and the imperfection, are in cases/, and the mesh presets in meshing/density.py.
"""

from dataclasses import dataclass
from typing import NamedTuple


class Drop(NamedTuple):
    """The force has stayed below a ``share`` of its peak over a ``travel``, in d."""

    share: float
    travel: float


@dataclass(frozen=True)
class ModelSettings:
    # The stop criteria
    necking: Drop = Drop(0.95, 0.025)  # a neck does not recover, so a small drop is final
    tearing: Drop = Drop(0.8, 0.1)  # the bolt crosses a removed element's void, and bears again
    no_recovery: Drop = Drop(0.95, 0.3)  # other ligaments may take up the load of a torn one
    curling: Drop = Drop(0.8, 0.3)  # a curled sheet comes to bear on the head, and recovers
    collapse: Drop = Drop(0.4, 0.025)  # it ends any run, and a fracture run needs it
    curling_thickness: float = 0.5  # d: a thicker outer ply does not curl
    beyond_severing: float = 0.3  # d of travel after a tear reaches an edge, to show the drop
    peak_passed: float = 0.99  # of the peak: a force below this has passed it
    limit_at_peak: float = 0.998  # of the peak: a limit this near is the peak itself
    ringing_frames: int = 3  # a dip that recovers within these is a vibration
    bolt_ductility: float = 2.0  # times the strain at fub; a plane then shears at 0.6 to 0.66 fub A

    # Model escalation
    bolt_yields: float = 0.8  # of its shear strength: a bolt that also bends can fail from here on
    excess_friction: float = 0.05  # of the force, from more tension than the bolts can hold
    near_critical: float = 3.0  # the critical force over the force; a bow has then grown by half
    near_buckling_strain: float = 0.25  # of that of the continuous strength method
    compressed: float = 0.25  # principal compression over Mises stress; pure shear has 0.58
    clearly_stronger: float = 1.5  # covers this many times as strong as the plate do not tear

    # Friction and slip
    slip_distance: float = 0.15  # mm: EN 1090-2, Annex G counts this movement as slip
    worn_friction: float = 0.25  # what is left of a slip factor: that of tests with plain faces
    head_friction: float = 0.15  # VDI 2230 has 0.08 to 0.24; this gives the usual torque, 0.2 F d
    least_head_friction: float = 0.05  # without any, a tight bolt would wander in its holes
    sliding: float = 0.95  # of the friction that the faces can give: the joint slips
    all_sliding: float = 0.995  # the same: no part of the faces sticks any longer
    slip_bearing: float = 0.02  # of the force: with more on the shanks, the slip is over

    # Snug bolts and screws
    engaged_thread: float = 0.5  # d of core that stretch as the engaged thread does (VDI 2230-1)
    thin_ply: float = 0.25  # d: a thinner ply slides along its bolt, and as a cover is not flat
    cover_slope: float = 1 / 50  # of such a cover: an outstand's twist in EN 1993-1-5, Annex C
    cover_rise: float = 2.0  # d from a head's rim, beyond which that gap stays the same
    drill_point: float = 0.86  # d, as in ST4.2 to ST6.3 of DIN 7504
    crest_bearing: float = 3.0  # times fu: the full bearing stress of prEN 1993-1-8

    # Member splices
    cover_bow: float = 1 / 1000  # of a cover's length across the gap: a member's usual tolerance
    # The strain at which a member buckles locally, in yield strains. The continuous strength method
    # allows no more than the second. A section that gets less than the first buckles in the model.
    member_strains: tuple[float, float] = 1.5, 15.0
    usual_span: float = 20.0  # depths, for the class of a splice's stiffness

    # Local refinement
    many_holes: int = 5  # in the meshed part of the plies; a joint with fewer is fine throughout
    many_bolts: int = 4  # with fewer, each coarse hole's facets would show in the curve
    may_govern: float = 0.7  # of the highest usage by hand formulas: such a part gets a finer mesh
    may_tear_out: float = 0.9  # the same for the finest, which a ply needs in front of its bolts

    # The regularisation of damage
    resolving_size: float = 1 / 6  # of the thickness: Može 2021 had 1 mm elements in 6 mm plates
    resolving_hole: float = 1 / 13  # of a hole's diameter: their holes were of 13 mm
    diffuse_strain: float = 0.3  # the share of the strain at fracture that any mesh shows

    # The design limits
    mechanism: float = 2.0  # plastic work over elastic energy: a bar has twice its yield strain
    in_plane: float = 0.9  # of fy: under less, a splice's cover yields only by bending
    near_a_hole: float = 1.5  # hole diameters; steel so near may yield, as in a net section
    hole_elongation: float = 1 / 3  # d; for a 3/4 in bolt that is the 1/4 in of AISC 360, J3.10
    imperfection_factor: float = 0.49  # curve c of EN 1993-1-1, Table 6.1: that of solid sections

    # The design model
    net_section: float = 0.9  # of fu: no ply yields above it, so no yield line is past rupture
    design_hardening: float = 1e-4  # of Young's modulus (EN 1993-1-5, C.6)
    strain_limit: float = 0.05  # EN 1993-1-5, C.8
    bearing_zone: float = 1.0  # hole diameters; in it, the bolt's resistance limits the strain
    clamped_zone: float = 1.5  # hole diameters; in it, heads and covers keep a ply from thickening
    elastic_bearing: float = 2 / 3  # of the resistance, as in EN 1993-1-8, 6.1.2
    rigid_covers: float = 2.0  # times the plate's strength: such covers are left out
    # Plastic work over elastic energy. A rectangle has most of its plastic moment by then. The rest
    # of the curve would come from the grip, which keeps the steel from contracting.
    hinge: float = 0.5
    stocky: float = 0.7  # a slenderness; buckling curve c then takes over a quarter

    # The failure mode: these name it, and change no force
    parted: float = 0.1  # of the peak: a torn joint that carries less no longer flows
    curled_slope: float = 0.35  # a free end that has turned so far out of its plane has curled
    lifted: float = 1.5  # thicknesses: a pair of covers stays flatter unless it curls
    lifted_cover: float = 0.2  # thicknesses: a splice's cover that rises so far has buckled
    flowing_strain: float = 0.02  # a ligament with less, anywhere along it, is not failing
    buckling_speed: float = 1.5  # times the grip's: only a buckle leaves the plane faster
    pull_out_tilt: float = 25.0  # degrees: a screw that tilts more is being drawn out
    plate_weight: float = 1.2  # on its plastic work: of a plate and a like cover, it is named

    # The warnings
    most_penetration: float = 0.01  # mm; the solver's own tolerance is less for bolts up to M36
    most_energy: float = 0.05  # of the internal: the usual bound on artificial energies
    ploughed: float = 1.0  # d: a hole that elongates more has crushed the elements before it
    after_tearing: float = 1.05  # times the intact joint's peak: a larger rise needs a fine mesh
    snug_friction: float = 0.3  # of the peak; a fifth is usual


SETTINGS = ModelSettings()
