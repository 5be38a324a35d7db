"""Small images whose masks, sidecars and headers matter, and the right results for them.

    surroundings_oracle.py make FOLDER
    surroundings_oracle.py check FOLDER

SurroundingsTest runs the commands in between.
"""

import csv
import os
import sys

import numpy as np
import tifffile
from astropy.io import fits
from osgeo import gdal, gdal_array, osr

gdal.UseExceptions()
GRID = (500000, 10, 0, 4100000, 0, -10)
LAEA = "+proj=laea +lat_0=45 +lon_0=%d +datum=WGS84"
STARS = [(20, 20), (70, 25), (48, 48), (25, 72), (75, 75)]


def even(value, dtype="f4", shape=(16, 16)):
    return np.full(shape, value, dtype)


def made(path):
    os.makedirs(os.path.dirname(path), exist_ok=True)
    return path


def raster(path, data, crs="EPSG:32633", grid=GRID):
    data = data[None] if data.ndim == 2 else data
    driver = gdal.GetDriverByName("ENVI" if path.endswith(".img") else "GTiff")
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(data.dtype)
    out = driver.Create(made(path), data.shape[2], data.shape[1], len(data), kind)
    if crs:
        system = osr.SpatialReference()
        system.SetFromUserInput(crs)
        out.SetSpatialRef(system)
        out.SetGeoTransform(grid)
    for number, band in enumerate(data, 1):
        out.GetRasterBand(number).WriteArray(band)
    return out


def frame(path, data, **cards):
    fits.PrimaryHDU(data, fits.Header(list(cards.items()))).writeto(made(path))


def text(path, content, mode="w"):
    with open(path, mode) as out:
        out.write(content)


def half(left, right, dtype):
    data = even(right, dtype)
    data[:, :8] = left
    return data


def stars():
    y, x = np.mgrid[:96, :96]
    bells = [np.exp(-((x - a) ** 2 + (y - b) ** 2) / 8) for a, b in STARS]
    return sum(bells) * 2400 / (8 * np.pi)


def tangent(ra):
    axes = dict(CTYPE1="RA---TAN", CTYPE2="DEC--TAN", CRVAL1=ra, CRVAL2=20.0)
    return dict(axes, CRPIX1=9.0, CRPIX2=9.0, CD1_1=-1e-4, CD2_2=1e-4)


def make_missing(random):
    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
    masked = raster("mask-band/a.tif", half(0, 100, "u1"))
    masked.CreateMaskBand(gdal.GMF_PER_DATASET)
    masked.GetRasterBand(1).GetMaskBand().WriteArray(half(0, 255, "u1"))
    raster("mask-band/b.tif", even(100, "u1"))
    raster("aux-xml/a.tif", half(-9999, 100, "f4"))
    text(
        "aux-xml/a.tif.aux.xml",
        '<PAMDataset><SRS>EPSG:32634</SRS><PAMRasterBand band="1">'
        "<NoDataValue>-9999</NoDataValue></PAMRasterBand></PAMDataset>",
    )
    raster("undeclared-zero/a.tif", half(0, 200, "u2"))
    sky = stars() + random.normal(1000, 1, (96, 96))
    frame("zero-padding/padded.fits", np.pad(sky, 48).astype("f4"))
    photons = random.poisson(stars() + 4).astype("f4")
    photons[0, :6] = 0
    frame("zero-padding/photons.fits", photons)
    frame("float64-narrowed/huge.fits", sky * 1e40)
    frame("float64-narrowed/pedestal.fits", sky + 1e9)


def make_grids():
    for name, value, east in ("a", 10, 500005), ("b", 30, 590005):
        raster(f"world-file/{name}.tif", even(value), None)
        text(f"world-file/{name}.tfw", f"10\n0\n0\n-10\n{east}\n4099995\n")
    raster("crs-unchecked/utm.tif", even(60))
    for meridian in 10, 80:
        for name in f"laea{meridian}.tif", f"e{meridian}.img":
            raster("crs-unchecked/" + name, even(meridian), LAEA % meridian)
    raster("vertical-datum/egm96.tif", even(1), "EPSG:32633+5773")
    raster("vertical-datum/egm2008.tif", even(2), "EPSG:32633+3855")
    ramp = np.arange(192, dtype="f4").reshape(12, 16)
    frame("row-order/a.fits", ramp, ROWORDER="TOP-DOWN")
    frame("row-order/b.fits", ramp[::-1], ROWORDER="BOTTOM-UP")
    for name, value, ra in ("raw", 1100, 150.0), ("dark", 100, 0.0), ("flat", 2, 270.0):
        frame(f"flat-with-wcs/{name}.fits", even(value), **tangent(ra))
    raster("plain-first/mask.tif", even(1), None)
    raster("plain-first/west.tif", even(5))
    raster("envi-crs-lost/krovak.tif", even(1), "EPSG:5514")
    tifffile.imwrite(made("orientation/a.tif"), ramp, extratags=[(274, "H", 1, 4)])


