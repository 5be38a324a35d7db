"""Seeded GeoTIFF and ENVI files with random masks, sidecars and coordinate systems.

    sidecars_oracle.py make FOLDER COUNT    writes FOLDER/in
    sidecars_oracle.py check FOLDER         compares values/ and copies/ with GDAL's reading
"""

import glob
import os
import sys

import numpy as np
from osgeo import gdal, gdal_array, osr

gdal.UseExceptions()
SYSTEMS = [
    "EPSG:32633",
    "EPSG:4326",
    "EPSG:3035",
    "EPSG:2222",
    "+proj=laea +lat_0=45 +lon_0=10 +datum=WGS84",
    "+proj=lcc +lat_1=33 +lat_2=45 +lat_0=39 +lon_0=-96 +datum=NAD83",
]


def system(random):
    reference = osr.SpatialReference()
    reference.SetFromUserInput(random.choice(SYSTEMS))
    return reference


def grid(random):
    x, y = random.integers(10, 60, 2).tolist()
    return x, 0.25, 0, y, 0, -0.5


def write(path, random):
    tiff = path.endswith(".tif")
    dtype = random.choice(["u1", "u1", "u2", "i2", "i4", "f4", "f8"])
    count, height, width = random.integers([1, 5, 5], [5, 40, 40]).tolist()
    data = random.integers(0, 8, (count, height, width)).astype(dtype)
    data[:, 0, :2] = 255
    options = []
    if tiff:
        options.append("COMPRESS=" + random.choice(["NONE", "DEFLATE", "LZMA"]))
        options.append("PHOTOMETRIC=" + ("RGB" if count > 2 else "MINISBLACK"))
        if count % 2 == 0 and dtype[0] == "u" and random.random() < 0.7:
            options.append("ALPHA=YES")
        if random.random() < 0.3:
            options += ["TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16"]
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(data.dtype)
    driver = gdal.GetDriverByName("GTiff" if tiff else "ENVI")
    image = driver.Create(path, width, height, count, kind, options)
    for number, band in enumerate(data, 1):
        image.GetRasterBand(number).WriteArray(band)
    if not tiff or random.random() < 0.5:
        image.SetGeoTransform(grid(random))
        image.SetSpatialRef(system(random))
    if random.random() < 0.4:
        gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", random.choice(["YES", "NO"]))
        image.CreateMaskBand(gdal.GMF_PER_DATASET)
        mask = (random.random((height, width)) < 0.7).astype("u1") * 255
        image.GetRasterBand(1).GetMaskBand().WriteArray(mask)
    nodata, scaled = random.random(2) < 0.3
    for number in range(1, count + 1):
        if nodata:
            image.GetRasterBand(number).SetNoDataValue(3)
        if scaled:
            image.GetRasterBand(number).SetScale(0.5 * number)
            image.GetRasterBand(number).SetOffset(-10)
    return count


def add_sidecars(path, count, random):
    stem, tiff = path[:-4], path.endswith(".tif")
    if tiff and random.random() < 0.5:
        with open(stem + random.choice([".tfw", ".TFW", ".tifw", ".wld"]), "w") as out:
            out.write("2\r\n0.5\r\n0.25\r\n-3\r\n%d\r\n40.5\r\n" % random.integers(50))
    parts = []
    if random.random() < 0.3:
        parts.append("<SRS>%s</SRS>" % system(random).ExportToWkt())
    if random.random() < 0.3:
        parts.append("<GeoTransform>%s</GeoTransform>" % str(grid(random))[1:-1])
    nodata, differing, scaled = random.random(3) < 0.3
    # GDAL 3.6 forgets the gains of an ENVI header beside a band's entry that has no scale.
    scaled |= nodata and not tiff
    for number in range(1, count + 1):
        band = "<Offset>7</Offset><Scale>0.25</Scale>" if scaled else ""
        if nodata:
            band += "<NoDataValue>%d</NoDataValue>" % (number if differing else 5)
        if band:
            parts.append('<PAMRasterBand band="%d">%s</PAMRasterBand>' % (number, band))
    if parts:
        with open(path + ".aux.xml", "w") as out:
            out.write("<PAMDataset>%s</PAMDataset>" % "".join(parts))


def physical(image):
    """NaN wherever GDAL's mask, the nodata value or the alpha band says so, as gdalwarp has it."""
    bands = [image.GetRasterBand(i + 1) for i in range(image.RasterCount)]
    alpha = bands[-1].GetColorInterpretation() == gdal.GCI_AlphaBand
    planes = []
    for band in bands:
        stored = band.ReadAsArray()
        valid = (band.GetMaskBand().ReadAsArray() > 0) & (stored != band.GetNoDataValue())
        if alpha and band is not bands[-1] and stored.dtype.kind == "u":
            valid &= bands[-1].ReadAsArray() > 0
        plane = stored.astype("f8") * (band.GetScale() or 1) + (band.GetOffset() or 0)
        planes.append(np.where(valid, plane, np.nan))
    return np.array(planes)


def compare(given, path):
    ours = gdal.Open(path)
    assert np.array_equal(physical(given), physical(ours), equal_nan=True), path
    assert np.allclose(given.GetGeoTransform(), ours.GetGeoTransform(), 0, 1e-9), path
    theirs, own = given.GetSpatialRef(), ours.GetSpatialRef()
    assert (theirs is None) == (own is None), path
    assert theirs is None or theirs.ExportToProj4() == own.ExportToProj4(), path


if __name__ == "__main__":
    os.chdir(sys.argv[2])
    if sys.argv[1] == "make":
        os.mkdir("in")
        for seed in range(int(sys.argv[3])):
            generator = np.random.default_rng(seed)
            name = f"in/{seed}." + ("img" if seed % 4 == 0 else "tif")
            add_sidecars(name, write(name, generator), generator)
    else:
        names = glob.glob("in/*.tif") + glob.glob("in/*.img")
        for name in names:
            for folder in "values", "copies":
                compare(gdal.Open(name), f"{folder}/{name[3:-4]}.tif")
        print(len(names), "agree")
