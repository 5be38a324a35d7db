#!/usr/bin/python3
"""Convolves a frame and its variance with one fixed 21x21 kernel, and prints each run's seconds.

Usage: convolve_scipy.py FRAME RUNS. All is float32, in which scipy is fastest.
A first run is not timed.
"""

import sys
import time

import numpy as np
from astropy.io import fits
from scipy.signal import oaconvolve


def main() -> None:
    image = fits.getdata(sys.argv[1]).astype(np.float32)
    variance = image / 2
    profile = np.exp(-(np.arange(-10, 11, dtype=np.float32) ** 2) / 8)
    kernel = np.outer(profile, profile) / profile.sum() ** 2
    for run in range(int(sys.argv[2]) + 1):
        start = time.perf_counter()
        oaconvolve(image, kernel, mode="same")
        oaconvolve(variance, kernel * kernel, mode="same")
        if run:
            print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
