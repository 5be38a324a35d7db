"""Holds cloud-optimised outputs to GDAL's validator, and their overviews to gdaladdo's.

    cog_oracle.py make FOLDER     writes FOLDER/in
    cog_oracle.py check FOLDER    compares FOLDER/out with it
"""

import os
import sys

import numpy as np
from osgeo import gdal, gdal_array
from osgeo_utils.samples.validate_cloud_optimized_geotiff import validate

gdal.UseExceptions()
gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")


def write(name, dtype, shape, nodata=None, masked=False):
    random = np.random.default_rng(len(name))
    data = random.integers(100, 250, shape).astype(dtype)
    missing = random.random(shape[1:]) < 0.2
    missing[100:200, 300:500] = True
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(data.dtype)
    image = gdal.GetDriverByName("GTiff").Create(f"in/{name}.tif", *shape[::-1], kind)
    image.SetGeoTransform((500000, 10, 0, 4100000, 0, -10))
    for number, band in enumerate(data, 1):
        if nodata is not None:
            band[missing] = nodata
            image.GetRasterBand(number).SetNoDataValue(nodata)
        image.GetRasterBand(number).WriteArray(band)
    if masked:
        image.CreateMaskBand(gdal.GMF_PER_DATASET)
        image.GetRasterBand(1).GetMaskBand().WriteArray(255 * ~missing)


def values(band):
    valid = band.GetMaskBand().ReadAsArray() > 0
    return np.where(valid, band.ReadAsArray().astype("f8"), np.nan)


def check(name):
    warnings, errors, _ = validate("out/" + name, full_check=True)
    assert not warnings and not errors, (name, warnings, errors)
    given, ours = gdal.Open("in/" + name), gdal.Open("out/" + name)
    assert ours.GetMetadataItem("LAYOUT", "IMAGE_STRUCTURE") == "COG", name
    assert ours.GetGeoTransform() == given.GetGeoTransform(), name
    for number in range(1, given.RasterCount + 1):
        band = ours.GetRasterBand(number)
        above = values(given.GetRasterBand(number))
        assert np.array_equal(values(band), above, equal_nan=True), name
        for level in range(band.GetOverviewCount()):
            # Each level is compared with what gdaladdo makes of the one above.
            plain = gdal_array.OpenArray(above)
            copy = gdal.GetDriverByName("GTiff").CreateCopy("/vsimem/level.tif", plain)
            copy.GetRasterBand(1).SetNoDataValue(np.nan)
            copy.BuildOverviews("AVERAGE", [2])
            expected = copy.GetRasterBand(1).GetOverview(0).ReadAsArray()
            copy = None
            above = values(band.GetOverview(level))
            rounding = 1e-3 if band.DataType == gdal.GDT_Float32 else 0.501
            assert np.allclose(above, expected, 0, rounding, equal_nan=True), (name, level)
        assert max(above.shape) <= 512, name


if __name__ == "__main__":
    os.chdir(sys.argv[2])
    if sys.argv[1] == "make":
        os.mkdir("in")
        write("even", "u2", (1, 1200, 1040), nodata=0)
        write("odd", "f4", (1, 1101, 1025), nodata=np.nan)
        write("masked", "u1", (3, 600, 1030), masked=True)
        write("small", "i2", (2, 30, 40))
    else:
        for each in os.listdir("in"):
            check(each)
        print(len(os.listdir("in")), "agree")
