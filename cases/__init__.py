"""What a joint is: case files, steels and the catalogue of published specimens."""

from .case import Case, case_from_mapping
from .catalogue import SERIES, case_to_toml, catalogue, load_case, series
from .description import Analysis, Bolts, Covers, Load, Plate, Published, Shift, Slot, Strip
from .fasteners import Head
from .inputs.errors import InputError
from .schema import case_fields
from .steels.material_file import load_material, save_material, steel_from_mapping
from .steels.steel import DEFAULT_DAMAGE, Steel
from .template import case_template

__all__ = [
    "DEFAULT_DAMAGE",
    "SERIES",
    "Analysis",
    "Bolts",
    "Case",
    "Covers",
    "Head",
    "InputError",
    "Load",
    "Plate",
    "Published",
    "Shift",
    "Slot",
    "Steel",
    "Strip",
    "case_fields",
    "case_from_mapping",
    "case_template",
    "case_to_toml",
    "catalogue",
    "load_case",
    "load_material",
    "save_material",
    "series",
    "steel_from_mapping",
]
