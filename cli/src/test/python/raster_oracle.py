"""Makes inputs for the raster commands, and checks their results against scipy, numpy, astropy
and OpenCV.

`make FOLDER` writes the inputs and prints one command a line, with tabs between its words.
`check FOLDER` compares what those commands wrote, and prints how many agreed.
"""

import csv
import sys
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from astropy.io import fits
from astropy.stats import sigma_clip
from astropy.wcs import WCS
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import ndimage

Array = NDArray[Any]
Case = tuple[str, Callable[[], Array]]
SHAPE = (61, 83)
FRAMES = 14
SKY = {"CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": 150.0, "CRVAL2": 62.0}
SKY |= {"CRPIX1": 40.0, "CRPIX2": 30.0, "CDELT1": -0.001, "CDELT2": 0.001}


def make_inputs() -> dict[str, Array]:
    random = np.random.default_rng(5)

    def speckle(shape: tuple[int, ...], missing: float) -> Array:
        values = random.gamma(2, 50, shape) * np.linspace(1, 3, shape[-1])
        return np.where(random.random(shape) < missing, np.nan, values).astype(np.float32)

    images: dict[str, Array] = {
        "counts": random.integers(0, 65536, SHAPE).astype(np.uint16),
        "dark": random.integers(0, 65536, SHAPE).astype(np.uint16),
        "wide": random.integers(2**32 - 1000, 2**32, SHAPE).astype(np.uint32),
        "plain": speckle(SHAPE, 0),
        "gaps": speckle(SHAPE, 0.05),
        "cube": speckle((3, *SHAPE), 0),
        "later": speckle((3, *SHAPE), 0.01),
    }
    images["gaps"][20:33, 5:30] = np.nan
    images["small"] = images["plain"][10:15, 20:26]
    images["large"] = images["plain"][30:47, 40:52]
    images["patch"] = images["cube"][:, 8:17, 60:69]
    for i in range(FRAMES):
        spikes = 3000 * (random.random(SHAPE) < 0.05)
        images[f"frames/{i:02}"] = (speckle(SHAPE, 0.1) + spikes).astype(np.float32)
        images[f"weights/{i:02}"] = random.integers(0, 9, SHAPE).astype(np.float32)
    return images


