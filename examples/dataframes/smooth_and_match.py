"""Smooth a survey's r-band frames, and name the sources that a table of targets knows.

spark-submit --jars skytile-spark-sql.jar smooth_and_match.py SURVEY TARGETS.csv OUT
"""

import sys

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.functions import pandas_udf

RADIUS = 2


def box_mean(pixels: np.ndarray, shape: np.ndarray) -> np.ndarray:
    """The mean around each pixel. The halo makes it right for all of the tile's core."""
    margin = (RADIUS, RADIUS)
    tile = np.pad(pixels.reshape(shape), ((0, 0), margin, margin), mode="edge")
    side = 2 * RADIUS + 1
    return sliding_window_view(tile, (1, side, side)).mean(axis=(3, 4, 5)).ravel()


def smooth(spark: SparkSession, survey: str, out: str) -> None:
    @pandas_udf("array<float>")
    def smoothed(pixels: pd.Series, shape: pd.Series) -> pd.Series:
        return pd.Series([box_mean(*tile) for tile in zip(pixels, shape)])

    images = spark.read.format("skytile").option("view", "images").load(survey)
    images.createOrReplaceTempView("images")
    chosen = spark.sql("SELECT file FROM images WHERE header['FILTER'] = 'r'")
    files = [row.file for row in chosen.collect()]

    tiles = spark.read.format("skytile").options(tile="128x128", halo=RADIUS).load(survey)
    tiles = tiles.where(tiles.file.isin(files))
    tiles.withColumn("pixels", smoothed("pixels", "shape")).write.format("skytile").save(out)


def match(spark: SparkSession, survey: str, targets: str) -> DataFrame:
    """The sources within an arcsecond of a target, which has a name, an ra and a dec."""
    sources = spark.read.format("skytile").options(view="sources", threshold=3).load(survey)
    sources.createOrReplaceTempView("sources")
    spark.read.csv(targets, header=True, inferSchema=True).createOrReplaceTempView("targets")
    return spark.sql(
        """
        SELECT name, FILE, FLUX_AUTO FROM sources JOIN targets
        ON hypot((pmod(ALPHA_J2000 - ra + 180, 360) - 180) * cos(radians(dec)),
                 DELTA_J2000 - dec) < 1 / 3600
        """
    )


def main(survey: str, targets: str, out: str) -> None:
    spark = SparkSession.builder.getOrCreate()
    smooth(spark, survey, out)
    match(spark, survey, targets).show(truncate=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
