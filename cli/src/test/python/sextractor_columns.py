"""Makes real frames for, and judges, the comparison of every column with SExtractor's.

`frames SKY NAME` writes detect.fits, measure.fits, weight.fits and flag.fits. `compare THEIRS OURS`
prints, as JSON, each column's median difference over the unflagged sources of two FITS catalogues.
"""

import json
import sys

import numpy as np
from astropy.io import fits
from scipy.spatial import KDTree

SDSS = "sdss/frame-%s-002583-2-0136.fits.bz2"
ESO = "eso085-030/aligned_eso085-030-00%d.fit"

TWO_MASS = "2mass-m101/hdu0_2mass-atlas-990214n-j1180244.fits"
FRAMES = {
    "sdss": (SDSS % "r", SDSS % "g", 0, np.s_[:600, 1500:]),
    "eso": (ESO % 4, ESO % 5, 0, np.s_[:350, :400]),
    "galaxies": ("galaxies.fits", None, 0, np.s_[:400, :400]),
    "2mass": (TWO_MASS, None, 0, np.s_[600:1000, 20:490]),
}
MADE_UP_WCS = dict(
    CTYPE1="RA---TAN",
    CTYPE2="DEC--TAN",
    CRVAL1=75.0,
    CRVAL2=-63.0,
    CD1_1=-3e-4,
    CD1_2=0.0,
    CD2_1=0.0,
    CD2_2=3e-4,
)


def frames(sky, name):
    """A frame without a second exposure is measured on a brighter and noisier copy."""
    first, second, hdu, part = FRAMES[name]
    pixels, header = fits.getdata(f"{sky}/{first}", hdu, header=True)
    pixels = pixels[part].astype("f4")
    keys = [*MADE_UP_WCS, "CRPIX1", "CRPIX2", "CDELT1", "CDELT2", "CROTA2"]
    wcs = (
        {key: header[key] for key in keys if key in header} if header.get("CTYPE1") else MADE_UP_WCS
    )
    wcs = fits.Header({"EQUINOX": 2000.0, "RADESYS": "ICRS", "CRPIX1": 1.0, "CRPIX2": 1.0, **wcs})
    noise = np.median(abs(np.diff(pixels)))
    other = np.random.default_rng(1).normal(1.7 * pixels, noise)
    if second:
        other = fits.getdata(f"{sky}/{second}", hdu)[part]
    if name == "sdss":
        # The camera's bands are a few pixels apart.
        shift = np.fft.ifft2(np.fft.fft2(pixels) * np.fft.fft2(other).conj()).real
        other = np.roll(other, np.unravel_index(shift.argmax(), shift.shape), (0, 1))
    rows, columns = np.indices(pixels.shape)
    weight = 1 + 0.3 * columns / columns.max()
    weight[:, 50::70] = weight[100:130, 200:230] = 0
    fits.writeto("detect.fits", pixels, wcs)
    fits.writeto("measure.fits", other.astype("f4"), wcs)
    fits.writeto("weight.fits", weight.astype("f4"))
    fits.writeto("flag.fits", (rows // 8 % 4).astype("i2"))


def gap(name, table, ours):
    """In pixels for positions; as a share of the flux for magnitudes; else mostly relative."""
    theirs = np.array(table[name], float)
    apart = abs(theirs - np.array(ours[name], float))
    if name.startswith(("ALPHA", "DELTA")) or name.split("_")[0].strip("XY") in POSITIONS:
        if "IMAGE" not in name:
            pixel = np.sqrt(np.median(table["ISOAREAF_WORLD"] / table["ISOAREAF_IMAGE"]))
            return apart / pixel
        return apart
    if "THETA" in name:
        turn = np.radians(np.minimum(apart % 180, 180 - apart % 180))
        if not name.startswith("ERR"):
            return turn
        # An error's ellipse is nearly a circle, so its turn is judged by how far its rim moves.
        a, b = (table[name.split("_")[0].replace("THETA", axis) + "_IMAGE"] for axis in "AB")
        return turn * (1 - b / a)
    if name.startswith(("MAG_", "MU_")) or name == "CLASS_STAR":
        return apart
    if name == "BACKGROUND":
        # It is 0 in a frame whose sky has been subtracted.
        return apart / np.maximum(abs(theirs), table["THRESHOLD"])
    if name == "SPREAD_MODEL":
        # It is 0 for stars, so it is judged by the larger of itself and its error.
        return apart / np.maximum(abs(theirs), table["SPREADERR_MODEL"])
    if "XY" in name:
        # So is a covariance, by the variances.
        along = [name.replace("CXY", "CXX"), name.replace("CXY", "CYY")]
        if "CXY" not in name:
            along = [name.replace("XY", "X2"), name.replace("XY", "Y2")]
        return apart / np.sqrt(abs(np.array(table[along[0]], float) * table[along[1]]))
    return apart / np.maximum(abs(theirs), 1e-30)


POSITIONS = ("", "WIN", "PEAK", "PSF")


def compare(*names):
    theirs, ours = (fits.getdata(name, 1) for name in names)
    there, here = (np.column_stack([t["X_IMAGE"], t["Y_IMAGE"]]) for t in (theirs, ours))
    distance, nearest = KDTree(here).query(there)
    unflagged = theirs["FLAGS"] == 0
    kept = unflagged & (distance <= 1)
    theirs, ours = theirs[kept], ours[nearest[kept]]
    columns = {}
    for name in theirs.names:
        gaps = np.nan_to_num(gap(name, theirs, ours), nan=1e30).reshape(len(theirs), -1)
        columns[name] = np.median(gaps, axis=0).max()
    rows = int(unflagged.sum())
    print(json.dumps({"rows": rows, "matched": kept.sum() / rows, "columns": columns}))


{"frames": frames, "compare": compare}[sys.argv[1]](*sys.argv[2:])
