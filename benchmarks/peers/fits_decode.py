#!/usr/bin/python3
"""Make the frames of the FITS benchmark, or time CFITSIO reading one as 32-bit floats."""

from __future__ import annotations

import argparse
import ctypes
import subprocess
import time
from pathlib import Path

import numpy as np
from astropy.io import fits

SHAPE = (1489, 2048)
READ_ONLY = 0
TFLOAT = 42


def make(folder: Path) -> None:
    """Write one sky of noise and hot pixels in several types and two sizes; Rice-compress two."""
    random = np.random.default_rng(1)
    sky = random.normal(1000, 20, SHAPE)
    sky += (random.random(SHAPE) < 0.002) * random.exponential(2000, SHAPE)
    for name in ("float32", "float64", "uint16", "int32"):
        fits.writeto(folder / f"{name}.fits", sky.astype(name))
        fits.writeto(folder / f"large-{name}.fits", np.tile(sky.astype(name), (4, 3)))
    for name in ("float32", "uint16"):
        subprocess.run(["fpack", "-r", "-q1", "4", str(folder / f"{name}.fits")], check=True)


def time_reads(path: Path, runs: int) -> None:
    """Print the seconds of each open, read and close, then the mean of the pixels."""
    cfitsio = ctypes.CDLL("libcfitsio.so.10")
    handle, status, any_null = ctypes.c_void_p(), ctypes.c_int(0), ctypes.c_int(0)
    state = ctypes.byref(status)
    with fits.open(path) as hdus:
        header = next(hdu.header for hdu in hdus if hdu.header["NAXIS"] > 0)
    pixels = np.ones(header["NAXIS1"] * header["NAXIS2"], np.float32)
    first, count = ctypes.c_longlong(1), ctypes.c_longlong(pixels.size)
    out = ctypes.c_void_p(pixels.ctypes.data)
    for _ in range(runs):
        start = time.perf_counter()
        cfitsio.ffiopn(ctypes.byref(handle), bytes(path), READ_ONLY, state)
        # No null value: CFITSIO then skips its checks for missing pixels, its fastest way.
        cfitsio.ffgpv(handle, TFLOAT, first, count, None, out, ctypes.byref(any_null), state)
        cfitsio.ffclos(handle, state)
        print(time.perf_counter() - start)
    if status.value:
        raise SystemExit(f"{path}: CFITSIO status {status.value}")
    print(pixels.mean(dtype=np.float64))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["make", "time"])
    parser.add_argument("path", type=Path, help="the folder to fill, or the file to read")
    parser.add_argument("--runs", type=int, default=15)
    arguments = parser.parse_args()
    if arguments.action == "make":
        make(arguments.path)
    else:
        time_reads(arguments.path, arguments.runs)


if __name__ == "__main__":
    main()
