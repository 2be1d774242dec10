"""Reads what a search left in its folder, for the notebooks beside this file."""
import os
import struct
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np
import pandas as pd

FOLDER = Path(os.environ.get("SEARCHLIGHT_RESULTS", Path(__file__).resolve().parents[1] / "results"))
DM_LABEL = "DM (pc cm$^{-3}$)"
REAL_KEYS = {"tstart", "tsamp", "fch1", "foff", "fchannel", "src_raj", "src_dej"}


def read_table(name: str) -> pd.DataFrame:
    """Pulses in a folder of release 0.1.0 have no shape, and are taken as plain boxcars across the whole band."""
    texts = {"target": str, "known_source": str}
    table = pd.read_csv(FOLDER / f"{name}.csv", dtype=texts, float_precision="round_trip")
    if "snr" in table and "snr_matched" not in table:
        return table.assign(snr_matched=table.snr, freq_low_mhz=0.0, freq_high_mhz=np.inf, scattering_ms=0.0, parts=1)
    return table


def origin(triggers: pd.DataFrame) -> str:
    """The simulator gives its scans the target "simulation"."""
    if triggers.empty:
        return "no triggers"
    return "simulated data" if (triggers.target == "simulation").any() else "observed data"


def say_origin(triggers: pd.DataFrame) -> None:
    print(f"Triggers: {len(triggers)}. This is {origin(triggers)}." if len(triggers) else "There are no triggers.")


@dataclass
class Filterbank:
    """A trigger's SIGPROC file. Its spectra are [channel][time], the highest frequency first."""
    start_mjd: float
    sample_s: float
    mhz: np.ndarray
    spectra: np.ndarray

    @staticmethod
    def read(path: str) -> "Filterbank":
        header: dict[str, float] = {}
        table = []
        with open(path, "rb") as file:
            while (key := _text(file)) != "HEADER_END":
                if key == "source_name":
                    _text(file)
                elif key == "fchannel":
                    table.append(struct.unpack("<d", file.read(8))[0])
                elif key in REAL_KEYS:
                    header[key] = struct.unpack("<d", file.read(8))[0]
                elif not key.isupper():
                    header[key] = struct.unpack("<i", file.read(4))[0]
            values = _unpack(file.read(), int(header["nbits"]))
        channels = int(header["nchans"])
        mhz = np.array(table) if table else header["fch1"] + header["foff"] * np.arange(channels)
        falling = np.argsort(-mhz)
        spectra = values[:len(values) // channels * channels].reshape(-1, channels).T[falling]
        return Filterbank(header["tstart"], header["tsamp"], mhz[falling], spectra.astype(np.float32))


def _text(file: BinaryIO) -> str:
    return file.read(struct.unpack("<i", file.read(4))[0]).decode(errors="replace")


def _unpack(data: bytes, bits: int) -> np.ndarray:
    if bits >= 8:
        return np.frombuffer(data, {8: "u1", 16: "<u2", 32: "<f4"}[bits])
    return (np.frombuffer(data, "u1")[:, None] >> np.arange(0, 8, bits, dtype="u1") & (1 << bits) - 1).ravel()
