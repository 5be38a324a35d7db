"""Compares coadd with SWarp, and warp and mosaic with gdalwarp.

`make sky|map FOLDER SHARED` writes the inputs and the peer's results, and prints commands.
`check sky|map FOLDER SHARED` compares the results.
"""

import csv
import json
import subprocess
import sys
from pathlib import Path

import numpy as np

STEP, KIND, FOLDER, SHARED = sys.argv[1], sys.argv[2], Path(sys.argv[3]), Path(sys.argv[4])
CASES = []


def survey(name, *options):
    size = ["--width", "300", "--height", "260", "--frames", "5", "--density", "400"]
    script = SHARED / "peers/make_survey.py"
    subprocess.run(
        [sys.executable, script, FOLDER / name, "--calibrated", *size, *options],
        check=True,
        capture_output=True,
    )
    return sorted((FOLDER / name).glob("science_??.fits"))


def command(name, words, **facts):
    CASES.append({"name": name, **facts})
    print("\t".join(map(str, words)))


def coadd(name, frames, ours="", theirs="", values=1e-3, weights=1e-4):
    peer = ["SWarp", *frames, "-COMBINE_TYPE", "WEIGHTED", "-NTHREADS", "1", "-WRITE_XML", "N"]
    peer += ["-IMAGEOUT_NAME", f"{name}.peer.fits", "-WEIGHTOUT_NAME", f"{name}.peer.weight.fits"]
    subprocess.run([*peer, *theirs.split()], cwd=FOLDER, check=True, capture_output=True)
    command(
        name,
        ["coadd", *frames, "-o", FOLDER / f"{name}.fits", *ours.split()],
        values=values,
        weights=weights,
    )


def make_sky():
    from astropy.io import fits

    night = survey("night")
    for kind in "weighted average median clipped sum min max".split():
        coadd(kind, night, f"--combine {kind}", f"-COMBINE_TYPE {kind.upper()}")
    coadd("even", night[:4], "--combine median", "-COMBINE_TYPE MEDIAN")
    for kernel in "nearest bilinear lanczos2 lanczos4".split():
        coadd(kernel, night[:3], f"--resampling {kernel}", f"-RESAMPLING_TYPE {kernel.upper()}")
    for scale in 0.3, 0.56, 0.9:
        coadd(
            f"scale{scale}",
            night[:2],
            f"--resolution {scale}",
            f"-PIXELSCALE_TYPE MANUAL -PIXEL_SCALE {scale}",
        )
    manual = "-CENTER_TYPE MANUAL -CENTER 150.01,30.005 -IMAGE_SIZE 150,120"
    coadd(
        "cut",
        night[:3],
        "--center 150.01,30.005 --size 150x120 --keep-sky",
        manual + " -SUBTRACT_BACK N",
    )
    head = "NAXIS = 2|NAXIS1 = 200|NAXIS2 = 180|CTYPE1 = 'RA---TAN'"
    head += "|CTYPE2 = 'DEC--TAN'|CRVAL1 = 150.0|CRVAL2 = 30.0"
    head += "|CRPIX1 = 90.3|CRPIX2 = 99.1|CD1_1 = -1.E-4|CD1_2 = 6.E-5|CD2_1 = 6.E-5|CD2_2 = 1.E-4"
    cards = ["{:8}= {}".format(*card.split(" = ")) for card in head.split("|")]
    for name in "turned.head", "turned.peer.head":
        (FOLDER / name).write_text("\n".join([*cards, "END     ", ""]))
    coadd("turned", night[:3])

    (FOLDER / "zero").mkdir()
    for number, frame in enumerate(night[:3]):
        pixels, header = fits.getdata(frame, header=True)
        header["CRVAL1"] = (header["CRVAL1"] - 150) % 360
        fits.writeto(FOLDER / "zero" / frame.name, pixels, header)
        weight = np.tile(np.linspace(0.01, 0.0102, 300, dtype="f4"), (260, 1))
        weight[40 + 9 * number : 60, 100:130] = weight[200, 17 + number] = 0
        fits.writeto(FOLDER / "zero" / f"{frame.stem}.weight.fits", weight)
    zero = sorted((FOLDER / "zero").glob("science_??.fits"))
    ours, theirs = "--weight {name}.weight.fits", "-WEIGHT_TYPE MAP_WEIGHT"
    coadd("absolute", zero, ours + " --absolute-weights", theirs + " -RESCALE_WEIGHTS N")
    coadd("rescaled", zero, ours, theirs, values=2e-3, weights=2e-3)

    coadd("2mass", sorted((SHARED / "data/sky/2mass-m101").glob("*.fits")))
    decam = sorted((SHARED / "data/sky/decam-dithered").glob("*_ooi_*.fits"))
    coadd("decam", decam, "--keep-sky", "-SUBTRACT_BACK N", values=2e-2)
    command("sip", ["coadd", *survey("sip", "--sip", "--cosmics", "0"), "-o", FOLDER / "sip.fits"])


