package io.skytile.benchmarks.pipe;

import com.sun.management.OperatingSystemMXBean;
import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import io.skytile.benchmarks.raster.Scenes;
import io.skytile.cli.Cli;
import io.skytile.cli.calibrate.CalibrateCommand;
import io.skytile.cli.raster.FilterCommand;
import io.skytile.cli.run.JobCommand;
import io.skytile.cli.run.LocalDriver;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.coordinates.MapSystem;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.ops.Gathering;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.coadd.Coadd;
import io.skytile.solvers.internal.ops.coadd.Combine;
import io.skytile.solvers.internal.ops.coadd.Mosaic;
import io.skytile.solvers.internal.ops.warp.GridRequest;
import io.skytile.solvers.internal.pipe.Step;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.GatherJob;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * Times the two ways to feed a step that gathers frames: from a hidden copy, as pipe does, and by
 * computing each window when it is asked for. It counts the processor time of warm runs.
 */
record Gathers(Scratch scratch, Table table, int side) {
  private static final int RUNS = 3;
  private static final int SCENES = 4;
  private static final String CRS = "EPSG:3035";

  void coadds(Path night) throws Exception {
    Path masters = scratch.resolve("masters");
    here("calibrate " + night + " --save-masters " + masters);
    Coadd coadd =
        new Coadd(
            grid(null), null, Combine.WEIGHTED, OutputType.DEFAULT, false, true, "", Double.NaN);
    String frames = night + "/science* --masters " + masters;
    race("calibrate ! coadd", CalibrateCommand::new, frames, "coadd", coadd, "fits");
    race(
        "calibrate --cosmic-rays ! coadd",
        CalibrateCommand::new,
        frames + " --cosmic-rays",
        "coadd",
        coadd,
        "fits");
  }

  void mosaic() throws Exception {
    Mosaic mosaic = new Mosaic(grid(MapSystem.parse(CRS)), null, Combine.LAST, OutputType.DEFAULT);
    race(
        "filter lee ! mosaic",
        FilterCommand::new,
        "lee " + scenes() + " --size 7",
        "mosaic --crs " + CRS,
        mosaic,
        "tif");
  }

  private static GridRequest grid(@Nullable MapSystem system) {
    return new GridRequest(null, system, false, List.of(), null, List.of(), null);
  }

  /** Two rows of scenes, which overlap by a tenth. */
  private Path scenes() throws Exception {
    Path folder = Files.createDirectory(scratch.resolve("scenes"));
    int width = 2 * side;
    Path bare = Scenes.write(scratch.resolve("bare.tif"), width, width, SampleType.UINT16, 1);
    for (int i = 0; i < SCENES; i++) {
      int x = 600_000 + i % 2 * 9 * width;
      int y = 5_300_000 - i / 2 * 9 * width;
      Commands.run(
          List.of("gdal_translate", "-a_srs", "EPSG:32633", "-a_nodata", 0),
          List.of(
              "-a_ullr", x, y, x + 10 * width, y - 10 * width, bare, folder.resolve(i + ".tif")));
    }
    return folder;
  }

  private void race(
      String name,
      Supplier<JobCommand> first,
      String words,
      String second,
      Gathering<?> gathering,
      String format)
      throws Exception {
    Path kept = scratch.resolve("kept." + format);
    Path again = scratch.resolve("again." + format);
    String pipe = "pipe %s %s ! %s -o %s".formatted(name.split(" ")[0], words, second, kept);
    double[] keeping = new double[RUNS];
    double[] recomputing = new double[RUNS];
    for (int run = -2; run < RUNS; run++) {
      keeping[Math.max(run, 0)] = cpuSeconds(() -> here(pipe));
      recomputing[Math.max(run, 0)] =
          cpuSeconds(() -> recompute(first.get(), words, gathering, again));
    }
    if (!Arrays.equals(pixels(kept), pixels(again))) {
      throw new IllegalStateException(name + " gave other pixels when it was recomputed");
    }
    table.row(
        name + ", hidden copy, processor time",
        Timing.of(keeping),
        "recomputing",
        Timing.of(recomputing),
        Double.NaN);
  }

  private void recompute(JobCommand first, String words, Gathering<?> gathering, Path output)
      throws IOException {
    List<String> line = List.of((words + " -o " + scratch.resolve("unwritten") + "/").split(" "));
    new CommandLine(first).parseArgs(line.toArray(String[]::new));
    Step.Bound step = first.asStepOf(first, Session.ofProcess(line, new LocalDriver()));
    Configuration conf = new Configuration();
    Map<String, ImageTarget> planes =
        gathering instanceof Coadd
            ? Map.of(Planes.WEIGHT, ImageTarget.of(conf, output + ".weight.fits", true))
            : Map.of();
    GatherJob.Outputs outputs =
        new GatherJob.Outputs(ImageTarget.of(conf, output.toString(), true), planes, null);
    Run job =
        Run.prepare(
            conf,
            RunFiles.of(step.files().inputs(), output.toString()).ofIndependentInputs(),
            new Run.Choices(true, true, false),
            step.settings(),
            run -> {
              Chain chain = step.preparation().prepare(run).frameJobs().get(0).plan().chain();
              return new GatherJob<>(run, chain, gathering, null, List.of(), outputs, null);
            });
    try (TaskEngine engine = new ThreadEngine(conf, 2)) {
      job.run(engine);
    }
  }

  private static void here(String line) {
    List<String> words = List.of((line + " --overwrite -q --threads=2").split(" "));
    if (Cli.run(Session.ofProcess(words, new LocalDriver())) != 0) {
      throw new IllegalStateException(line + " failed");
    }
  }

  private static double cpuSeconds(Timing.Work work) throws Exception {
    long before = cpuNanos();
    work.run();
    return (cpuNanos() - before) / 1e9;
  }

  private static long cpuNanos() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime();
  }

  private static float[] pixels(Path path) throws IOException {
    try (ImageFile file =
        ImageFiles.open(new org.apache.hadoop.fs.Path(path.toUri()), new Configuration())) {
      ImageInfo image = file.images().get(0);
      return file.reader(image).read(image.bounds()).samples();
    }
  }
}
