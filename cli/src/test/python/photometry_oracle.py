"""Makes frames for photometry, and prints what photutils measures on them, as CSV.

Usage: photometry_oracle.py FOLDER

plain.fits has NaN pixels and a SIP distortion. planes.fits has two chips, each with a weight
and a mask. The positions in at.csv also lie on edges and off the frames.
"""

import sys
import warnings
from pathlib import Path

import numpy as np
from astropy.io import fits
from astropy.wcs import WCS
from photutils.aperture import CircularAnnulus, CircularAperture

WIDTH, HEIGHT = 330, 290
RADII = (0.4, 3.3, 7.0)
INNER, OUTER = 8.5, 12.25


def header(turn):
    cards = fits.Header({"CTYPE1": "RA---TAN-SIP", "CTYPE2": "DEC--TAN-SIP", "CRVAL1": 0.001})
    cards.update(CRVAL2=-40.0, CRPIX1=160.3, CRPIX2=140.0, A_ORDER=2, B_ORDER=2, A_2_0=2e-5)
    cos, sin = 1e-4 * np.cos(turn), 1e-4 * np.sin(turn)
    cards.update(B_1_1=-3e-5, CD1_1=-cos, CD1_2=sin, CD2_1=sin, CD2_2=cos, EXPTIME=864)
    cards["DATE-OBS"] = "2024-03-01T12:00:00"
    return cards


def print_rows(name, hdu, cards, image, variance, ra, dec):
    xs, ys = WCS(cards).all_world2pix(ra, dec, 0, tolerance=1e-10)
    bad = ~np.isfinite(image + variance)
    for row, (x, y) in enumerate(zip(xs, ys)):
        if not (-0.5 <= x < WIDTH - 0.5 and -0.5 <= y < HEIGHT - 0.5):
            continue
        ring = CircularAnnulus((x, y), INNER, OUTER)
        mean = ring.to_mask("exact").get_values(image, mask=bad).sum()
        mean /= ring.to_mask("exact").get_values(np.ones_like(image), mask=bad).sum()
        median = np.median(ring.to_mask("center").get_values(image, mask=bad))
        cells = [name, hdu, row + 1, x + 1, y + 1, mean, median]
        for radius in RADII:
            shares = CircularAperture((x, y), radius).to_mask("exact")
            sums = [shares.get_values(v, mask=bad).sum() for v in (image, variance, 1.0 * ~bad)]
            cells += [sums[0], np.sqrt(sums[1]), sums[2]]
        print(*cells, int(shares.get_values(1.0 * bad).sum() > 0), sep=",")


def main(folder):
    warnings.simplefilter("ignore")
    rng = np.random.default_rng(1)
    places = rng.uniform(-10, 10, (150, 2)) + rng.uniform(0, 1, (150, 2)) * (WIDTH, HEIGHT)
    ra, dec = WCS(header(0)).all_pix2world(places, 0).T
    np.savetxt(folder / "at.csv", np.c_[ra, dec], "%.17g", ",", header="ra,dec", comments="")
    sums = [f"{what}{i}" for i in range(len(RADII)) for what in ("flux", "error", "area")]
    print("file,hdu,id,x,y,mean,median", *sums, "masked", sep=",")
    shape = (HEIGHT, WIDTH)

    image = rng.normal(500, 20, shape).astype(np.float32)
    image[rng.uniform(size=shape) < 0.002] = np.nan
    fits.writeto(folder / "plain.fits", image, header(0))
    print_rows("plain.fits", 0, header(0), image.astype(float), np.full(shape, 400.0), ra, dec)

    hdus = fits.HDUList([fits.PrimaryHDU()])
    for chip in (1, 2):
        image = rng.gamma(2, 300, shape).astype(np.float32)
        weight = (rng.uniform(size=shape) > 0.001) / (image + np.float32(50))
        mask = np.where(rng.uniform(size=shape) < 0.001, 1 << 30, 0).astype(np.int32)
        variance = np.where(mask == 0, 1 / weight.astype(float), np.nan)
        print_rows("planes.fits", len(hdus), header(chip), image.astype(float), variance, ra, dec)
        for name, pixels in (("SCI", image), ("WEIGHT", weight), ("MASK", mask)):
            hdus.append(fits.ImageHDU(pixels, header(chip), name, ver=chip))
    hdus.writeto(folder / "planes.fits")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
