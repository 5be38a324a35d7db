"""Holds calibrate to ccdproc and astroscrappy.

`make FOLDER DATA` writes nights and prints the commands to run.
`check FOLDER DATA` judges their results.
"""

import csv
import runpy
import shutil
import sys
from pathlib import Path

import astroscrappy
import numpy as np
from astropy.io import fits

PEERS = Path(__file__).resolve().parents[4] / "benchmarks/peers"
COMPARE = runpy.run_path(str(PEERS / "compare_calibrated.py"))
WIDTH, HEIGHT = 200, 150

# The raw folder, skytile's options and the peer's, and the share of pixels that may differ.
CASES = {
    "median": ("night", "", "", 0),
    "mean": ("night", "--combine=mean --tile=37x11", "--combine=mean", 0),
    "clipped": ("night", "--combine=clipped-mean", "--combine=clipped-mean", 1e-4),
    "rays": ("night", "--cosmic-rays --tile=64x48", "--cosmics", 0),
    "columns": ("turned", "--tile=50x40", "", 0),
    "real": ("tres1", "--cosmic-rays --tile=500x300", "--cosmics", 0),
}


def run(script, *arguments):
    sys.argv = [script, *map(str, arguments)]
    printed, sys.stdout = sys.stdout, sys.stderr
    runpy.run_path(str(PEERS / script), run_name="__main__")
    sys.stdout = printed


def make(folder, data):
    night = f"--width={WIDTH} --height={HEIGHT} --frames=2 --darks=4 --cosmics=1000 --hot=300"
    run("make_survey.py", folder / "night", *night.split())
    for name in ("turned", "mosaic", "tres1"):
        (folder / name).mkdir()
    for path in (folder / "night").glob("*.fits"):
        pixels, header = fits.getdata(path, header=True)
        turned = header.copy()
        turned.update(
            BIASSEC=f"[1:{HEIGHT}, {WIDTH + 3}:{WIDTH + 30}]", TRIMSEC=f"[4:{HEIGHT - 2},6:{WIDTH}]"
        )
        fits.writeto(folder / "turned" / path.name, pixels.T, turned)
        primary = fits.Header({key: header[key] for key in ("IMAGETYP", "EXPTIME", "FILTER")})
        for key in primary:
            del header[key], turned[key]
        chips = [
            fits.ImageHDU(pixels, header, "A"),
            fits.CompImageHDU(pixels.T.copy(), turned, "B"),
        ]
        fits.HDUList([fits.PrimaryHDU(header=primary), *chips]).writeto(
            folder / "mosaic" / path.name
        )
    for path in (data / "raw/tres1").iterdir():
        if path.stem.endswith(("d", "050")):
            shutil.copy(path, folder / "tres1")
    commands = [
        [folder / raw, "-o", f"{folder / name}/", "--save-masters", folder / name, *options.split()]
        for name, (raw, options, _, _) in CASES.items()
    ]
    commands.append([folder / "mosaic", "-o", f"{folder}/chips/"])
    commands.append([data / "fits/a8280271.fits", "--no-masters", "-o", folder / "overscan.fits"])
    alone = ["--no-masters", "--cosmic-rays", "--gain=1.933", "--read-noise=4.24", "--tile=60x50"]
    commands.append([f"{data}/raw/gmos.fits[SCI]", *alone, "-o", folder / "gmos.fits"])
    tuned = ["--cosmic-limit=3", "--cosmic-share=0.5", "--cosmic-contrast=2", "--cosmic-rounds=2"]
    commands.append([f"{data}/raw/gmos.fits[SCI]", *alone, *tuned, "-o", folder / "tuned.fits"])
    # Scaled so that stars and the brighter hits pass the level that counts as saturated.
    bright = 30 * (fits.getdata(folder / "night/science_00.fits")[:, :WIDTH] - np.float32(1000))
    fits.writeto(folder / "bright.fits", bright, fits.Header({"GAIN": 0.0625, "RDNOISE": 6}))
    commands.append([folder / "bright.fits", *alone[:2], "-o", folder / "saturated.fits"])
    for command in commands:
        print("\t".join(map(str, ["calibrate", *command])))