def windows(image: Array, height: int, width: int) -> Array:
    padded = np.pad(image, ((height // 2,) * 2, (width // 2,) * 2), "symmetric")
    return sliding_window_view(padded, (height, width))


def over_windows(reduce: Callable[..., Array], image: Array, height: int, width: int) -> Array:
    return np.where(np.isnan(image), np.nan, reduce(windows(image, height, width), axis=(2, 3)))


def gaussian(image: Array, sigma: float) -> Array:
    valid = ~np.isnan(image)
    sums = ndimage.gaussian_filter(np.where(valid, image, 0), sigma)
    return np.where(valid, sums / ndimage.gaussian_filter(valid * 1.0, sigma), np.nan)


def lee(image: Array, side: int, looks: float) -> Array:
    mean = over_windows(np.nanmean, image, side, side)
    variance = over_windows(np.nanvar, image, side, side)
    gain = np.where(variance > 0, np.maximum(0, 1 - mean**2 / (looks * variance)), 0)
    return np.asarray(mean + gain * (image - mean))


def nlmeans(image: Array, side: int, patch: int, sigma: float) -> Array:
    padded = np.pad(image, side // 2 + patch // 2, "symmetric")
    patches: Any = sliding_window_view(padded, (patch, patch))
    rivals = sliding_window_view(patches, (*SHAPE, patch, patch))[:, :, 0, 0]
    rivals = rivals.transpose(0, 1, 4, 5, 2, 3)
    distance = np.nanmean((rivals - rivals[side // 2, side // 2]) ** 2, axis=(2, 3))
    values = rivals[:, :, patch // 2, patch // 2]
    weights = np.exp(-np.maximum(distance - 2 * sigma**2, 0) / (0.4 * sigma) ** 2)
    weights[np.isnan(values)] = 0
    means = np.nansum(weights * values, axis=(0, 1)) / np.nansum(weights, axis=(0, 1))
    return np.where(np.isnan(image), np.nan, means)


def log_ratio(before: Array, after: Array, side: int) -> Array:
    gaps = 0 * (before + after)
    means = [over_windows(np.nanmean, date + gaps, side, side) for date in (before, after)]
    return np.asarray(10 * np.log10(means[1] / means[0]))


def filter_cases(image: dict[str, Array]) -> Iterator[Case]:
    plain, gaps, counts = image["plain"], image["gaps"], image["counts"]
    for height, width in (3, 3), (5, 5), (7, 7), (15, 15), (3, 9), (33, 29):
        for name in "counts", "plain", "wide":
            expected = partial(ndimage.median_filter, image[name], (height, width))
            yield f"filter median {name}.fits --size {width}x{height}", expected
    yield "filter median gaps.fits --size 5x3", lambda: over_windows(np.nanmedian, gaps, 3, 5)
    yield "filter median cube.fits", lambda: ndimage.median_filter(image["cube"], (1, 3, 3))
    yield "filter median wide.fits --type float64", lambda: ndimage.median_filter(image["wide"], 3)
    yield "filter median counts.fits --type float32", lambda: ndimage.median_filter(counts, 3)
    yield "filter mean counts.fits --size 9x5", lambda: ndimage.uniform_filter(counts, (5, 9))
    yield "filter mean gaps.fits", lambda: over_windows(np.nanmean, gaps, 3, 3)
    yield "filter gaussian counts.fits --sigma 1.3", lambda: ndimage.gaussian_filter(counts, 1.3)
    yield "filter gaussian cube.fits --sigma 25", lambda: ndimage.gaussian_filter(
        image["cube"], (0, 25, 25)
    )
    yield "filter gaussian gaps.fits --sigma 2", lambda: gaussian(gaps, 2)
    yield "filter sobel gaps.fits", lambda: np.hypot(
        ndimage.sobel(gaps, 0), ndimage.sobel(gaps, 1)
    ) + 0 * over_windows(np.sum, gaps, 3, 3)
    yield "filter lee gaps.fits --size 7 --looks 2.5", lambda: lee(gaps, 7, 2.5)
    yield "filter nlmeans plain.fits --sigma 90", lambda: nlmeans(plain, 11, 5, 90)
    yield "filter nlmeans gaps.fits --sigma 90 --size 7 --patch 3", lambda: nlmeans(gaps, 7, 3, 90)


def bundle_cases(image: dict[str, Array]) -> Iterator[Case]:
    plain, gaps, cube, later = (image[name] for name in ("plain", "gaps", "cube", "later"))
    yield "calc a-b counts.fits dark.fits", lambda: image["counts"] - image["dark"]
    yield "calc -a+4294967295 wide.fits", lambda: 4294967295 - image["wide"]
    yield "calc a-1 wide.fits --type uint32 --nodata none", lambda: image["wide"] - 1
    yield "calc where(b>200,a,sqrt(a[3])) later.fits plain.fits", lambda: np.where(
        plain > 200, later, np.sqrt(later[2])
    )
    dates = "change plain.fits gaps.fits"
    yield dates, lambda: np.stack([plain, gaps, (plain + gaps) / 2])
    yield f"{dates} --method log-ratio --size 5", lambda: log_ratio(plain, gaps, 5)
    yield f"{dates} --method log-ratio --db", lambda: log_ratio(
        10 ** (plain / 10), 10 ** (gaps / 10), 3
    )
    yield f"{dates} --method log-ratio --threshold 2", lambda: (
        (abs(log_ratio(plain, gaps, 3)) > 2) + 0 * gaps
    )
    yield "change cube.fits later.fits --method log-ratio", lambda: np.sqrt(
        np.mean([log_ratio(a, b, 3) ** 2 for a, b in zip(cube, later)], axis=0)
    )

    frames = np.stack([image[f"frames/{i:02}"] for i in range(FRAMES)])
    weights = np.stack([image[f"weights/{i:02}"] for i in range(FRAMES)])
    used = np.ma.masked_invalid(np.where(weights > 0, frames, np.nan))
    yield "stack median frames", lambda: np.nanmedian(frames, axis=0)
    yield "stack mean frames", lambda: np.nanmean(frames, axis=0)
    yield "stack clipped-mean frames", lambda: sigma_clip(frames, axis=0).mean(axis=0)
    yield "stack median frames --weights weights", lambda: np.ma.median(used, axis=0)
    yield "stack mean frames --weights weights", lambda: np.ma.average(used, 0, weights)
    yield "stack clipped-mean frames --weights weights", lambda: np.ma.average(
        sigma_clip(used, axis=0), 0, weights
    )


def matches(image: Array, template: Array, threshold: float) -> Array:
    """Rows of x, y, right ascension, declination and score."""
    scene, wanted = (np.moveaxis(np.array(a, "f4", ndmin=3), 0, 2) for a in (image, template))
    scores = cv2.matchTemplate(scene, wanted, cv2.TM_CCOEFF_NORMED)
    height, width = wanted.shape[:2]
    best = ndimage.maximum_filter(scores, (height | 1, width | 1), mode="nearest")
    top, left = np.nonzero((scores == best) & (scores >= threshold))
    x, y = left + (width - 1) / 2, top + (height - 1) / 2
    world = WCS(fits.Header(SKY)).wcs_pix2world(x, y, 0)
    return np.column_stack([x, y, *world, scores[top, left]])


def all_cases() -> list[Case]:
    image = {name: values.astype(float) for name, values in make_inputs().items()}
    searches = ("plain", "small", 0.4), ("plain", "large", 0.15), ("cube", "patch", 0.15)
    return [*filter_cases(image), *bundle_cases(image)] + [
        (
            f"match {scene}.fits --template {name}.fits --threshold {least}",
            partial(matches, image[scene], image[name], least),
        )
        for scene, name, least in searches
    ]


def result_name(index: int, command: str) -> str:
    return f"result-{index}.csv" if command.startswith("match") else f"result-{index}.fits"


def make(folder: Path) -> None:
    for name, values in make_inputs().items():
        (folder / name).parent.mkdir(exist_ok=True)
        fits.writeto(folder / f"{name}.fits", values, fits.Header(SKY))
    for index, (command, _) in enumerate(all_cases()):
        words = [*command.split(), "-o", str(folder / result_name(index, command))]
        print(*(folder / word if (folder / word).exists() else word for word in words), sep="\t")


def check(folder: Path) -> None:
    cases = all_cases()
    for index, (command, oracle) in enumerate(cases):
        result = folder / result_name(index, command)
        expected = np.ma.filled(oracle(), np.nan)
        if command.startswith("match"):
            rows = list(csv.reader(result.read_text().splitlines()))[1:]
            actual = np.array([row[2:] for row in rows], float)
            np.testing.assert_allclose(actual[:, :4], expected[:, :4], 0, 1e-8, err_msg=command)
            # OpenCV correlates in float32.
            np.testing.assert_allclose(actual[:, 4], expected[:, 4], 0, 2e-5, err_msg=command)
            continue
        actual = fits.getdata(result)
        if "wide" in command or command.startswith("filter median"):
            np.testing.assert_array_equal(actual, expected.astype(actual.dtype), command)
        else:
            # A few roundings to float32; the weights of nlmeans magnify them.
            tolerance = 2e-5 if "nlmeans" in command else 1e-6
            np.testing.assert_allclose(actual, expected, tolerance, 1e-6, err_msg=command)
    print(len(cases), "agree")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    {"make": make, "check": check}[sys.argv[1]](Path(sys.argv[2]))
