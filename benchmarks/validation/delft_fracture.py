"""The Delft double laps of Može 2021, run to fracture, against their tests and the paper's Abaqus.

python benchmarks/delft_fracture.py --out runs/delft
"""

from validation_figures import delft_figures
from validation_runs import run_series

if __name__ == "__main__":
    run_series("Delft", delft_figures, __doc__)