def check_stars():
    """Centroids weighted by a Gaussian, of the bright stars that stand alone."""
    from astropy.io import fits
    from astropy.wcs import WCS

    pixels, header = fits.getdata(FOLDER / "sip.fits", header=True)
    truth = list(csv.DictReader((FOLDER / "sip/truth.csv").open()))
    places = WCS(header).all_world2pix([(float(s["ra"]), float(s["dec"])) for s in truth], 0)
    rows, columns = np.indices(pixels.shape)
    errors = []
    for star, place in zip(truth, places):
        alone = np.sort(np.hypot(*(places - place).T))[1] > 15
        near = np.hypot(columns - place[0], rows - place[1]) < 12
        if star["kind"] == "star" and float(star["flux"]) > 2e4 and alone and near.sum() > 440:
            x, y = place
            for _ in range(30):
                light = pixels[near] * np.exp(
                    -((columns[near] - x) ** 2 + (rows[near] - y) ** 2) / 8
                )
                x, y = (light * columns[near]).sum() / light.sum(), (
                    light * rows[near]
                ).sum() / light.sum()
            errors += [np.hypot(x - place[0], y - place[1])] if np.isfinite(x) else []
    return (
        len(errors) >= 2 and max(errors) < 0.02,
        f"{len(errors)} stars within {max(errors):.4f} pixel",
    )


def check_sky(case):
    from astropy.io import fits

    if case["name"] == "sip":
        return check_stars()
    (ours, header), (weight, _), (theirs, peer), (peer_weight, _) = (
        fits.getdata(FOLDER / f"{case['name']}{part}.fits", header=True)
        for part in ("", ".weight", ".peer", ".peer.weight")
    )
    if ours.shape != theirs.shape:
        return False, f"size {ours.shape}, not {theirs.shape}"
    grid = max(abs(header[key] - peer[key]) for key in ("CRVAL1", "CRVAL2", "CD1_1", "CD2_2"))
    both = (weight > 0) & (peer_weight > 0)
    cover = np.mean((weight > 0) != (peer_weight > 0))
    noise = 1.48 * np.median(np.abs(theirs[both] - np.median(theirs[both])))
    # A sample at the very limit of clipping, or half way between two pixels, may fall either way.
    rank = 0.9999 if case["name"] in ("clipped", "nearest") else 1
    values = np.quantile(np.abs(ours - theirs)[both] / (noise + np.abs(theirs[both])), rank)
    weights = np.quantile(np.abs(weight[both] / peer_weight[both] - 1), 0.9999)
    good = grid < 1e-8 and cover <= 1e-4 and values < case["values"] and weights < case["weights"]
    good &= np.array_equal(np.isnan(ours), weight == 0)
    if case["name"] in ("weighted", "average"):
        good &= (
            header["EXPTIME"] == peer["EXPTIME"] and abs(header["GAIN"] / peer["GAIN"] - 1) < 1e-2
        )
    keys = " ".join(
        f"{key} {header.get(key, 0):.5g}/{peer[key]:.5g}" for key in ("GAIN", "SATURATE")
    )
    return (
        good,
        f"grid {grid:.0e} cover {cover:.0e} values {values:.0e} weights {weights:.0e} {keys}",
    )


def scene(name, crs, x, y, step, hole=False, kind="f4", bands=1):
    from osgeo import gdal, gdal_array, osr

    pixels = np.random.default_rng(len(name)).uniform(10, 1000, (bands, 150, 170)).astype(kind)
    if hole:
        pixels[:, 60:75, 40:90] = pixels[:, 20, 120] = 0
    image = gdal.GetDriverByName("GTiff").CreateCopy(
        str(FOLDER / f"{name}.tif"), gdal_array.OpenArray(pixels)
    )
    system = osr.SpatialReference()
    system.SetFromUserInput(crs)
    image.SetSpatialRef(system)
    image.SetGeoTransform([x, step, 0, y, 0, -step])
    if hole:
        image.GetRasterBand(1).SetNoDataValue(0)
    return FOLDER / f"{name}.tif"


def warp(name, scenes, kernel, ours="", theirs="", crs="", tool="warp"):
    from osgeo import gdal

    peer = (
        f"-et 0 -r {kernel.replace('nearest', 'near')} -ot Float32 -dstnodata nan {theirs}".split()
    )
    # Else gdalwarp cuts its work into chunks, and widens the kernel by the shape of each.
    peer += ["-wo", "SRC_FILL_RATIO_HEURISTICS=NO"]
    options = gdal.WarpOptions(options=peer + (["-t_srs", crs] if crs else []))
    assert gdal.Warp(str(FOLDER / f"{name}.peer.tif"), list(map(str, scenes)), options=options)
    words = [tool, *scenes, "-o", FOLDER / f"{name}.out.tif", "--resampling", kernel, *ours.split()]
    command(name, words + (["--crs", crs] if crs else []), kernel=kernel)


