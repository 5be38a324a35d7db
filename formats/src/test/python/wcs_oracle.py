"""Prints astropy's sky positions, as lines of NAME, HDU, x, y, RA and Dec with tabs between.

headers FILE   for each line of FILE, which is one header; NAME is the line's index
images FOLDER  for each image HDU under FOLDER that astropy places on the sky

Positions in other frames than ICRS and FK5 of 2000 are converted to ICRS.
"""

import itertools
import re
import sys
import warnings
from pathlib import Path
from typing import Any

from astropy import coordinates, log, wcs
from astropy.io import fits


def frame_of(sky: Any) -> Any:
    """None where no conversion is due."""
    kind = sky.wcs.lngtyp
    if kind == "ELON":
        equinox = 2000 if sky.wcs.radesys == "ICRS" else sky.wcs.equinox
        return coordinates.BarycentricMeanEcliptic(equinox=f"J{equinox}")
    if kind == "SLON":
        return coordinates.Supergalactic()
    if kind == "RA" and (sky.wcs.radesys == "ICRS" or sky.wcs.equinox == 2000):
        if not sky.wcs.radesys.startswith("FK4"):
            return None
    return wcs.utils.wcs_to_celestial_frame(sky)


def print_positions(name: object, hdu: int, header: Any, sky: Any) -> None:
    width, height = header["NAXIS1"], header["NAXIS2"]
    frame = frame_of(sky)
    for x, y in itertools.product((0, 0.37 * width, width - 1), (0, 0.61 * height, height - 1)):
        world = sky.all_pix2world(x, y, 0)
        alpha, delta = float(world[sky.wcs.lng]), float(world[sky.wcs.lat])
        if frame is not None:
            icrs = coordinates.SkyCoord(alpha, delta, unit="deg", frame=frame).icrs
            alpha, delta = icrs.ra.deg, icrs.dec.deg
        print(name, hdu, x, y, alpha, delta, sep="\t")


def with_scamp_terms_mended(header: Any) -> Any:
    """Older releases refuse SCAMP's terms under TAN; later ones let SIP win, else read TPV."""
    terms = [key for key in header if re.fullmatch(r"PV[12]_\d+", key)]
    if "-TAN" in header.get("CTYPE1", "") and any(int(key[4:]) >= 5 for key in terms):
        if "A_ORDER" in header:
            for key in terms:
                del header[key]
        else:
            for key in ("CTYPE1", "CTYPE2"):
                header[key] = header[key].replace("-TAN", "-TPV")
    return header


def print_images(path: Path) -> None:
    with fits.open(path) as hdus:
        for index, hdu in enumerate(hdus):
            header = hdu.header
            on_sky = re.match("RA--|DEC-|[GES]L(ON|AT)", header.get("CTYPE1", ""))
            if hdu.is_image and header["NAXIS"] >= 2 and on_sky:
                sky = wcs.WCS(with_scamp_terms_mended(header), hdus, naxis=2)
                print_positions(path, index, header, sky)


def main(mode: str, source: Path) -> None:
    warnings.simplefilter("ignore")
    log.setLevel("ERROR")
    if mode == "headers":
        for index, line in enumerate(source.read_text().splitlines()):
            header = fits.Header.fromstring(line)
            print_positions(index, 0, header, wcs.WCS(with_scamp_terms_mended(header)))
        return
    for path in sorted(source.rglob("*")):
        if re.search(r"\.(fits?|fz)(\.gz|\.bz2)?$", path.name, re.IGNORECASE):
            print_images(path)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