def make_methods(random):
    frame("mixed-units/adu.fits", even(1000), BUNIT="adu")
    frame("mixed-units/rate.fits", even(10), BUNIT="electron/s")
    for name, wavelengths in ("rgb", "650, 550, 450"), ("bgr", "450, 550, 650"):
        raster(f"mixed-units/{name}.img", even(2, shape=(3, 16, 16)), None)
        text(f"mixed-units/{name}.hdr", "wavelength = {%s}\n" % wavelengths, "a")
    for name, value, weight in ("s1", 10, 1), ("s2", 20, 1), ("s10", 100, 0):
        raster(f"weight-order/frames/{name}.tif", even(value))
        raster(f"weight-order/weights/{name}_w.tif", even(weight))
    for number in range(7):
        data = even(100, shape=(40, 40))
        data[20, 20] = 10000 if number == 3 else 100
        frame(f"one-outlier/frames/{number}.fits", data)
        frame(f"one-outlier/weights/{number}.fits", np.ones_like(data))
    raster("qa-bitwise/red.tif", even(1000, "u2", (1, 4)))
    raster("qa-bitwise/qa.tif", np.array([[1, 9, 17, 64]], "u2"))
    for name in "before", "after":
        levels = even(-20, shape=(32, 32))
        levels[16, 16] = 7
        image = raster(f"decibels/{name}.tif", levels)
        image.GetRasterBand(1).SetUnitType("dB")


def make_metadata():
    raster("stale-sidecars/new.tif", even(7))
    raster("stale-sidecars/out.tif", even(1000))
    old = gdal.Open("stale-sidecars/out.tif")
    old.BuildOverviews("AVERAGE", [2, 4])
    old.GetRasterBand(1).ComputeStatistics(False)
    for name, value, wavelength in ("red", 1000, "665"), ("nir", 3000, "842"):
        image = raster(f"stale-metadata/{name}.tif", even(value, "u2"))
        image.SetMetadata({"scale_factor": "0.0001", "units": "W/m2/sr/um"})
        band = image.GetRasterBand(1)
        band.SetDescription(name)
        band.SetUnitType("W/m2/sr/um")
        band.SetMetadataItem("wavelength", wavelength)
    frame("stale-metadata/a.fits", even(1), BUNIT="adu", SATURATE=150.0, GAIN=2.0)
    image = raster("band-scales/a.tif", even(200, "u2", (2, 16, 16)))
    for number, scale, offset in (1, 0.5, 10), (2, 0.01, -3):
        image.GetRasterBand(number).SetScale(scale)
        image.GetRasterBand(number).SetOffset(offset)


def values(path):
    return gdal.Open(path).ReadAsArray()


def code(path):
    system = gdal.Open(path).GetSpatialRef()
    return system.GetAuthorityCode(None)


def missing_then(path, value):
    data = values(path)
    assert np.isnan(data[:, 0]).all() and (data[:, -1] == value).all(), path
    assert (data[np.isfinite(data)] == value).all(), path


def fluxes(path):
    with open(path) as table:
        return [float(row["FLUX_AUTO"]) for row in csv.DictReader(table)]


def check_values():
    assert (values("mask-band/o.tif") == 100).all()
    given, copy = gdal.Open("mask-band/a.tif"), gdal.Open("mask-band/copy.tif")
    masks = [each.GetRasterBand(1).GetMaskBand().ReadAsArray() for each in (given, copy)]
    assert (masks[0] == masks[1]).all() and copy.ReadAsArray().dtype == "u1"
    missing_then("aux-xml/o.tif", 100)
    missing_then("undeclared-zero/o.tif", 200)
    for name in "o", "photons":
        found = fluxes(f"zero-padding/{name}.csv")
        assert len(found) == 5, found
    assert np.allclose(fluxes("zero-padding/o.csv"), 2400, rtol=0.1)
    assert (values("crs-unchecked/same.tif") == 0).all()
    assert (fits.getdata("flat-with-wcs/o.fits") == 500).all()
    assert (values("weight-order/o.tif") == 15).all()
    assert fits.getdata("one-outlier/mad.fits")[20, 20] == 100
    kept = values("qa-bitwise/o.tif").ravel()
    assert np.array_equal(kept, [1000, np.nan, np.nan, 1000], equal_nan=True), kept
    assert abs(values("decibels/o.tif").max() - 6.9) < 0.1


def check_metadata():
    assert code("aux-xml/o.tif") == "32634"
    assert gdal.Open("world-file/o.tif").GetGeoTransform() == GRID
    new = gdal.Open("stale-sidecars/out.tif")
    assert (new.ReadAsArray(buf_xsize=2, buf_ysize=2) == 7).all()
    assert len(new.GetFileList()) == 1, new.GetFileList()
    index = gdal.Open("stale-metadata/o.tif")
    band = index.GetRasterBand(1)
    assert not (band.GetDescription() or band.GetUnitType() or band.GetMetadata())
    assert not {"scale_factor", "units", "_FillValue"} & set(index.GetMetadata())
    assert not {"SATURATE", "GAIN", "BUNIT"} & set(fits.getheader("stale-metadata/o.fits"))
    assert "BUNIT" not in fits.getheader("mixed-units/o.fits")
    west = gdal.Open("plain-first/west.tif").GetGeoTransform()
    assert gdal.Open("plain-first/o.tif").GetGeoTransform() == west
    assert code("plain-first/o.tif") == code("plain-first/west.tif")
    assert code("envi-crs-lost/o.img") == "5514"
    tags = [tifffile.TiffFile(f"orientation/{n}.tif").pages[0].tags[274] for n in "ao"]
    assert tags[0].value == tags[1].value != 1


if __name__ == "__main__":
    os.chdir(sys.argv[2])
    if sys.argv[1] == "make":
        generator = np.random.default_rng(1)
        make_missing(generator)
        make_grids()
        make_methods(generator)
        make_metadata()
    else:
        check_values()
        check_metadata()
        print("all are right")
