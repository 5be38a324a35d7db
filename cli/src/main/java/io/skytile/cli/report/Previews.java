package io.skytile.cli.report;

import io.skytile.cli.report.PageData.Preview;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.preview.Snapshot;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Outcome.Frame;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Pictures of a few of a run's images. One that cannot be drawn is left out: the run is done. */
public final class Previews {
  private static final Logger LOG = LoggerFactory.getLogger(Previews.class);
  private static final int INPUTS_SHOWN = 8;
  private static final int RESULTS_SHOWN = 4;
  private static final int SIZE = 384;

  /** After this, only a kind's first picture is still drawn, as bzip2 takes seconds for each. */
  private static final Duration TIME_LIMIT = Duration.ofSeconds(5);

  private record Subject(String file, String selector, String role) {}

  private final Configuration conf;
  private final List<Preview> previews = new ArrayList<>();
  private final long deadline = System.nanoTime() + TIME_LIMIT.toNanos();

  private Previews(Configuration conf) {
    this.conf = conf;
  }

  /**
   * Draws some inputs, and some results if these are images.
   *
   * @param read files that tasks have read, for a run that counts no frames
   * @param output as the user named it, or empty
   */
  public static List<Preview> of(
      Configuration conf, Outcome outcome, List<String> read, String output) {
    Previews pictures = new Previews(conf);
    if (outcome.frames().isEmpty()) {
      Set<String> skipped =
          outcome.skipped().stream().map(Outcome.Skipped::file).collect(Collectors.toSet());
      List<String> good = read.stream().filter(file -> !skipped.contains(file)).toList();
      pictures.draw(
          spread(good, INPUTS_SHOWN).stream().map(file -> new Subject(file, "", "input")).toList());
      pictures.draw(pictures.results(output));
    } else {
      pictures.draw(
          spread(FrameCounts.ranked(outcome.frames()), INPUTS_SHOWN).stream()
              .map(Previews::subject)
              .toList());
    }
    return pictures.previews;
  }

  private static Subject subject(Frame frame) {
    return new Subject(
        frame.file(), Integer.toString(frame.hdu()), Listing.counted(frame.sources(), "source"));
  }

  /** The first, the last, and evenly between. */
  private static <T> List<T> spread(List<T> all, int most) {
    return all.size() <= most
        ? all
        : IntStream.range(0, most)
            .mapToObj(i -> all.get((int) ((long) i * (all.size() - 1) / (most - 1))))
            .toList();
  }

  private List<Subject> results(String output) {
    try {
      return spread(InputLister.list(List.of(output), conf), RESULTS_SHOWN).stream()
          .map(file -> new Subject(file.name(), "", "result"))
          .toList();
    } catch (IOException noImages) {
      return List.of();
    }
  }

  private void draw(List<Subject> subjects) {
    int before = previews.size();
    for (Subject subject : subjects) {
      if (previews.size() > before && System.nanoTime() - deadline > 0) {
        return;
      }
      try {
        previews.add(draw(subject));
      } catch (IOException | RuntimeException failure) {
        LOG.info("No preview of {}", subject.file(), failure);
      }
    }
  }

  private Preview draw(Subject subject) throws IOException {
    // A name without a scheme is local here, whatever the default file system is.
    Path path =
        subject.file().startsWith("/")
            ? new Path("file", null, subject.file())
            : new Path(subject.file());
    try (ImageFile file = ImageFiles.open(path, conf)) {
      List<ImageInfo> images = file.images();
      ImageInfo image =
          ImageChoice.FIRST.choose(subject.file(), images, subject.selector(), note -> {}).get(0);
      Snapshot snapshot = Snapshot.of(file, image, SIZE);
      String caption =
          subject.role()
              + (images.size() > 1 ? ", HDU " + image.index() : "")
              + (snapshot.shown().equals(image.bounds()) ? ", " : ", centre of ")
              + (image.width() + " × " + image.height());
      return new Preview(
          subject.file(), caption, Base64.getEncoder().encodeToString(snapshot.png()));
    }
  }
}
