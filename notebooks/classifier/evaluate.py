"""Counts what a model keeps and rejects in a folder of labelled candidates, as 'searchlight classify' scores them."""

import argparse
import csv
import subprocess
from pathlib import Path
from typing import Any, Callable

import h5py

LAUNCHER = Path(__file__).resolve().parents[2] / "searchlight"

Attributes = dict[str, Any]

BURSTS: dict[str, Callable[[Attributes], bool]] = {
    "all": lambda a: True,
    "matched S/N under 13": lambda a: a.get("snr_matched", a["snr"]) < 13,
    "S/N over 200": lambda a: a["snr"] > 200,
    "DM under 30": lambda a: a["dm"] < 30,
    "one or two samples wide": lambda a: a["width"] <= 2,
    "over 30 samples wide": lambda a: a["width"] > 30,
    "scattered": lambda a: a.get("true_scattering_ms", 0) > 0,
    "in under a quarter of the band": lambda a: a.get("true_band_share", 1) < 1 / 4,
    "in under a tenth of the band": lambda a: a.get("true_band_share", 1) < 1 / 10,
    "steep": lambda a: abs(a.get("true_slope", 0)) > 2,
    "in several parts": lambda a: a.get("true_parts", 1) > 1,
    "cut by the scan's start or end": lambda a: a.get("true_cut_by_edge") == 1,
    "among interference": lambda a: a.get("interference") == 1,
}


def scored(folder: Path, model: str, launcher: Path) -> list[tuple[Attributes, float]]:
    printed = subprocess.run([str(launcher.absolute()), "classify", f"--classifier={model}", str(folder)],
                             check=True, stdout=subprocess.PIPE, text=True).stdout
    candidates = []
    for row in csv.DictReader(printed.splitlines()):
        with h5py.File(row["file"], "r") as file:
            candidates.append((dict(file.attrs), float(row["probability"])))
    return candidates


def origin_of(attributes: Attributes) -> str:
    """What the search itself made of a simulated candidate."""
    origin = attributes.get("origin", "unknown")
    return origin.decode() if isinstance(origin, bytes) else str(origin)


def print_row(name: str, right: list[bool]) -> None:
    if right:
        print(f"  {name:45} {sum(right):5} of {len(right):5}  {sum(right) / len(right):.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="FETCH-format files, each with a 'label' of 1 (burst) or 0")
    parser.add_argument("--classifier", default="bundled", metavar="FILE.onnx")
    parser.add_argument("--probability-min", type=float, default=0.5)
    parser.add_argument("--launcher", type=Path, default=LAUNCHER, help="the path of the searchlight command")
    options = parser.parse_args()
    candidates = scored(options.folder, options.classifier, options.launcher)
    bursts = [(a, p >= options.probability_min) for a, p in candidates if a.get("label") == 1]
    others = [(origin_of(a), p < options.probability_min) for a, p in candidates if a.get("label") == 0]

    print("Bursts kept")
    for name, belongs in BURSTS.items():
        print_row(name, [kept for attributes, kept in bursts if belongs(attributes)])
    print("Others rejected, by the verdict of the stages before")
    print_row("all", [rejected for _, rejected in others])
    for name in sorted({origin for origin, _ in others}):
        print_row(name, [rejected for origin, rejected in others if origin == name])


if __name__ == "__main__":
    main()
