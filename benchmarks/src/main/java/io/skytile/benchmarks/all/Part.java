package io.skytile.benchmarks.all;

import java.util.List;

/**
 * One process of the suite, and one section of its page.
 *
 * @param page holds the method in full, in docs/performance
 * @param method how it is timed, and how the answers are compared
 */
record Part(String title, String page, String arguments, String method) {
  static final List<Part> ALL =
      List.of(
          new Part(
              "Extraction",
              "extract",
              "extract",
              "Frames of 2048 × 1489 to a catalogue, which must agree with SEP's."),
          new Part(
              "Calibration",
              "calibrate",
              "calibrate",
              "A night of 23 frames of 2048 × 2048, as whole processes on two cores. The pixels must"
                  + " agree to 10⁻⁵, and the flags of cosmic rays away from hot pixels to 1 in 1000."),
          new Part(
              "FITS",
              "fits",
              "fits",
              "Opening and decoding on one core, once warm. The mean must equal CFITSIO's."),
          new Part(
              "TIFF",
              "tiff",
              "tiff",
              "Opening and decoding on one core, once warm. The mean must equal GDAL's."),
          new Part(
              "Raster kernels",
              "raster",
              "raster kernels",
              "A megapixel in memory on one core, once warm. Filters must be as smooth as scipy's, and"
                  + " `match` must find its template."),
          new Part(
              "Median filter",
              "raster",
              "raster process",
              "A whole process, TIFF to TIFF. The pixels must be equal away from the edges."),
          new Part(
              "Co-adds and reprojection",
              "warp",
              "warp coadd map",
              "Whole processes on two cores, and warm runs. The middles must agree in size to 1%."),
          new Part(
              "Tile sets",
              "raster",
              "raster colocated",
              "Warm executors on a testbed of three nodes. All three ways must give equal pixels."),
          new Part(
              "Start on YARN",
              "cluster",
              "cluster start",
              "From the command to the first task, on a testbed of three nodes. The catalogues"
                  + " must be equal."),
          new Part(
              "Forced photometry",
              "photometry",
              "photometry",
              "Whole processes, from frames of 2048 × 2048 to a table. Each flux must agree to 10⁻⁵."),
          new Part(
              "Subtraction",
              "subtract",
              "subtract",
              "A frame of 2048 × 2048 on one thread, once warm, with fit and detection. The peer only"
                  + " convolves. Every transient must be found."),
          new Part(
              "Pipelines",
              "pipe",
              "pipe night coadd mosaic testbed",
              "Frames of 2048 × 2048. The peers' count of sources must agree to 10%, and skytile's other ways must give equal pixels and rows."),
          new Part(
              "DataFrames",
              "sql",
              "sql",
              "A warm PySpark session on two cores. The sums must be equal."),
          new Part(
              "PCA",
              "pca",
              "pca warm mllib process",
              "187 bands to 100 components, file to file. The first eigenvalue must equal numpy's"
                  + " to 10⁻⁹, and its share of the variance MLlib's."),
          new Part(
              "Deconvolution",
              "deconvolution",
              "deconvolve peer",
              "An iteration on 10,000 stamps of 41 × 41. The costs must agree to 10⁻⁴."),
          new Part(
              "Super-resolution",
              "scdl",
              "scdl",
              "An iteration of training on 40,000 samples. The errors must agree to 0.1%."));
}
