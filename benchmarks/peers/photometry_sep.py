#!/usr/bin/env python3
"""Forced photometry as a short script does it: astropy for files and WCS, and SEP's sum_circle.

Usage: photometry_sep.py POSITIONS.csv TABLE.fits RADIUS FRAME...

The positions are the columns ra and dec. The table has the columns of skytile photometry.
"""

import sys
import warnings

import numpy as np
import sep
from astropy.io import fits
from astropy.wcs import WCS

SECONDS_IN_DAY = 86400


def measure(path: str, positions: np.ndarray, radius: float) -> np.ndarray:
    with fits.open(path) as hdus:
        header = hdus[0].header
        image = hdus[0].data.astype(np.float32)
    x, y = WCS(header).all_world2pix(positions["ra"], positions["dec"], 0)
    height, width = image.shape
    on_frame = np.flatnonzero((x >= -0.5) & (x < width - 0.5) & (y >= -0.5) & (y < height - 0.5))
    x, y = x[on_frame], y[on_frame]
    # A sample of the pixels gives the noise, as it does in skytile.
    sample = image[::16, ::16]
    noise = 1.4826 * float(np.median(np.abs(sample - np.median(sample))))
    flux, error, flags = sep.sum_circle(image, x, y, radius, err=noise, subpix=0)
    mjd = header["MJD-OBS"] + header["EXPTIME"] / 2 / SECONDS_IN_DAY
    columns = {
        "FILE": np.full(len(x), path.encode()),
        "EXT_NUMBER": np.zeros(len(x), np.int32),
        "ID": (on_frame + 1).astype(np.int32),
        "MJD": np.full(len(x), mjd),
        "X_IMAGE": x + 1,
        "Y_IMAGE": y + 1,
        "FLUX_APER": flux.astype(np.float32),
        "FLUXERR_APER": error.astype(np.float32),
        "FLAGS": flags.astype(np.int32),
    }
    rows = np.empty(len(x), [(name, values.dtype) for name, values in columns.items()])
    for name, values in columns.items():
        rows[name] = values
    return rows


def main(catalogue: str, output: str, radius: str, *frames: str) -> None:
    warnings.simplefilter("ignore")
    positions = np.genfromtxt(catalogue, delimiter=",", names=True)
    rows = np.concatenate([measure(frame, positions, float(radius)) for frame in frames])
    fits.BinTableHDU(rows).writeto(output, overwrite=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
