"""Trains the classifier and writes it as ONNX. With no options it makes the bundled model again.

Needs PyTorch, onnx, h5py and NumPy, and two cores.
"""

import argparse
import ctypes
import platform
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional as F

import examples
import weights
from examples import Examples
from network import Network
from variation import varied

PROJECT = Path(__file__).resolve().parents[2]
BUNDLED = PROJECT / "flink-jobs/src/main/resources/searchlight/classify/bundled.onnx"
# Trained from random weights on 42,000 examples of the whole band, by the script of release 0.1.0.
START = Path(__file__).with_name("start.onnx")
# Fixed, since the order of a sum decides its last bits.
THREADS = 2
BATCH = 96
HELD_OUT = 0.05
# A lost burst never comes again; a false trigger costs a look.
BURST_WEIGHT = 6.0


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=BUNDLED, help="the model to write (default: the bundled one)")
    parser.add_argument("--own", type=Path, action="append", default=[], metavar="DIR",
                        help="a folder of your own FETCH-format files, each with a 'label' of 1 (burst) or 0")
    parser.add_argument("--own-repeats", type=int, default=4, help="how often an epoch shows each of those")
    parser.add_argument("--runs", type=int, default=2, help="runs of 'searchlight training-set', with seeds from 1")
    parser.add_argument("--count", type=int, default=2400, help="candidates in each run")
    parser.add_argument("--cache", type=Path, default=PROJECT / "target/training", help="keeps the pooled runs")
    parser.add_argument("--epochs", type=int, default=8)
    parser.add_argument("--start", default=str(START), metavar="FILE.onnx|none",
                        help="a model of this script to train further, or none for random weights")
    parser.add_argument("--launcher", type=Path, default=examples.LAUNCHER, help="the path of the searchlight command")
    parser.add_argument("--seed", type=int, default=1)
    return parser.parse_args()


def split(data: Examples) -> tuple[Examples, Examples]:
    """Holds out the last files and not a random few, since neighbours share their noise and interference."""
    cut = len(data.labels) - max(1, int(HELD_OUT * len(data.labels)))
    return Examples(*(column[:cut] for column in data)), Examples(*(column[cut:] for column in data))


def loss_of(log_odds: Tensor, labels: Tensor, snrs: Tensor) -> Tensor:
    """Bursts too faint to tell from noise get no extra weight."""
    costs = torch.where((labels == 1) & (snrs >= 8), BURST_WEIGHT, 1.0)
    return F.binary_cross_entropy_with_logits(log_odds[:, 0], labels, costs)


def score(network: Network, data: Examples) -> str:
    network.eval()
    with torch.no_grad():
        batches = zip(data.spectra.split(BATCH), data.dm_times.split(BATCH))
        kept = torch.cat([network(spectra.float(), dm_times.float())[:, 0] for spectra, dm_times in batches]) >= 0
    bursts = kept[(data.labels == 1) & (data.snrs >= 10)]
    others = ~kept[(data.labels == 0) & (data.snrs >= 10)]
    return f"from S/N 10: kept {bursts.sum()} of {len(bursts)} bursts, rejected {others.sum()} of {len(others)} others"


def starting(start: str, data: Examples) -> tuple[Network, float]:
    """A network, and the highest learning rate for it."""
    if start == "none":
        return Network(), 4e-3
    sample = torch.randperm(len(data.labels))[:10 * BATCH]
    return weights.load(Path(start), data.spectra[sample].float(), data.dm_times[sample].float()), 1e-3


def train(data: Examples, held_out: Examples, epochs: int, start: str) -> Network:
    network, rate = starting(start, data)
    print("at the start, held out,", score(network, held_out), flush=True)
    network.to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    steps = len(data.labels) // BATCH
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, rate, total_steps=epochs * steps, pct_start=0.15)
    for epoch in range(epochs):
        network.train()
        total = 0.0
        for batch in torch.randperm(len(data.labels)).split(BATCH)[:steps]:
            images = varied(Examples(*(column[batch].float() for column in data)))
            loss = loss_of(network(*images), data.labels[batch], data.snrs[batch])
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            schedule.step()
            total += loss.item()
        print(f"epoch {epoch + 1}, {time.process_time():.0f} CPU s: loss {total / steps:.4f};",
              "held out,", score(network, held_out), flush=True)
    return network


def keep_freed_memory() -> None:
    """glibc otherwise hands each batch's memory back to the system, and mapping it again doubles the time."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_threshold = -1, -3
        ctypes.CDLL(None).mallopt(trim_threshold, 1 << 30)
        ctypes.CDLL(None).mallopt(mmap_threshold, 1 << 25)


def main() -> None:
    options = arguments()
    keep_freed_memory()
    torch.set_num_threads(1)
    torch.manual_seed(options.seed)
    own = [split(examples.read_folder(folder)) for folder in options.own]

    def run(seed: int) -> tuple[Examples, Examples]:
        return split(examples.simulated(seed, options.count, options.cache, options.launcher))

    with ThreadPoolExecutor(THREADS) as pool:
        runs = list(pool.map(run, range(1, options.runs + 1)))
    torch.set_num_threads(THREADS)
    data = examples.join([part for part, _ in runs + own * options.own_repeats])
    all_held_out = examples.join([part for _, part in runs + own])
    runs.clear()
    network = train(data, all_held_out, options.epochs, options.start)
    for folder, (_, held_out) in zip(options.own, own):
        print(f"held out of {folder},", score(network, held_out))
    weights.export(network, options.out)
    print(f"wrote {options.out}: {sum(tensor.numel() for tensor in network.parameters())} parameters")


if __name__ == "__main__":
    main()
