"""Makes the inputs of queries.py, and judges its outputs, with astropy and GDAL."""

import json
import sys
from pathlib import Path

import numpy as np
from astropy.io import fits
from astropy.wcs import WCS
from osgeo import gdal, osr
from scipy.ndimage import uniform_filter

gdal.UseExceptions()
random = np.random.default_rng(7)
STARS = random.uniform(20, 180, (25, 2))
GRID = (500000.0, 10.0, 0.0, 4100000.0, 0.0, -10.0)


def sky(width=260, height=200):
    y, x = np.mgrid[:height, :width]
    image = random.normal(1000, 5, (height, width))
    for number, (left, top) in enumerate(STARS):
        image += (200 + 40 * number) * np.exp(-((x - left) ** 2 + (y - top) ** 2) / 6)
    return image.astype(np.float32)


def header(band):
    wcs = WCS(naxis=2)
    wcs.wcs.ctype = ["RA---TAN", "DEC--TAN"]
    wcs.wcs.crval, wcs.wcs.crpix, wcs.wcs.cdelt = [150, 30], [100, 90], [-1e-4, 1e-4]
    cards = wcs.to_header()
    cards.update(FILTER=band, EXPTIME=30.5, OBSERVER="O'Neil")
    return cards


def scene(path, driver, values, options):
    kind = gdal.GDT_Byte if values.dtype == np.uint8 else gdal.GDT_Int16
    bands, height, width = values.shape
    out = gdal.GetDriverByName(driver).Create(str(path), width, height, bands, kind, options)
    out.SetGeoTransform(GRID)
    system = osr.SpatialReference()
    system.ImportFromEPSG(32633)
    out.SetSpatialRef(system)
    out.WriteArray(values)
    out.FlushCache()


def make(root):
    for name in ("data/survey", "data/mixed", "data/bad", "data/twins/a", "data/twins/b"):
        (root / name).mkdir(parents=True)
    data = root / "data"
    fits.writeto(data / "survey/one.fits", sky(), header("r"))
    fits.CompImageHDU(sky().astype(np.int16), header("r")).writeto(data / "survey/two.fits.fz")
    fits.writeto(data / "survey/three.fits.bz2", sky(), header("g"))

    holed = sky()
    holed[5, 7] = np.nan
    chips = [fits.ImageHDU(values, header("i"), name="SCI") for values in (holed, sky(210, 190))]
    mask = fits.ImageHDU(np.zeros((190, 210), np.uint8), name="MASK")
    fits.HDUList([fits.PrimaryHDU(), *chips, mask]).writeto(data / "mixed/chips é.fits")
    packed = fits.CompImageHDU(sky().astype(np.int32), compression_type="HCOMPRESS_1")
    packed.writeto(data / "mixed/hcompress.fits")
    noise = random.integers(0, 30000, (1300, 1100)).astype(np.int16)
    fits.CompImageHDU(noise).writeto(data / "mixed/large.fits.fz")
    cube = random.integers(0, 3000, (3, 70, 90)).astype(np.int16)
    for codec in ("DEFLATE", "ZSTD", "LZMA"):
        scene(data / f"mixed/{codec}.tif", "GTiff", cube, [f"COMPRESS={codec}", "TILED=YES"])
    bits = (cube[:1] % 2).astype(np.uint8)
    scene(data / "mixed/fax.tif", "GTiff", bits, ["COMPRESS=CCITTFAX4", "NBITS=1"])
    scene(data / "mixed/cube.img", "ENVI", cube, [])

    whole = (data / "survey/one.fits").read_bytes()
    for name in ("bad/good.fits", "twins/a/same.fits", "twins/b/same.fits"):
        (data / name).write_bytes(whole)
    (data / "bad/cut.fits").write_bytes(whole[:100_000])

    wcs = WCS(header("r"))
    ra, dec = wcs.pixel_to_world_values(*STARS[-1])
    (data / "targets.csv").write_text(f"name,ra,dec\nbright,{ra},{dec}\nelsewhere,10,10\n")
    corners = wcs.calc_footprint(axes=(260, 200), center=False)[[0, 3, 2, 1]]
    (root / "corners.json").write_text(json.dumps(corners.tolist()))
    np.savez(root / "pixels.npz", **dict(stored(data / "mixed")))


def stored(folder):
    for path in folder.iterdir():
        if path.suffix in (".tif", ".img"):
            yield f"{path.name}:0", gdal.Open(str(path)).ReadAsArray()
        elif path.suffix in (".fits", ".fz"):
            for index, hdu in enumerate(fits.open(path)):
                if hdu.data is not None and hdu.name != "MASK":
                    yield f"{path.name}:{index}", hdu.data


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def judge(root):
    data, out = root / "data", root / "out"
    assert names(out) == ["chips", "large", "named", "scenes", "smooth"], names(out)
    assert names(out / "smooth") == ["one.fits", "two.fits"]
    for source in ("one.fits", "two.fits.fz"):
        values, cards = fits.getdata(data / "survey" / source, header=True)
        result, written = fits.getdata(out / "smooth" / source.removesuffix(".fz"), header=True)
        expected = uniform_filter(values.astype(float), 5, mode="nearest")
        np.testing.assert_allclose(result, expected, rtol=1e-6)
        assert WCS(written).wcs.compare(WCS(cards).wcs) and written["FILTER"] == "r"

    for index in (1, 2):
        np.testing.assert_array_equal(
            fits.getdata(out / f"chips/chips é_{index}.fits"),
            2 * fits.getdata(data / "mixed/chips é.fits", index),
        )
    large = fits.getdata(out / "large/large.fits.fz")
    assert large.dtype == np.int16
    np.testing.assert_array_equal(large, fits.getdata(data / "mixed/large.fits.fz"))
    assert names(out / "named") == ["a.fits", "b.fits"]

    result = gdal.Open(str(out / "scenes/ZSTD.tif"))
    source = gdal.Open(str(data / "mixed/ZSTD.tif"))
    np.testing.assert_array_equal(result.ReadAsArray(), source.ReadAsArray()[0])
    assert result.GetGeoTransform() == GRID
    assert result.GetSpatialRef().GetAuthorityCode(None) == "32633"


if __name__ == "__main__":
    {"make": make, "judge": judge}[sys.argv[1]](Path(sys.argv[2]))
