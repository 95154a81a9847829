"""Install the committed project from a wheel and from a git URL, and use it from another folder.

Each install gets a new environment, so each downloads the packages and compiles the kernels.

    python benchmarks/performance/clean_install.py
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def call(*command: str | Path, folder: Path) -> tuple[str, float]:
    """A command's output and its wall time in seconds."""
    start = time.perf_counter()
    done = subprocess.run(
        command, cwd=folder, env=ENVIRONMENT, check=True, stdout=subprocess.PIPE, text=True
    )
    return done.stdout, time.perf_counter() - start


def install_and_use(label: str, requirement: str, folder: Path) -> float:
    venv.create(folder / "env", with_pip=True)
    scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    pip = (scripts / "python", "-m", "pip", "--disable-pip-version-check")
    call(*pip, "install", "--quiet", requirement, folder=folder)
    packages, _ = call(*pip, "list", "--format=json", folder=folder)
    if any(package["name"].lower() == "mkl" for package in json.loads(packages)):
        sys.exit(f"{label}: MKL was installed, although nothing should need it")

    command = scripts / "boltsplice"
    _, first = call(command, "run", "B111", "--out", "first", folder=folder)
    _, warm = call(command, "run", "B111", "--out", "warm", folder=folder)
    checks, checking = call(command, "check", "B111", "--json", folder=folder)
    summary = json.loads((folder / "warm" / "summary.json").read_text())
    for picture in ("curve.png", "stress.png"):
        if not (folder / "warm" / picture).exists():
            sys.exit(f"{label}: {picture} is missing")
    print(
        f"{label}, without MKL: peak {summary['peak_force_kN']:.2f} kN, "
        f"first run {first:.1f} s, warm run {warm:.1f} s, "
        f"{len(json.loads(checks)['checks'])} checks in {checking:.2f} s"
    )
    return float(summary["peak_force_kN"])


def main() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        call("git", "clone", "--quiet", ROOT, "clone", folder=scratch)
        call(sys.executable, "-m", "build", "--outdir", "dist", "clone", folder=scratch)
        wheel = next((scratch / "dist").glob("*.whl"))
        from_wheel = install_and_use("wheel", str(wheel), scratch / "wheel")
        from_git = install_and_use("git URL", f"git+{ROOT.as_uri()}", scratch / "git")
    if abs(from_wheel / from_git - 1) > 1e-6:
        sys.exit("The two installs disagree on the peak.")


if __name__ == "__main__":
    main()
