package io.skytile.sql.internal;

import io.skytile.cli.sky.CatalogueRequest;
import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.BadInputs;
import io.skytile.formats.internal.plan.GridCheck;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ReadSettings;
import io.skytile.solvers.internal.extract.CatalogueRows;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** A read as its options ask for it, with its files as they were when it was first used. */
record Reading(
    Configuration conf, List<InputFile> files, View view, ImageChoice choice, BadFiles badFiles) {
  static Reading of(Map<String, String> given, SparkSession spark) throws IOException {
    Options options = new Options(given, spark);
    Configuration conf = options.conf();
    String view = options.takeOneOf("view", "tiles", "images", "sources").orElse("tiles");
    boolean bySession =
        Boolean.parseBoolean(spark.conf().get("spark.sql.files.ignoreCorruptFiles", "false"));
    BadFiles badFiles = new BadFiles(options.takeFlag("ignorecorruptfiles").orElse(bySession));
    options
        .take("input-nodata", Reading::nodata)
        .ifPresent(value -> conf.set(ReadSettings.NODATA, value));
    List<InputFile> files = list(options.takePaths(), conf, badFiles);
    if (view.equals("sources")) {
      options
          .takeFlag("ignore-grid")
          .filter(set -> set)
          .ifPresent(set -> conf.set(GridCheck.IGNORE, "true"));
      TileSize tile = options.take("tile", TileSize::parse).orElse(null);
      CatalogueRows rows =
          CatalogueRequest.read(options.takeRest(), tile, files, conf, BadFiles.LOG::warn);
      return new Reading(conf, files, new SourcesView(rows), ImageChoice.FRAMES, badFiles);
    }
    boolean tiles = view.equals("tiles");
    boolean all = options.takeOneOf("hdus", "science", "all").map("all"::equals).orElse(!tiles);
    View rows = tiles ? tiles(options) : new ImagesView();
    options.refuseRest("The view " + view);
    return new Reading(conf, files, rows, all ? ImageChoice.ALL : ImageChoice.SCIENCE, badFiles);
  }

  private static String nodata(String value) {
    if (!ReadSettings.isNodata(value)) {
      throw new IllegalArgumentException("it must be a number");
    }
    return value;
  }

  private static View tiles(Options options) {
    int halo = options.take("halo", Integer::valueOf).orElse(0);
    if (halo < 0) {
      throw new IllegalArgumentException("The option halo must not be negative: " + halo);
    }
    return new TilesView(options.take("tile", TileSize::parse).orElse(null), halo);
  }

  /** A file that two paths name counts once. To find nothing at all is always an error. */
  private static List<InputFile> list(List<String> paths, Configuration conf, BadFiles badFiles)
      throws IOException {
    List<BadInputException> faults = new ArrayList<>();
    List<InputFile> files = InputLister.list(paths, conf, faults::add);
    if (files.isEmpty() && !faults.isEmpty()) {
      throw BadInputs.together(faults);
    }
    for (BadInputException fault : faults) {
      badFiles.skip(fault);
    }
    return InputFile.distinct(files);
  }
}
