"""Spoils the headers of make_survey.py frames, and compares aligned frames with the truth.

spoil TRUTH OUT    writes the frames without FLXSCALE, and with a wrong WCS or none
check TRUTH OUT    prints the worst rms error in pixels and the worst error of FLXSCALE
"""

import sys
from pathlib import Path

import numpy as np
from astropy.io import fits
from astropy.wcs import WCS


def spoil(truth: Path, out: Path) -> None:
    out.mkdir()
    for index, path in enumerate(sorted(truth.glob("science_*.fits"))):
        pixels, header = fits.getdata(path, header=True)
        del header["FLXSCALE"]
        if index % 2:
            for family in ("CTYPE*", "CRVAL*", "CRPIX*", "CD?_?", "A_*", "B_*"):
                del header[family]
        else:
            cos, sin = np.cos(np.radians(3)), np.sin(np.radians(3))
            turned = np.array([[cos, -sin], [sin, cos]]) @ WCS(header).wcs.cd
            header.update({f"CD{i + 1}_{j + 1}": turned[i, j] for i in (0, 1) for j in (0, 1)})
            header["CRPIX1"] += 50
        fits.writeto(out / path.name, pixels, header)


def check(truth: Path, out: Path) -> None:
    offsets, ratios = [], []
    for path in sorted(truth.glob("science_*.fits")):
        pixels, true = fits.getdata(path, header=True)
        head = out / (path.stem + ".head")
        if head.exists():
            fitted = fits.Header.fromtextfile(head)
        else:
            same, fitted = fits.getdata(out / path.name, header=True)
            assert same.tobytes() == pixels.tobytes(), path
        grid = np.mgrid[0 : pixels.shape[1] : 20j, 0 : pixels.shape[0] : 20j].reshape(2, -1).T
        back = WCS(true).all_world2pix(WCS(fitted).all_pix2world(grid, 0), 0, tolerance=1e-6)
        offsets.append(np.sqrt(((back - grid) ** 2).sum(axis=1).mean()))
        ratios.append(abs(fitted["FLXSCALE"] / true["FLXSCALE"] - 1))
    print(max(offsets), max(ratios))


if __name__ == "__main__":
    {"spoil": spoil, "check": check}[sys.argv[1]](Path(sys.argv[2]), Path(sys.argv[3]))
