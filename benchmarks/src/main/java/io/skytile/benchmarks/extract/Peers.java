package io.skytile.benchmarks.extract;

import static io.skytile.benchmarks.harness.Commands.onCores;
import static io.skytile.benchmarks.harness.Commands.python;
import static io.skytile.benchmarks.harness.Commands.run;

import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.SextractorSetup;
import io.skytile.benchmarks.harness.Timing;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** SEP and SExtractor, set up to do the work of skytile's defaults. */
final class Peers {
  private static final Pattern SEP_SECONDS = Pattern.compile("objects, ([\\d.]+) s");

  private final Scratch scratch;

  Peers(Scratch scratch) throws IOException {
    this.scratch = scratch;
    SextractorSetup.write(scratch);
  }

  /** Returns SEP's own clock, which leaves out Python's start-up. */
  double sep(List<Path> frames, Path catalogue, int cores) throws Exception {
    return sep(frames, catalogue, cores, cores);
  }

  double sep(List<Path> frames, Path catalogue, int cores, int processes) throws Exception {
    String output =
        run(
            onCores(cores),
            python("extract_sep.py"),
            frames,
            "-o",
            catalogue,
            "--processes",
            processes);
    Matcher seconds = SEP_SECONDS.matcher(output);
    if (!seconds.find()) {
      throw new IOException("extract_sep.py printed no time: " + output);
    }
    return Double.parseDouble(seconds.group(1));
  }

  /** One process for each frame, as many at once as there are cores. */
  double sextractor(List<Path> frames, int cores) throws Exception {
    List<Callable<String>> runs = new ArrayList<>();
    for (Path frame : frames) {
      Path catalogue = scratch.resolve(frame.getFileName() + ".cat");
      List<Object> options =
          List.of("-c", scratch.resolve("default.sex"), "-CATALOG_NAME", catalogue);
      runs.add(() -> run(onCores(cores), "source-extractor", frame, options));
    }
    ExecutorService pool = Executors.newFixedThreadPool(cores);
    try {
      return Timing.seconds(
          () -> {
            for (Future<String> done : pool.invokeAll(runs)) {
              done.get();
            }
          });
    } finally {
      pool.shutdown();
    }
  }

  /** Fails unless the catalogues agree, so that no time is won by doing less. */
  static void compare(Path sep, Path ours, double minMatched, double maxFlux) throws Exception {
    run(
        python("compare_catalogs.py"),
        List.of(sep, ours, "--min-matched", minMatched),
        List.of("--max-position", 0.001, "--max-flux", maxFlux));
  }
}
