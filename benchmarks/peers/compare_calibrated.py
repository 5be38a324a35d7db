#!/usr/bin/env python3
"""Compare a folder of skytile's masters and calibrated frames with one of calibrate_ccdproc.py.

The peer masks nothing, so skytile's bad pixels do not count, nor do cosmic rays near them.
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
from astropy.io import fits
from numpy.typing import NDArray
from scipy.ndimage import maximum_filter

COSMIC_RAY = 8
TOLERANCE = 1e-5
# A bad pixel hides its neighbours, and those are missing from the means of hits 2 further on.
REACH_OF_BAD_PIXELS = 4


def differing(ours: NDArray[np.float32], theirs: NDArray[np.float32]) -> NDArray[np.bool_]:
    assert ours.shape == theirs.shape, (ours.shape, theirs.shape)
    return np.asarray(~(np.abs(ours - theirs) <= TOLERANCE * np.maximum(np.abs(theirs), 1)))


def compare(ours: Path, theirs: Path, share: float = 0) -> str:
    """Fail if more than `share` of a file's pixels differ, or more than 1 flag in 1000."""
    flags = wrong_flags = wrong_pixels = 0
    names = [path.name for path in sorted(theirs.iterdir()) if ".cosmics" not in path.name]
    assert names, f"{theirs} is empty"
    for name in names:
        wrong = differing(fits.getdata(ours / name), fits.getdata(theirs / name))
        if not name.startswith("master_"):
            wrong &= fits.getdata(ours / name, "MASK") % COSMIC_RAY == 0
        hits_file = theirs / f"{Path(name).stem}.cosmics.fits"
        if hits_file.exists():
            mask, hits = fits.getdata(ours / name, "MASK"), fits.getdata(hits_file) > 0
            counted = ~maximum_filter(mask % COSMIC_RAY > 0, 2 * REACH_OF_BAD_PIXELS + 1)
            disputed = (mask >= COSMIC_RAY) != hits
            flags += int((hits & counted).sum())
            wrong_flags += int((disputed & counted).sum())
            # A hit with no good neighbour gets the sky mesh's level here, and the median there.
            enclosed = ~maximum_filter(~hits, 5)
            wrong &= counted & ~maximum_filter(disputed, 5) & ~enclosed
        assert wrong.mean() <= share, f"{name}: {wrong.sum()} pixels differ"
        wrong_pixels += int(wrong.sum())
    assert wrong_flags <= flags / 1000, f"{wrong_flags} of {flags} flags differ"
    return f"{len(names)} files: {wrong_pixels} pixels and {wrong_flags} of {flags} flags differ"


if __name__ == "__main__":
    print(compare(Path(sys.argv[1]), Path(sys.argv[2])))
