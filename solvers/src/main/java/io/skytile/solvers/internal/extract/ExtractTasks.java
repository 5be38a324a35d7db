package io.skytile.solvers.internal.extract;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.InputPlan.CutImage;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.SideBySide;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.bulk.BulkTable;
import io.skytile.solvers.internal.bulk.Harvest;
import io.skytile.solvers.internal.bulk.Outcomes;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The steps from input files to the rows of a table, which a whole run and a batch share. */
record ExtractTasks(Configuration conf, ExtractSettings settings, @Nullable TileSize tile) {
  /** A pixel, and as much again for detected pixels and a decompressed file. */
  private static final int HEAP_BYTES_PER_PIXEL = 12;

  /** The room for the name of an ENVI data file, where its header was named. */
  private static final int FILE_NAME_MARGIN = 8;

  /** Takes the number of tasks that the small files should make, if their size allows. */
  InputPlan plan(BulkTable table, List<InputFile> inputs, int packs) throws IOException {
    int halo = settings.detection().kernel().haloRows();
    return table.plan(ImageChoice.FRAMES, FileRegions.wholeBytes(inputs), halo, packs);
  }

  /** The heap of one task. */
  long heapBytes(long largestSplitBytes) {
    long tilePixels = tile == null ? 0 : (long) tile.width() * tile.height();
    long pixels = Math.max(RegionWork.ONE_PASS_PIXELS, Math.min(tilePixels, largestSplitBytes));
    int noiseBytes = settings.maps().weights() == null ? 0 : 2 * Float.BYTES;
    return (HEAP_BYTES_PER_PIXEL + noiseBytes) * pixels;
  }

  BulkTable.Writing begin(BulkTable table, List<InputFile> inputs) throws IOException {
    int nameSize = inputs.stream().mapToInt(in -> TableFormat.textSize(in.name())).max().orElse(0);
    return table.begin(settings.columns(nameSize + FILE_NAME_MARGIN));
  }

  /** Where check images wait until they are published. */
  static String checkFolder(BulkTable.Writing writing) {
    return writing.staged().extras().toString();
  }

  void run(JavaSparkContext spark, InputPlan plan, BulkTable.Writing writing, boolean strict)
      throws IOException {
    ImageTask task = new ImageTask(settings, tile, writing.table(), checkFolder(writing));
    writing.harvest(spark, plan.packed(), new FrameTask(task, strict));
    SideBySide.forEach(plan.cutImages(), cut -> extractCut(spark, cut, task, writing));
  }

  private void extractCut(
      JavaSparkContext spark, CutImage cut, ImageTask task, BulkTable.Writing writing)
      throws IOException {
    Harvest harvest = new Harvest();
    try {
      if (task.takes(cut.image())) {
        SplitTasks regions = new SplitTasks(spark, conf, cut.splits());
        List<Chunk> chunks =
            task.cut(cut, regions, conf, whyNoWcs -> harvest.remember(cut.input(), whyNoWcs));
        harvest.add(new Harvest.Frame(cut.input(), cut.image().index(), chunks));
      }
    } catch (BadInputException bad) {
      harvest.skip(cut.input(), bad);
    }
    writing.add(harvest, cut.splits());
  }

  /** Words what the table holds. */
  static Outcome outcome(BulkTable catalogue, List<InputFile> inputs, List<String> ofCheckImages) {
    Ledger ledger = catalogue.ledger();
    List<Outcome.Frame> frames = new ArrayList<>();
    Map<String, List<String>> withoutWcs = new TreeMap<>();
    for (int input = 0; input < ledger.inputs(); input++) {
      String file = inputs.get(input).name();
      InputResult result = ledger.result(input).orElse(InputResult.NOTHING);
      for (InputResult.Rows image : result.frames()) {
        frames.add(
            new Outcome.Frame(
                file, image.index(), image.chunks().stream().mapToLong(Chunk::rows).sum()));
      }
      result
          .details()
          .forEach(why -> withoutWcs.computeIfAbsent(why, first -> new ArrayList<>()).add(file));
    }
    List<String> warnings = new ArrayList<>(catalogue.notes());
    warnings.addAll(ledger.notes());
    withoutWcs.forEach((why, files) -> warnings.add(noWcsWarning(why, files)));
    warnings.addAll(ofCheckImages);
    long sources = frames.stream().mapToLong(Outcome.Frame::sources).sum();
    String summary =
        "Wrote "
            + (sources + (sources == 1 ? " source from " : " sources from "))
            + (frames.size() + (frames.size() == 1 ? " image to " : " images to "))
            + ledger.outputName();
    Map<String, Object> figures = Map.of("images", frames.size(), "sources", sources);
    return Outcomes.of(ledger, new Outcome(summary, warnings, List.of(), figures, frames));
  }

  private static String noWcsWarning(String why, List<String> files) {
    String more = files.size() == 1 ? "" : " and " + (files.size() - 1) + " more";
    return "ALPHA_J2000 and DELTA_J2000 are empty for "
        + Collections.min(files)
        + more
        + ": "
        + why
        + ".";
  }
}
