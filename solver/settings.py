"""The numerical settings. One set serves every case; lengths are shares of ``Model.length``."""

from dataclasses import dataclass

# These are compiled into the kernels.
LEAST_ELASTIC_MARGIN = 0.02  # of the yield stress; with less, the bending is not worth its cost
BEDDING_HARDENING = 0.1  # of a bedding's stiffness, which it keeps beyond its strength
TURNING_STRAIN = 0.05  # plastic; from here on, an element gives the same mass along every axis
GAP_INTERVAL = 10  # explicit steps between two looks at a gap that cannot close so soon
FACING = -0.2  # the cosine between two outward normals, above which surfaces cannot press


@dataclass(frozen=True)
class Settings:
    # The element
    hourglass: float = 0.01  # hourglass stiffness over the shear modulus, where the metal flows
    hourglass_memory: float = 0.02  # the plastic strain over which hourglass forces fade
    hourglass_pressure: float = 2.0  # the hourglass modulus gains this times the pressure

    # Contact
    penetration: float = 2.7e-4  # allowed overlap: under 0.01 mm for bolts up to M36
    early_penetration: float = 0.01  # of the travel, if less: more would soften the curve's start
    penalty_strain: float = 0.001  # the penalty gives E times this at the allowed overlap
    fine_facet: float = 0.15  # larger slave facets start with a softer penalty
    elastic_slip: float = 0.005  # of the mean slave facet length
    reach: float = 0.15  # how far from a master surface a slave point is tracked
    gauss_points: int = 3  # along each side of a slave facet
    drift: float = 0.03  # more sliding than this within an increment, and it is projected again
    tie_stiffness: float = 3.0  # times Young's modulus and the model's length

    # The Newton driver's increments
    first_increment: float = 0.004
    slack_increment: float = 0.01  # the first one of a floating model whose parts are loose
    slack_load: float = 0.05  # of the least load that counts: under it, the first one is doubled
    largest_increment: float = 0.05
    smallest_increment: float = 1e-5
    growth: float = 1.5  # the most by which an increment exceeds the one before
    cut_back: float = 3.0  # an increment that failed is tried again so many times shorter
    curve_tolerance: float = 0.02  # the force may leave its straight course by this share a step
    easy_iterations: int = 10  # an increment that took fewer lets the next one grow
    predictor_limit: float = 4.0  # times the grip's speed: a faster node has snapped
    stall_iterations: int = 70  # with more over ``stall_travel``, explicit steps are quicker
    stall_cost: float = 7000.0  # or with fewer that cost this many, several times what those need
    stall_travel: float = 0.1
    iteration_steps: float = 70.0  # the explicit steps that an iteration costs, besides its factor
    step_flops: float = 7000.0  # of a factorisation, in the time of one element's explicit step
    near_cracking: float = 0.8  # of the damage initiation: beyond it, explicit steps stay
    stall_strain: float = 0.1  # until the metal has flowed so far, explicit steps would ring
    buckling_step: float = 0.1  # of the critical load: the most that an increment adds near it
    critical_step: float = 2e-3  # of the travel: how closely a critical point is found
    load_increment: float = 0.25  # of a dead load, or of a force that is taken off
    smallest_load_increment: float = 2e-3  # of a dead load: how closely a collapse is found
    unloaded_share: float = 0.01  # an unloading leaves this much force, which keeps bolts bearing
    preload_tolerance: float = 0.002

    # Its iterations
    residual_tolerance: float = 4e-3  # the residual's norm over that of the elements' nodal forces
    early_travel: float = 0.03  # before it, a slow increment takes the forces expected there,
    most_leeway: float = 4.0  # but at most so many times its own
    # Where it can buckle, the last iteration may change the load by this share. A residual within
    # its tolerance would be enough to hold a strut straight.
    load_tolerance: float = 3e-3
    nearly_balanced: float = 0.03  # a residual at which overlaps and old pivots can be trusted
    smallest_force: float = 1e-5  # times E and the length squared: the scale of an unloaded model
    floating_force: float = 250.0  # times that, where loose parts may rattle a while without load
    most_iterations: int = 25
    patience: int = 4  # the factor on ``most_iterations`` after two cut-backs in a row
    tangent_regularisation: float = 0.02  # of the shear modulus, per unit of relative residual
    regularised_residual: float = 0.2  # a larger residual adds no more regularisation
    soft_spring_stiffness: float = 1e-4  # of one node's stiffness, shared over a loose body
    rattling_residual: float = 3e-4  # those that carry a bolt stiffen with the residual over this,
    most_stiffening: float = 100.0  # up to so many times
    line_search: float = 0.6  # of the first slope: a step may overshoot until the slope is this
    linear_tolerance: float = 0.02  # GMRES's loosest; it tightens with the residual
    fresh_steps: int = 30  # of GMRES; needing more means that single precision is not enough
    stale_steps: int = 6  # of GMRES on an old factor; one that is costly to renew gets twice these

    buckling_tolerance: float = 1e-4  # of the linear buckling load

    # The explicit driver
    kinetic_share: float = 0.025  # the kinetic energy aimed at, over the internal
    tearing_share: float = 0.008  # the same at the first crack, where inertia would lift the peak
    starting_energy: float = 0.125  # of the elastic energy at yield, added to the internal
    damped_share: float = 0.03  # of the work: the most that damping may take before tearing
    least_speed: float = 0.1  # of the top speed, however much damping takes
    top_speed: float = 1e-3  # the travel in a step, over the size of the small elements
    round: int = 100  # steps between two searches for contact
    round_travel: float = 0.01  # the most in a round, for which the contact is linearised
    ramp: int = 300  # steps over which the speed follows its aim
    near: float = 0.015  # only narrower gaps get a constraint: no other closes within a round
    explicit_stiffening: float = 16.0  # of the contact penalty, in place of augmenting it
    depenetration_rate: float = 4.0  # allowed overlaps by which a round may push a point out
    contact_mass_factor: float = 2.5  # without it, impacts near the stable step gain energy
    mass_margin: float = 1.15  # on the smallest stable mass, for what changes within a round
    fast_damping: float = 0.03  # of a velocity's difference from its mean, a step
    memory: float = 25.0  # steps over which that mean is taken
    slow_damping: float = 0.003  # as ``fast_damping``, for the slow vibrations of the whole joint
    long_memory: float = 300.0  # steps over which its mean is taken
    output_travel: float = 0.02  # the most between two increments
    output_change: float = 0.06  # of the highest force: a change that calls for an increment sooner


DEFAULTS = Settings()
