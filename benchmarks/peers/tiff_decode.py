#!/usr/bin/python3
"""Write TIFF files with GDAL, or time GDAL's decoding of them on one thread.

`make FILE TYPE OPTION...` writes a noisy scene of a type (rgb, uint16, float32) with GDAL's
creation options. `time FILE` prints the seconds of each warm run, and then the mean sample.
"""

from __future__ import annotations

import argparse
import time

import numpy as np
from osgeo import gdal

# Plain files decode so fast that a small one would be timed in the processor's cache.
PLAIN_SIZE, COMPRESSED_SIZE = (8192, 4096), (4096, 2048)
TYPES = {"rgb": gdal.GDT_Byte, "uint16": gdal.GDT_UInt16, "float32": gdal.GDT_Float32}
WARM_UPS, RUNS = 1, 5
CACHE_BYTES = 8 << 20


def make(path: str, kind: str, options: list[str]) -> None:
    """Write slopes and waves with noise, as in a satellite scene."""
    bands, level, noise = (3, 100, 3) if kind == "rgb" else (1, 3000, 20)
    compressed = any(option.startswith("COMPRESS") for option in options)
    width, height = COMPRESSED_SIZE if compressed else PLAIN_SIZE
    random = np.random.default_rng(1)
    x, y = np.arange(width), np.arange(height)[:, None]
    image = gdal.GetDriverByName("GTiff").Create(path, width, height, bands, TYPES[kind], options)
    for band in range(bands):
        scene = level * (1 + 0.5 * np.sin(x / 90 + band) * np.cos(y / 70) + x / width / 4)
        grain = noise * random.standard_normal(scene.shape, dtype=np.float32)
        image.GetRasterBand(band + 1).WriteArray(scene + grain)
    image.FlushCache()


def time_reads(path: str) -> None:
    """Open and decode the whole file to float32, into memory that is ready."""
    # A small block cache reuses its memory, which is faster than the default.
    gdal.SetCacheMax(CACHE_BYTES)
    pixels = gdal.Open(path).ReadAsArray(buf_type=gdal.GDT_Float32)
    for run in range(WARM_UPS + RUNS):
        start = time.perf_counter()
        gdal.Open(path).ReadAsArray(buf_obj=pixels)
        if run >= WARM_UPS:
            print(time.perf_counter() - start)
    print(pixels.mean(dtype=np.float64))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("action", choices=["make", "time"])
    parser.add_argument("file")
    parser.add_argument("type", nargs="?", choices=list(TYPES), default="uint16")
    parser.add_argument("options", nargs="*")
    arguments = parser.parse_args()
    gdal.UseExceptions()
    if arguments.action == "make":
        make(arguments.file, arguments.type, arguments.options)
    else:
        time_reads(arguments.file)


if __name__ == "__main__":
    main()
