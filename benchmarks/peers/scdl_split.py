#!/usr/bin/python3
"""Splits the scdl training data, holding every fifth sample out for validation.

Usage: scdl_split.py DATA OUT. Smaller patches are cut from those of photo17, so that every patch
size learns from the same pixels and is scored on the same ones.
"""

import sys
from pathlib import Path

import numpy as np
from astropy.io import fits
from numpy.lib.stride_tricks import sliding_window_view


def main() -> None:
    data, out = Path(sys.argv[1]), Path(sys.argv[2])
    for name, growth in (("low", 1), ("high", 2)):
        spectra = np.load(data / f"jasper_{name}.npy")
        np.save(out / f"jasper_{name}.npy", np.delete(spectra, np.s_[::5], axis=0))
        fits.writeto(out / f"jasper_validation_{name}.fits", spectra[::5].T[:, None, :])

        size = 8 * growth + 1
        patches = np.load(data / f"photo17_{name}.npy").reshape(-1, size, size)
        kept = np.delete(patches, np.s_[::5], axis=0)
        for side in (3, 4, 5):
            span = (side - 1) * growth + 1
            windows = sliding_window_view(kept, (1, span, span))
            nine = windows[:, : 5 * growth : 2 * growth, : 5 * growth : 2 * growth]
            np.save(out / f"photo{side}_{name}.npy", nine.reshape(-1, span * span))

        # One tall image, in which missing rows keep the patches apart.
        held = patches[::5].copy()
        if name == "high":
            # Near a patch's edge, larger windows would have fewer overlaps to average.
            held[:, :6], held[:, -6:], held[:, :, :6], held[:, :, -6:] = (np.nan,) * 4
        gap = ((0, 0), (0, 10 * growth - size), (0, 0))
        tall = np.pad(held, gap, constant_values=np.nan).reshape(-1, size)
        fits.writeto(out / f"photo_validation_{name}.fits", tall)


if __name__ == "__main__":
    main()
