"""The L series of Može 2008 as M2, against its tests and the thesis's Abaqus table.

python benchmarks/thesis_l.py --out runs/l
"""

from validation.figures import l_figures
from validation.runs import run_series

if __name__ == "__main__":
    run_series("L", l_figures, __doc__)
