"""Calibrates plates I and II of Može 2008 from their coupon values alone, and fits a record.

    python benchmarks/validation/coupons.py
    python benchmarks/validation/coupons.py --record FILE --width 25 --thickness 8 --gauge-length 80

The rows on the thesis's flow curves give the C1 and C2 of cases/data/steels.csv, and
--update writes them there.
"""

import argparse
import csv
from pathlib import Path

import boltsplice

STEELS = Path(__file__).parents[2] / "cases" / "data" / "steels.csv"
COUPON = boltsplice.Coupon(width=25, thickness=10, gauge_length=90)
PLATES = {
    "plate-I": boltsplice.Certificate(847, 884, 14.4, 58.4, uniform_elongation=5.1),
    "plate-II": boltsplice.Certificate(796, 844, 17.1, 59.3, uniform_elongation=6.4),
}


def report(name, curve, found, folder):
    found.save(folder / f"{name}-{curve}.toml", overwrite=True)
    cells = [name, curve, "-" if found.w is None else f"{found.w:.2f}", found.c1, found.c2]
    for key, value in found.simulated.items():
        test = f" ({found.measured[key]:.1f})" if key in found.measured else ""
        cells.append(f"{value:.1f}{test}")
    error = found.record_error_percent
    cells.append("-" if error is None else f"{error:.1f}")
    print("|", " | ".join(map(str, cells)), "|", flush=True)
    for warning in found.warnings:
        print(f"Warning: {warning}")


def update_steels(fits):
    with STEELS.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        if found := fits.get(row["name"]):
            row.update(C1=f"{found.c1:g}", C2=f"{found.c2:g}")
    with STEELS.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--record", type=Path, help="a tensile record to fit too")
    for size in ("--width", "--thickness", "--gauge-length"):
        parser.add_argument(size, type=float, help="of that record's coupon, in mm")
    parser.add_argument("--update", action="store_true", help="write C1 and C2 to steels.csv")
    parser.add_argument("--out", type=Path, default=Path("runs/coupons"), help="files and plots")
    given = parser.parse_args()

    print("Simulated, with the test in brackets\n")
    print("| steel | flow curve | W | C1 | C2 | fu, MPa | A, % | Z, % | error, % of peak |")
    print("|---" * 9 + "|")
    shipped = {}
    for name, certificate in PLATES.items():
        shipped[name] = boltsplice.calibrate(certificate, COUPON, flow_curve_of=name)
        report(name, "thesis", shipped[name], given.out)
        report(name, "fitted", boltsplice.calibrate(certificate, COUPON), given.out)
    if given.update:
        if not all(found.completed for found in shipped.values()):
            raise SystemExit("A coupon stopped early, so steels.csv is left as it is.")
        update_steels(shipped)
    if given.record:
        coupon = boltsplice.Coupon(given.width, given.thickness, given.gauge_length)
        report(given.record.stem, "fitted", boltsplice.calibrate(given.record, coupon), given.out)


if __name__ == "__main__":
    main()
