package io.skytile.solvers.internal.demo;

import io.skytile.formats.internal.image.SampleType;
import io.skytile.tiling.Raster;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Writes the raw frames of a made-up survey: one night, and a frame of each of some later ones. */
public final class SurveyNight {
  public static final double FIRST_MJD = 60_000.1;
  public static final List<Integer> LATER_DAYS = List.of(3, 6, 9, 12, 15, 18, 21, 24, 27, 30);

  private static final int OF_EACH_KIND = 5;
  private static final int FIRST_FRAMES = 6;
  private static final int SECONDS = 120;
  private static final int DITHER = 10;

  private final Configuration conf;
  private final Path folder;
  private final SurveyField field = new SurveyField();
  private final SurveyCamera camera = new SurveyCamera();
  private final SplittableRandom random = new SplittableRandom(1);

  private SurveyNight(Configuration conf, Path folder) {
    this.conf = conf;
    this.folder = folder;
  }

  /** Fills the folders night and later, replacing any file. Returns what it has made, in words. */
  public static String write(Configuration conf, Path folder) throws IOException {
    SurveyNight night = new SurveyNight(conf, folder);
    for (int i = 1; i <= OF_EACH_KIND; i++) {
      night.calibration("bias", i, 0, 0);
      night.calibration("dark", i, 0, 2 * SECONDS);
      night.calibration("flat", i, 20_000 + 2000 * i, 3);
    }
    for (int i = 1; i <= FIRST_FRAMES; i++) {
      night.science("night/science-" + i, 0.002 * i, 1.25, 1.4);
    }
    for (int day : LATER_DAYS) {
      night.science(String.format(Locale.ROOT, "later/day-%02d", day), day, 1.55, 1.9);
    }
    return String.format(
        Locale.ROOT,
        "Made %d biases, %<d darks, %<d flats and %d science frames in night/, and %d frames of the"
            + " next %d days in later/, with %d transients",
        OF_EACH_KIND,
        FIRST_FRAMES,
        LATER_DAYS.size(),
        LATER_DAYS.get(LATER_DAYS.size() - 1),
        SurveyField.TRANSIENTS.size());
  }

  private void calibration(String kind, int number, double glow, int seconds) throws IOException {
    Raster pixels = camera.expose(Raster.allocate(SurveyCamera.DETECTOR, 1), glow, seconds, random);
    write("night/" + kind + "-" + number, pixels, SurveyCamera.cards(kind, seconds));
  }

  private void science(String name, double day, double bestSeeing, double worstSeeing)
      throws IOException {
    double x = SurveyCamera.SIDE / 2.0 + random.nextDouble(-DITHER, DITHER);
    double y = SurveyCamera.SIDE / 2.0 + random.nextDouble(-DITHER, DITHER);
    double seeing = random.nextDouble(bestSeeing, worstSeeing);
    Raster light = field.render(SurveyCamera.DETECTOR, x, y, seeing, day);
    List<String> cards = new ArrayList<>(SurveyCamera.cards("object", SECONDS));
    cards.add(SyntheticFrames.card("MJD-OBS", FIRST_MJD + day));
    cards.addAll(SyntheticFrames.tangentPlane(x + 1, y + 1, SurveyField.RA, SurveyField.DEC));
    write(name, camera.expose(light, random.nextDouble(350, 550), SECONDS, random), cards);
  }

  private void write(String name, Raster pixels, List<String> cards) throws IOException {
    // A frame is smaller than a strip, so all its rows are asked for at once.
    SyntheticFrames.write(
        conf,
        new Path(folder, name + ".fits"),
        SurveyCamera.READOUT,
        SampleType.UINT16,
        cards,
        (top, rows) -> pixels);
  }
}
