"""Labelled candidates for training: read from FETCH-format files, pooled and cached."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import h5py
import numpy as np
import torch
from torch import Tensor

from network import SIZE, pool_dm_time, pool_spectrum

LAUNCHER = Path(__file__).resolve().parents[2] / "searchlight"
# In the whole band's images, a burst narrower than this looks as a transmitter does in the fitted ones.
LEAST_SHARE = 0.15


class Examples(NamedTuple):
    """Pooled images in half precision, 28 kB a candidate. A label is 1 for a burst and 0 for anything else."""

    spectra: Tensor
    dm_times: Tensor
    labels: Tensor
    snrs: Tensor


def join(parts: list[Examples]) -> Examples:
    return Examples(*(torch.cat(column) for column in zip(*parts)))


def normalised(pixels: np.ndarray) -> Tensor:
    """As the product does it: no straight line in any row, and unit deviation. The network takes off the median."""
    image = torch.from_numpy(np.nan_to_num(pixels.reshape(SIZE, SIZE).astype(np.float32), posinf=0, neginf=0))
    image = image - image.mean(1, keepdim=True)
    ramp = torch.linspace(-1, 1, SIZE)
    image -= torch.outer(image @ ramp / (ramp @ ramp), ramp)
    return (image / image.square().mean().sqrt().clamp(min=1e-30)).reshape(1, 1, SIZE, SIZE)


def read(path: Path) -> Examples:
    """The images of the whole band, which other tools would give, and those cut to the pulse's own if it has any."""
    with h5py.File(path, "r") as file:
        label = file.attrs.get("label")
        if label not in (0, 1):
            sys.exit(f"{path}: its attribute 'label' is {label}; set it to 1 for a burst and 0 for anything else")
        pairs = [(file[f"{prefix}data_freq_time"][()].T.copy(), file[f"{prefix}data_dm_time"][()])
                 for prefix in prefixes(file)]
        snr = float(file.attrs.get("snr_matched", file.attrs.get("snr", 10)))
    return Examples(torch.cat([pool_spectrum(normalised(spectrum)) for spectrum, _ in pairs]).half(),
                    torch.cat([pool_dm_time(normalised(dm_time)) for _, dm_time in pairs]).half(),
                    torch.full((len(pairs),), float(label)), torch.full((len(pairs),), snr))


def prefixes(file: h5py.File) -> list[str]:
    if "fitted_data_freq_time" not in file:
        return [""]
    facts = file.attrs
    share = (facts["freq_high_mhz"] - facts["freq_low_mhz"]) / abs(facts["foff"] * facts["nchans"])
    return ["fitted_", ""] if share >= LEAST_SHARE else ["fitted_"]


def read_folder(folder: Path) -> Examples:
    files = sorted(folder.rglob("*.h5"))
    if not files:
        sys.exit(f"{folder}: holds no .h5 files")
    return join([read(file) for file in files])


def simulated(seed: int, count: int, cache: Path, launcher: Path) -> Examples:
    """One run of 'searchlight training-set'. Its files are large, so each is pooled and deleted as it comes."""
    cached = cache / f"fitted-seed-{seed}-count-{count}.pt"
    if not cached.exists():
        cache.mkdir(parents=True, exist_ok=True)
        by_name: dict[str, Examples] = {}
        with tempfile.TemporaryDirectory(dir=cache) as folder:
            flags = [f"--seed={seed}", f"--count={count}", f"--out={folder}"]
            command = [str(launcher.absolute()), "training-set", *flags]
            with subprocess.Popen(command) as run:
                finished = False
                while not finished:
                    time.sleep(0.5)
                    finished = run.poll() is not None
                    for file in Path(folder).glob("*.h5"):
                        by_name[file.name] = read(file)
                        file.unlink()
            if run.returncode:
                raise subprocess.CalledProcessError(run.returncode, command)
        torch.save(tuple(join([by_name[name] for name in sorted(by_name)])), cached)
    return Examples(*torch.load(cached))
