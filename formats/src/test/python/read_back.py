"""Reads skytile's outputs with astropy and GDAL, and fails on the first difference.

equal FOLDER      each TYPE-BANDS-CODEC.EXT against the little-endian samples in NAME.expected
rows FILE NOISE   some rows of a large int32 image, whose row y is NOISE from its sample y on
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
from astropy.io import fits
from osgeo import gdal

gdal.UseExceptions()


def expected_samples(path: Path) -> Any:
    kind = path.name.split("-")[0]
    parts = np.fromfile(f"{path}.expected", np.dtype(kind.removeprefix("complex_")))
    return parts.reshape(-1, 2) if kind.startswith("complex") else parts


def envi_samples(path: Path) -> Any:
    """GDAL's ENVI driver lacks the format's 64-bit integers, so these follow the header alone."""
    lines = path.with_suffix(".hdr").read_text().splitlines()
    header = dict(line.split(" = ", 1) for line in lines if " = " in line)
    samples = np.fromfile(path, {"14": "<i8", "15": "<u8"}[header["data type"]])
    shape = [int(header[key]) for key in ("lines", "bands", "samples")]
    return samples.reshape(shape).swapaxes(0, 1)


def gdal_samples(path: Path, expected: Any) -> Any:
    if path.suffix == ".img" and expected.dtype.name.endswith("int64"):
        return envi_samples(path)
    dataset = gdal.Open(str(path))
    kind = dataset.GetRasterBand(1).DataType
    if gdal.GetDataTypeSize(kind) // 8 != expected[0].nbytes:
        sys.exit(f"{path.name}: GDAL sees {gdal.GetDataTypeName(kind)}")
    if expected.ndim == 2:
        # numpy has no complex integers.
        return np.frombuffer(dataset.ReadRaster(), expected.dtype)
    return dataset.ReadAsArray()


def check_equal(folder: Path) -> None:
    paths = [path.with_suffix("") for path in sorted(folder.glob("*.expected"))]
    for path in paths:
        expected = expected_samples(path)
        actual = fits.getdata(path) if path.suffix == ".fits" else gdal_samples(path, expected)
        # In a compressed HDU, astropy takes the BZERO of signed bytes for scaling.
        widened = path.name.startswith("int8") and path.name.endswith(("rice.fits", "deflate.fits"))
        if actual.dtype.name != expected.dtype.name and not widened:
            sys.exit(f"{path.name}: read as {actual.dtype.name}")
        np.testing.assert_array_equal(actual.ravel(), expected.ravel(), err_msg=path.name)
    print(len(paths), "files equal")


def read_row(path: Path, y: int) -> Any:
    if path.suffix == ".fits":
        with fits.open(path) as hdus:
            return np.array(hdus[0].section[y])
    # astropy may only decompress a whole image. GDAL can do one row, but shows FITS upside down.
    packed = path.suffix == ".fz"
    dataset = gdal.Open(f'FITS:"{path}":2' if packed else str(path))
    top = dataset.RasterYSize - 1 - y if packed else y
    return dataset.ReadAsArray(0, top, dataset.RasterXSize, 1)[0]


def check_rows(path: Path, noise: Any) -> None:
    width = len(read_row(path, 0))
    height = len(noise) - width
    for y in [*range(0, height, 499), height - 1]:
        np.testing.assert_array_equal(read_row(path, y), noise[y:][:width], err_msg=f"row {y}")
    print("rows equal")


if __name__ == "__main__":
    if sys.argv[1] == "equal":
        check_equal(Path(sys.argv[2]))
    else:
        check_rows(Path(sys.argv[2]), np.fromfile(sys.argv[3], "<i4"))
