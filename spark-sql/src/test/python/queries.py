"""Uses the data source as a user does, in one session: queries.py FOLDER BASE EXAMPLES.

FOLDER is what oracle.py made. BASE is where Spark finds a copy of it, and writes.
"""

import json
import sys
import traceback
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet
from pyspark.sql import SparkSession

local, base = Path(sys.argv[1]), sys.argv[2]
sys.path.append(sys.argv[3])
spark = SparkSession.builder.getOrCreate()
spark.conf.set("spark.sql.execution.arrow.pyspark.enabled", "true")
spark.conf.set("spark.sql.shuffle.partitions", "2")
spark.sparkContext.setLogLevel("WARN")
spark.sparkContext.addPyFile("file://" + sys.argv[3] + "/smooth_and_match.py")


def read(name, **options):
    return spark.read.format("skytile").options(**options).load(f"{base}/data/{name}")


def write(tiles, name, mode="error", **options):
    tiles.write.format("skytile").mode(mode).options(**options).save(f"{base}/out/{name}")


def plan(rows):
    return rows._jdf.queryExecution().executedPlan().toString()


def refused(action, words):
    try:
        action()
    except Exception as failure:
        assert words in str(failure), failure
    else:
        raise AssertionError(f"no failure with: {words}")


def test_tiles_equal_the_peers_pixels():
    expected = np.load(local / "pixels.npz")
    covered = {key: np.zeros(expected[key].shape[-2:], int) for key in expected}
    tiles = read("mixed", tile="200x150", halo=8)
    assert "Exchange" not in plan(tiles)
    for tile in tiles.toPandas().itertuples():
        key = f"{tile.file.rsplit('/', 1)[1]}:{tile.image}"
        height, width = covered[key].shape
        right, bottom = tile.x + tile.width, tile.y + tile.height
        halo = (tile.halo_left, tile.halo_top, tile.halo_right, tile.halo_bottom)
        assert halo == tuple(min(8, n) for n in (tile.x, tile.y, width - right, height - bottom))
        image = expected[key].reshape(tile.bands, height, width)
        np.testing.assert_array_equal(
            tile.pixels.reshape(tile.shape),
            image[:, tile.y - halo[1] : bottom + halo[3], tile.x - halo[0] : right + halo[2]],
        )
        assert tile.pixels.dtype == np.float32
        covered[key][tile.y : bottom, tile.x : right] += 1
    assert all((times == 1).all() for times in covered.values())


def test_images_tell_headers_and_footprints():
    paths = [f"{base}/data/{name}" for name in ("survey", "mixed", "survey/one.fits")]
    rows = spark.read.format("skytile").option("view", "images").load(paths).collect()
    images = {(row.file.rsplit("/", 1)[1], row.image): row for row in rows}
    assert len(rows) == len(images) == 13
    frame = images["two.fits.fz", 1]
    assert (frame.width, frame.height, frame.bands, frame.crs) == (260, 200, 1, "ICRS")
    assert (frame.header["EXPTIME"], frame.header["OBSERVER"]) == ("30.5", "O'Neil")
    corners = json.loads((local / "corners.json").read_text())
    np.testing.assert_allclose(frame.footprint, corners, atol=1e-9, rtol=0)
    mask = images["chips é.fits", 3]
    assert (frame.science, mask.science, mask.name, mask.footprint) == (True, False, "MASK", None)
    scene = images["ZSTD.tif", 0]
    assert (scene.bands, scene.crs, scene.centre) == (3, "EPSG:32633", (500450, 4099650))
    assert scene.footprint[2] == (500900, 4099300)
    assert read("mixed/ZSTD.tif", view="images").select("centre.y").first().y == 4099650


def test_sources_equal_the_catalogue_of_extract():
    def cells(rows, names):
        return sorted(repr([row[name] for name in names]) for row in rows)

    expected = pyarrow.parquet.read_table(local / "catalogue.parquet")
    sources = read(
        "survey",
        view="sources",
        threshold=3,
        columns="+XWIN_IMAGE,FLUX_RADIUS,VIGNET(3,3)",
        header_columns="FILTER,EXPTIME",
    )
    assert sources.columns == expected.column_names and expected.num_rows > 50
    assert "Exchange" not in plan(sources)
    rows = sources.collect()
    assert {row.FILE.rsplit("/", 1)[0] for row in rows} == {f"{base}/data/survey"}
    values = [name for name in sources.columns if name != "FILE"]
    assert cells(rows, values) == cells(expected.to_pylist(), values)
    for some in (["FLUX_RADIUS", "FILTER"], ["FLAGS"], ["EXPTIME"]):
        assert cells(sources.select(some).collect(), some) == cells(rows, some)