def make_map():
    utm = scene("utm", "EPSG:32633", 620000, 5300000, 30)
    holes = scene("holes", "EPSG:32633", 622010, 5299000, 40, hole=True, kind="u2")
    for kernel in "nearest", "bilinear", "cubic", "lanczos", "average":
        # GDAL 3.6 ignores a position's fraction when it widens Lanczos, so those must be whole.
        if kernel != "lanczos":
            warp(f"degrees-{kernel}", [utm], kernel, crs="EPSG:4326")
        overshoots = kernel in ("cubic", "lanczos")
        warp(f"zone-{kernel}", [holes], kernel, "--type float32" * overshoots, crs="EPSG:32634")
        side = 150 if kernel == "lanczos" else 100
        warp(f"coarse-{kernel}", [utm], kernel, f"--resolution {side}", f"-tr {side} {side}")
    pairs = {
        "web": ("EPSG:4326", 10, 50, 0.01, "EPSG:3857"),
        "albers": ("EPSG:5070", -2e6, 2.1e6, 300, "EPSG:32611"),
        "europe": ("EPSG:2154", 6e5, 6.8e6, 500, "EPSG:3035"),
        "arctic": ("EPSG:3413", -3e5, -2e6, 1000, "EPSG:4326"),
        "pole": ("EPSG:3031", -4e5, 3e5, 5000, "EPSG:4326"),
        "britain": ("EPSG:27700", 4e5, 3e5, 100, "EPSG:32630"),
        "modis": ("+proj=sinu +R=6371007.181", 1e6, 5e6, 463, "EPSG:32632"),
        "conic": (
            "+proj=lcc +lat_1=33 +lat_2=45 +lat_0=39 +lon_0=-96 +datum=WGS84 +units=us-ft",
            1e6,
            2e6,
            900,
            "EPSG:4326",
        ),
        "ease": ("EPSG:6933", 1e6, 4e6, 9000, "+proj=laea +lat_0=30 +lon_0=18 +datum=WGS84"),
    }
    for name, (crs, x, y, step, target) in pairs.items():
        source = scene(name, crs, x, y, step, bands=2)
        warp(name, [source], "nearest" if name == "pole" else "cubic", crs=target)
    box = "621000 5296500 624000 5299000"
    warp("box", [utm], "cubic", f"--bounds {box} --resolution 20", f"-te {box} -tr 20 20")
    warp(
        "points",
        [SHARED / "data/sar/s1_grd_vv.tiff"],
        "bilinear",
        "--type float32",
        crs="EPSG:32643",
    )
    other = scene("other", "EPSG:32633", 623000, 5298020, 30)
    warp("joined", [utm, other], "nearest", tool="mosaic")
    warp("mixed", [utm, holes], "bilinear", "", "-wo XSCALE=1 -wo YSCALE=1", "EPSG:32634", "mosaic")


def check_map(case):
    from osgeo import gdal
    from scipy.ndimage import binary_erosion

    ours, theirs = (
        gdal.Open(str(FOLDER / f"{case['name']}.{part}.tif")) for part in ("out", "peer")
    )
    mine, peer = ours.ReadAsArray().astype(float), theirs.ReadAsArray()
    if mine.shape != peer.shape:
        return False, f"size {mine.shape}, not {peer.shape}"
    mine[mine == ours.GetRasterBand(1).GetNoDataValue()] = np.nan
    mine, peer = (pixels.reshape(-1, *pixels.shape[-2:]) for pixels in (mine, peer))
    corners = [
        [gdal.ApplyGeoTransform(i.GetGeoTransform(), x, x) for x in (0, 200)]
        for i in (ours, theirs)
    ]
    grid = np.abs(np.subtract(*corners)).max() / theirs.GetGeoTransform()[1]
    cover = np.mean(np.isnan(mine) != np.isnan(peer))
    inner = binary_erosion(np.isfinite(peer), np.ones((1, 5, 5)))
    # Half way between two pixels, either is the nearest.
    rank = 0.9995 if case["kernel"] == "nearest" else 1
    values = np.quantile(np.abs(mine - peer)[inner], rank) / np.ptp(peer[inner])
    same = ours.GetSpatialRef().IsSame(theirs.GetSpatialRef())
    edges = 0.03 if case["kernel"] == "average" else 1e-3
    return same and grid < 1e-3 and cover < edges and values < 1e-3, (
        f"system {same} grid {grid:.0e} cover {cover:.0e} values {values:.0e}"
    )


if STEP == "make":
    make_sky() if KIND == "sky" else make_map()
    (FOLDER / "cases.json").write_text(json.dumps(CASES))
else:
    agreed = 0
    for each in json.loads((FOLDER / "cases.json").read_text()):
        agrees, figures = check_sky(each) if KIND == "sky" else check_map(each)
        agreed += bool(agrees)
        print("ok  " if agrees else "FAIL", each["name"], figures)
    print(agreed, "agree")
