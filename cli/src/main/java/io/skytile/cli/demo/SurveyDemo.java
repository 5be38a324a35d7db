package io.skytile.cli.demo;

import io.skytile.cli.report.TourPage;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.table.TableReader;
import io.skytile.solvers.internal.demo.SurveyField;
import io.skytile.solvers.internal.demo.SurveyNight;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Outcomes;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Makes a raw night, runs skytile's own commands on it, and shows their results on one page. */
final class SurveyDemo implements Job {
  /** Prepares a command line, which lacks the word skytile. */
  interface Commands {
    Job prepare(List<String> words) throws IOException;
  }

  /** In a command, ~/ stands for the demo's folder. The page shows each PNG that one writes. */
  private record Chapter(String title, String text, String... commands) {}

  private static final String HOME = "~/";
  private static final String PAGE = "report.html";
  private static final long TASK_HEAP_BYTES = 320 << 20;
  private static final long FRAME_BYTES = 320 << 10;
  private static final int TASKS = 4;

  /** The tasks of all commands read about this many frames each. */
  private static final int PASSES = 60;

  private static final List<Chapter> CHAPTERS =
      List.of(
          new Chapter(
              "A raw frame",
              "The corners are vignetted, dust casts rings, and cosmic rays and hot pixels lie among"
                  + " the stars. The black strip on the right is the overscan.",
              "preview ~/night/science-1.fits -o ~/raw.png --range 1300,2050 --stretch sqrt"),
          new Chapter(
              "A deep image and its catalogue",
              "One job makes the masters, calibrates and adds the dithered frames, and measures the"
                  + " sources. The pictures show the same frame calibrated, and the deep image with"
                  + " an ellipse for each row of deep.csv.",
              "pipe calibrate ~/night/ --cosmic-rays --save-masters ~/masters/ -o ~/clean/"
                  + " ! coadd -o ~/deep.fits ! extract --weight {name}.weight.fits -o ~/deep.csv",
              "preview ~/clean/science-1.fits -o ~/clean.png",
              "preview ~/deep.fits --catalog ~/deep.csv -o ~/deep.png"),
          new Chapter(
              "Transients",
              "The later frames are added too, and the deep image is matched to their seeing and"
                  + " subtracted. Steady stars and galaxies cancel, and what is left is new."
                  + " The high threshold leaves out the residues of bright stars.",
              "pipe calibrate ~/later/ --cosmic-rays --masters ~/masters/ -o ~/clean-later/"
                  + " ! coadd --combine average -o ~/later.fits"
                  + " ! subtract --reference ~/deep.fits --threshold 20"
                  + " --candidates ~/transients.csv --plot ~/transients.png"),
          new Chapter(
              "Light curves",
              "Each transient is measured on the difference of every later frame, so that its"
                  + " galaxy adds no light. The numbers are the rows of transients.csv.",
              "pipe subtract ~/clean-later/ --reference ~/deep.fits --kernel-order 0 ! photometry"
                  + " --at ~/transients.csv --aperture-radius 6"
                  + " -o ~/curves.csv --plot ~/curves.png"));

  private final Configuration conf;
  private final Path folder;
  private final Commands commands;

  SurveyDemo(Configuration conf, Path folder, boolean overwrite, Commands commands)
      throws IOException {
    this.conf = conf;
    this.folder = folder;
    this.commands = commands;
    // The raw frames replace any, and the commands cannot be checked before those exist.
    FileTree tree = new FileTree(conf);
    for (String name : names().toList()) {
      Path own = Locations.child(folder, name);
      if (!overwrite && tree.find(own).isPresent()) {
        throw new OutputException(
            ByteSources.displayName(own), "it exists", "Add --overwrite, or name another folder.");
      }
    }
    StagedOutput.check(conf, Locations.child(folder, PAGE), overwrite, List.of());
  }

  /** What the folder will hold. */
  private static Stream<String> names() {
    return CHAPTERS.stream()
        .flatMap(chapter -> Stream.of(chapter.commands()))
        .flatMap(command -> Stream.of(command.split(" ")))
        .filter(word -> word.startsWith(HOME))
        .map(word -> word.substring(HOME.length()).replaceFirst("/.*", ""))
        .distinct();
  }

  @Override
  public Workload workload() {
    Footprint frame = new Footprint(FRAME_BYTES, Map.of());
    return new Workload(Collections.nCopies(TASKS, frame), PASSES, TASK_HEAP_BYTES, 0);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    String home = ByteSources.displayName(folder) + "/";
    String made = SurveyNight.write(conf, folder);
    TourPage page = new TourPage("From a raw night to light curves", made + ".");
    List<Outcome> outcomes = new ArrayList<>();
    outcomes.add(Outcome.of("In " + home + "\n" + made + "\n", List.of()));
    for (Chapter chapter : CHAPTERS) {
      page.section(chapter.title(), chapter.text());
      List<String> pictures = new ArrayList<>();
      for (String command : chapter.commands()) {
        List<String> words = List.of(command.split(" "));
        Outcome own =
            commands
                .prepare(words.stream().map(word -> word.replace(HOME, home)).toList())
                .run(engine);
        String typed = "skytile " + command.replace(HOME, "");
        String said = own.summary().replace(home, "");
        page.command(typed, said);
        own.warnings().forEach(warning -> page.warning(warning.replace(home, "")));
        outcomes.add(
            new Outcome(
                "$ " + typed + "\n" + said + "\n",
                own.warnings(),
                own.skipped(),
                own.figures(),
                own.frames()));
        words.stream().filter(word -> word.endsWith(".png")).forEach(pictures::add);
      }
      for (String picture : pictures) {
        String name = picture.substring(HOME.length());
        page.picture(name, read(name));
      }
    }
    addTransients(page);
    try (StagedOutput staged = StagedOutput.begin(conf, Locations.child(folder, PAGE), true)) {
      try (OutputStream out = staged.create()) {
        out.write(page.html().getBytes(StandardCharsets.UTF_8));
      }
      staged.commit();
    }
    return Outcomes.inTurn(outcomes).with("\nOpen " + home + PAGE, Map.of());
  }

  private byte[] read(String name) throws IOException {
    try (ByteSource file = ByteSources.open(Locations.child(folder, name), conf)) {
      return file.start(Math.toIntExact(file.length()));
    }
  }

  private void addTransients(TourPage page) throws IOException {
    List<String> columns = List.of("ALPHA_J2000", "DELTA_J2000", "FLUX", "SCORE", "FLAGS");
    List<List<Object>> rows = new ArrayList<>();
    try (TableReader table =
        TableReader.open(Locations.child(folder, "transients.csv"), conf, columns)) {
      while (table.next()) {
        double[] cells = new double[columns.size()];
        for (int i = 0; i < cells.length; i++) {
          cells[i] = table.number(table.columns().indexOf(columns.get(i)));
        }
        Object planted =
            SurveyField.TRANSIENTS.stream()
                .filter(each -> each.arcsecondsFrom(cells[0], cells[1]) < 1)
                .<Object>map(SurveyField.Transient::meanFlux)
                .findFirst()
                .orElse("none");
        String place = String.format(Locale.ROOT, "%.5f %+.5f", cells[0], cells[1]);
        rows.add(List.of(rows.size() + 1, place, cells[3], cells[4], cells[2], planted));
      }
    }
    page.section(
        "Found and planted",
        "Fluxes are in ADU, as the mean over the later frames. The co-add leaves out a frame"
            + " where it has a masked pixel, which can move that mean by a tenth.");
    page.table(List.of("row", "RA, Dec", "score", "flags", "flux found", "flux planted"), rows);
  }
}