def test_filters_prune_before_reading():
    tiles = read("bad")
    assert len(tiles.where("file LIKE '%good.fits' AND image = 0").collect()) == 1
    assert len(tiles.where("NOT file LIKE '%cut%' AND x = 0").collect()) == 1
    assert read("bad", view="sources").where("FILE LIKE '%good.fits'").first().NUMBER == 1
    assert [row.image for row in read("mixed/chips*", hdus="all").where("image > 1").collect()] == [
        2,
        3,
    ]
    spark.conf.set("spark.sql.optimizer.dynamicPartitionPruning.enabled", "true")
    chosen = read("bad/good.fits", view="images").where("header['FILTER'] = 'r'").select("file")
    assert len(tiles.join(chosen.hint("broadcast"), "file").collect()) == 1


def test_bad_files_follow_ignore_corrupt_files():
    refused(read("bad").collect, "cut.fits")
    assert [row.file[-9:] for row in read("bad", ignoreCorruptFiles=True).collect()] == [
        "good.fits"
    ]
    spark.conf.set("spark.sql.files.ignoreCorruptFiles", "true")
    try:
        assert {row.FILE[-9:] for row in read("bad", view="sources").collect()} == {"good.fits"}
        refused(lambda: read("absent").collect(), "absent")
    finally:
        spark.conf.unset("spark.sql.files.ignoreCorruptFiles")


def test_wrong_options_are_refused():
    refused(lambda: read("survey", view="stars"), "tiles, images, sources")
    refused(lambda: read("survey", hallo=2).collect(), "no option 'hallo'")
    refused(lambda: read("survey", halo="2.5").collect(), "halo cannot be '2.5'")
    refused(lambda: read("survey", view="sources", treshold=3), "no option 'treshold'")
    refused(lambda: read("survey", view="sources", threshold="high"), "high")
    refused(lambda: read("survey", view="sources", segmentation="s.fits"), "no check image")


def test_the_example():
    import smooth_and_match as example

    example.smooth(spark, f"{base}/data/survey", f"{base}/out/smooth")
    matched = example.match(spark, f"{base}/data/survey", f"{base}/data/targets.csv")
    assert [row.name for row in matched.collect()] == ["bright"] * 3


def test_the_way_back():
    place = ["file", "image", "x", "y", "width", "height"]
    chips = read("mixed/chips*", tile="100x64", halo=3)
    write(chips, "chips")
    refused(lambda: write(chips, "chips"), "already exists")
    halo = [name for name in chips.columns if name.startswith("halo")]
    doubled = chips.selectExpr(*place, *halo, "transform(pixels, v -> 2 * v) AS pixels")
    write(doubled, "chips", "overwrite")
    write(chips, "chips", "ignore")
    write(read("mixed/large.fits.fz"), "large", type="source", codec="rice")
    band = ("slice(pixels, 1, width * height) AS pixels", "1 AS bands")
    write(read("mixed/ZSTD.tif").selectExpr(*place, *band), "scenes", format="tiff")
    twins = read("twins")
    refused(lambda: write(twins, "named"), "two images would get that name")
    write(twins.selectExpr("*", "element_at(split(file, '/'), -2) AS output"), "named")


def test_no_wrong_image_is_written():
    tiles = read("survey/one.fits", tile="300x50", halo=1)
    refused(lambda: write(tiles.where("y > 0"), "gap"), "row 0 was not written")
    refused(lambda: write(tiles.drop("halo_top"), "short"), "values came for")
    refused(lambda: write(tiles.drop("pixels"), "none"), "lack the columns pixels")
    refused(lambda: write(tiles, "../data/survey", "overwrite"), "would overwrite the input")


def test_partitions_prefer_the_hosts_of_their_blocks():
    rdd = read("mixed/large.fits.fz")._jdf.queryExecution().toRdd()
    # As the scheduler sees them: the outermost RDD only inherits its hosts.
    scheduler = spark._jsc.sc()
    hosts = [
        scheduler.getPreferredLocs(rdd, i).mkString(",") for i in range(rdd.getNumPartitions())
    ]
    if base.startswith("hdfs:"):
        assert len(hosts) == 3 and all(host.startswith("node") for host in hosts), hosts
    else:
        assert len(hosts) == 1


failed = []
for name, test in [item for item in globals().items() if item[0].startswith("test_")]:
    try:
        test()
    except Exception:
        failed.append(name)
        print(f"FAILED {name}: {traceback.format_exc()[:4000]}")
print(f"Spark {spark.version}, pandas {pd.__version__}, failed: {failed}")
sys.exit(bool(failed))