def same_rays(path, uncleaned, **settings):
    """With skytile's bad pixels as its mask, astroscrappy must flag the very same pixels."""
    mask = fits.getdata(path, "MASK")
    hits, cleaned = astroscrappy.detect_cosmics(
        uncleaned.astype(np.float32), inmask=mask % 8 > 0, **settings
    )
    assert hits.sum() > 20 and np.array_equal(mask == 8, hits), (
        path,
        hits.sum(),
        ((mask == 8) != hits).sum(),
    )
    assert not COMPARE["differing"](fits.getdata(path), cleaned).any(), path
    return hits.sum()


def check_planes(folder):
    path = folder / "median/science_00.fits"
    image, weight, mask = (fits.getdata(path, hdu) for hdu in (0, "WEIGHT", "MASK"))
    flat, dark = (
        fits.getdata(folder / f"peer-median/master_{kind}.fits") for kind in ("flat_r", "dark")
    )
    variance = (np.maximum(image * flat + 60 * dark, 0) / 2 + (6 / 2) ** 2) / flat**2
    np.testing.assert_allclose(weight, np.where(mask == 0, 1 / variance, 0), rtol=1e-5)
    with open(folder / "night/defects.csv") as table:
        hot = {
            (int(row["y"]) - 1, int(row["x"]) - 1)
            for row in csv.DictReader(table)
            if row["file"] == "*"
        }
    assert hot and hot <= set(zip(*np.nonzero(mask & 2)))
    excess = dark - np.median(dark)
    assert np.array_equal(mask & 2 > 0, excess > 14.826 * np.median(np.abs(excess)))


def check(folder, data):
    for name, (raw, _, options, share) in CASES.items():
        run("calibrate_ccdproc.py", folder / raw, "-o", folder / f"peer-{name}", *options.split())
        print(name, COMPARE["compare"](folder / name, folder / f"peer-{name}", share))
    check_planes(folder)
    for chip, name in (("A", "median"), ("B", "columns")):
        ours, header = fits.getdata(folder / "chips/science_01.fits", chip, header=True)
        theirs, wanted = fits.getdata(folder / f"peer-{name}/science_01.fits", header=True)
        assert not COMPARE["differing"](ours, theirs).any(), chip
        assert all(
            header.get(key) == wanted.get(key) for key in ("CRPIX1", "CRPIX2", "BIASSEC", "TRIMSEC")
        ), chip
    peer = runpy.run_path(str(PEERS / "calibrate_ccdproc.py"))
    assert np.array_equal(
        fits.getdata(folder / "overscan.fits"), peer["load"](data / "fits/a8280271.fits").data
    )
    gmos, camera = fits.getdata(data / "raw/gmos.fits", "SCI"), {"gain": 1.933, "readnoise": 4.24}
    assert same_rays(folder / "gmos.fits", gmos, satlevel=1.933 * 65535, **camera) == 169
    same_rays(
        folder / "tuned.fits",
        gmos,
        satlevel=1.933 * 65535,
        sigclip=3,
        sigfrac=0.5,
        objlim=2,
        niter=2,
        **camera,
    )
    uncleaned = fits.getdata(folder / "median/science_00.fits")
    same_rays(folder / "rays/science_00.fits", uncleaned, gain=2, readnoise=6, satlevel=120000)
    bright = fits.getdata(folder / "bright.fits")
    assert (bright > 65535).sum() > 10
    same_rays(folder / "saturated.fits", bright, gain=0.0625, readnoise=6, satlevel=0.0625 * 65535)
    print("all agree")


if __name__ == "__main__":
    {"make": make, "check": check}[sys.argv[1]](Path(sys.argv[2]), Path(sys.argv[3]))
