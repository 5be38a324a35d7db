"""Check a catalogue against SEP run with the same options of `skytile extract`."""

import argparse
import sys

import numpy as np
import sep
from astropy.io import fits
from scipy.spatial import KDTree

DEFAULTS = {
    "noise": "global",
    "filter-mode": "matched",
    "gain": 0.0,
    "subpixels": 5,
    "aperture-radius": 5.0,
    "back-size": "64x64",
    "back-filter-size": "3x3",
    "back-filter-threshold": 0.0,
    "refine": 0,
    "kernel": "1,2,1;2,4,2;1,2,1",
    "threshold": 1.5,
    "threshold-type": "relative",
    "min-area": 5,
    "deblend-levels": 32,
    "deblend-contrast": 0.005,
    "clean-param": 1.0,
}


def extract(image, mask, args):
    mesh = [int(n) for size in (args.back_size, args.back_filter_size) for n in size.split("x")]
    sky = sep.Background(image, mask, 0.0, *mesh, args.back_filter_threshold)
    values = image - sky.back()
    noise = sky.rms() if args.noise == "local" else sky.globalrms
    rows = "1" if args.kernel == "none" else args.kernel
    objects = sep.extract(
        values,
        args.threshold,
        err=None if args.threshold_type == "absolute" else noise,
        minarea=args.min_area,
        filter_kernel=np.array([row.split(",") for row in rows.split(";")], dtype="f4"),
        filter_type="matched" if args.filter_mode == "matched" else "conv",
        deblend_nthresh=args.deblend_levels,
        deblend_cont=args.deblend_contrast,
        clean=not args.no_clean,
        clean_param=args.clean_param,
    )
    return values, noise, objects


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("frame")
    parser.add_argument("catalogue")
    parser.add_argument("--no-clean", action="store_true")
    for name, default in DEFAULTS.items():
        parser.add_argument("--" + name, type=type(default), default=default)
    args = parser.parse_args()

    image = fits.getdata(args.frame).astype("f4")
    values, noise, found = extract(image, None, args)
    for _ in range(args.refine):
        mask = np.zeros(image.shape, dtype=bool)
        theta = np.clip(found["theta"], -np.pi / 2, np.pi / 2)
        sep.mask_ellipse(mask, found["x"], found["y"], found["a"], found["b"], theta, 3.0)
        values, noise, found = extract(image, mask, args)
    flux, error, _ = sep.sum_circle(
        values,
        found["x"],
        found["y"],
        args.aperture_radius,
        err=noise,
        gain=args.gain or None,
        subpix=args.subpixels,
    )

    ours = np.genfromtxt(args.catalogue, delimiter=",", names=True)
    tree = KDTree(np.column_stack([ours["X_IMAGE"], ours["Y_IMAGE"]]) - 1)
    distance, nearest = tree.query(np.column_stack([found["x"], found["y"]]))
    ours_near = ours[nearest]
    # SEP shares blended pixels at random, which also moves the masks of --refine a little.
    limit = 1e-2 if args.refine else 1e-4
    misses = {
        "count": abs(len(ours) / len(found) - 1) / 0.02,
        "unmatched": np.mean(distance > 1) / 0.02,
        "position": np.median(distance) / limit,
    }
    theirs = {"FLUX_ISO": found["flux"], "A_IMAGE": found["a"], "B_IMAGE": found["b"]}
    theirs.update(FLUX_APER=flux, FLUXERR_APER=error)
    for name, column in theirs.items():
        misses[name] = np.percentile(abs(ours_near[name] / column - 1), 75) / limit
    print(len(found), "objects; as shares of their limits:", misses)
    if len(found) < 100 or max(misses.values()) > 1:
        sys.exit("differ")
    print("agree")


if __name__ == "__main__":
    main()
