package io.skytile.solvers.internal.demo;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Writes made-up frames as images with a TAN WCS. */
public final class SyntheticFrames {
  /** Makes some full-width rows of a frame. */
  public interface Rows {
    Raster render(int top, int rows);
  }

  static final double PIXEL_DEGREES = 0.4 / 3600;
  private static final int STRIP_PIXELS = 1 << 22;

  private SyntheticFrames() {}

  /** Writes frame number {@code index} of a row of frames along the equator, replacing any file. */
  public static void write(Configuration conf, Path file, Window bounds, int index, Rows source)
      throws IOException {
    List<String> cards =
        tangentPlane(
            (bounds.width() + 1) / 2.0,
            (bounds.height() + 1) / 2.0,
            180 + PIXEL_DEGREES * bounds.width() * index,
            0);
    write(conf, file, bounds, SampleType.FLOAT32, cards, source);
  }

  /** The cards of a frame whose pixel (x, y), counted from 1, sees this place. */
  static List<String> tangentPlane(double x, double y, double ra, double dec) {
    return List.of(
        card("CTYPE1", "'RA---TAN'"),
        card("CTYPE2", "'DEC--TAN'"),
        card("CRPIX1", x),
        card("CRPIX2", y),
        card("CRVAL1", ra),
        card("CRVAL2", dec),
        card("CDELT1", -PIXEL_DEGREES),
        card("CDELT2", PIXEL_DEGREES),
        card("RADESYS", "'ICRS    '"));
  }

  static void write(
      Configuration conf,
      Path file,
      Window bounds,
      SampleType type,
      List<String> cards,
      Rows source)
      throws IOException {
    ImageSpec spec =
        ImageSpec.of(
            bounds.width(), bounds.height(), 1, Encoding.of(type), Metadata.ofCards(cards));
    int stripRows = Math.max(1, STRIP_PIXELS / bounds.width());
    try (StagedOutput staged = StagedOutput.begin(conf, file, true)) {
      ImageOutput image = ImageOutput.create(staged, spec);
      Receipt receipt;
      try (RunWriter out = image.open(conf, 0, bounds.height())) {
        for (int top = 0; top < bounds.height(); top += stripRows) {
          out.write(source.render(top, Math.min(stripRows, bounds.height() - top)));
        }
        receipt = out.finish();
      }
      image.assemble(conf, List.of(receipt));
      staged.commit();
    }
  }

  static String card(String key, Object value) {
    return String.format(Locale.ROOT, "%-8s= %-70s", key, value);
  }
}
