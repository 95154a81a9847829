"""What a model can hold, how large it may be, and how much memory it needs."""

from .description import Description
from .inputs.errors import InputError

MAX_BOLTS = 200
MAX_ELEMENTS = 500_000

# Measured on laps of up to 200 bolts with the standard mesh.
_BYTES_AN_ELEMENT = 45_000
_GB_A_BOLT = 0.008  # in a double lap in tension, of which a quarter is meshed
_MOST_GB_A_BOLT = 0.09  # without a mirror plane, where the bolts may tear out
_EXPLICIT_SHARE = 0.2  # a fracture run keeps no matrix


def memory_gb(elements: int) -> float:
    """About what a Newton run needs, beyond the program itself."""
    return _BYTES_AN_ELEMENT * min(elements, 10**30) / 1e9


def check_simulable(case: Description) -> None:
    if any(bolts.countersunk for bolts in case.all_bolts):
        raise InputError(
            "bolts.countersunk = true: a simulation cannot model countersunk heads, and plain ones "
            "would give too high a resistance. Use boltsplice check, which has their design rule."
        )


def check_bolts(count: int, given: str) -> None:
    """``given`` names the fields that make the count."""
    if count > MAX_BOLTS:
        usual, most = (each * min(count, 10**30) for each in (_GB_A_BOLT, _MOST_GB_A_BOLT))
        raise InputError(
            f"{given} make more than the limit of {MAX_BOLTS} bolts. A double lap in tension would "
            f"need about {usual:,.1f} GB, and other joints up to {most:,.0f} GB. "
            "Model a part of the joint."
        )


def check_elements(count: int, name: str, fracture: bool = False) -> None:
    """``count`` may be an estimate, so that a refusal comes before any meshing."""
    if count > MAX_ELEMENTS:
        gigabytes = memory_gb(count) * (_EXPLICIT_SHARE if fracture else 1)
        coarser = "a material calibrated at a larger element size" if fracture else "a coarser mesh"
        raise InputError(
            f"analysis.mesh: {name} would have about {count:,} elements, more than the limit of "
            f"{MAX_ELEMENTS:,}, and need about {gigabytes:,.0f} GB. "
            f"Choose {coarser} or a simpler model, or model a part of the joint."
        )
