"""Time the sum of Rice-compressed frames in one Spark session, through skytile and through astropy.

spark-submit --jars skytile-spark-sql.jar sum_frames_pyspark.py FRAMES COUNT RUNS

Prints a line for each way: "result", its name, the sum, and the seconds of each run.
"""

import io
import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from astropy.io import fits
from pyspark.sql import SparkSession
from pyspark.sql.functions import udf


def compress(frames: Path, folder: Path, count: int) -> None:
    """Copies as 16-bit counts, which is how cameras store them, and links to make up the count."""
    distinct = sorted(frames.glob("*.fits"))
    for number in range(count):
        path = folder / f"{number}.fits.fz"
        if number < len(distinct):
            counts = np.clip(fits.getdata(distinct[number]), 0, 32767).astype(np.int16)
            fits.CompImageHDU(counts, compression_type="RICE_1").writeto(path)
        else:
            os.link(folder / f"{number % len(distinct)}.fits.fz", path)


def by_tiles(spark: SparkSession, folder: str) -> float:
    tiles = spark.read.format("skytile").option("tile", "4096x32").load(folder)
    return float(tiles.selectExpr("explode(pixels) AS v").selectExpr("sum(v)").first()[0])


def by_astropy(spark: SparkSession, folder: str) -> float:
    @udf("double")
    def total(content: bytes) -> float:
        return float(fits.getdata(io.BytesIO(content)).sum(dtype=np.float64))

    files = spark.read.format("binaryFile").load(folder)
    return float(files.select(total("content").alias("v")).selectExpr("sum(v)").first()[0])


def main(frames: str, count: str, runs: str) -> None:
    spark = SparkSession.builder.getOrCreate()
    spark.sparkContext.setLogLevel("ERROR")
    with tempfile.TemporaryDirectory(dir=frames) as folder:
        compress(Path(frames), Path(folder), int(count))
        for way in (by_tiles, by_astropy):
            total = way(spark, folder)
            seconds = []
            for _ in range(int(runs)):
                start = time.perf_counter()
                way(spark, folder)
                seconds.append(time.perf_counter() - start)
            print("result", way.__name__, total, *seconds, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
