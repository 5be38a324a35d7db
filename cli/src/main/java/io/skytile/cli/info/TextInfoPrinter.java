package io.skytile.cli.info;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.Statistics;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;

/** Prints a heading and a few labelled lines for each image. */
record TextInfoPrinter(PrintStream out, boolean withHeader) implements InfoPrinter {
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");
  private static final MathContext DIGITS = new MathContext(10);

  /** Text from a file must not start a line or steer the terminal. */
  static String printable(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }

  @Override
  public void print(FileFacts file) {
    for (FileFacts.Image image : file.images()) {
      ImageInfo info = image.info();
      boolean fits = file.format() == Format.FITS;
      String hdu = fits ? ("[" + info.index() + "] " + info.name()).stripTrailing() : "";
      out.println(printable(info.file() + hdu));
      String bands = info.bands() == 1 ? "" : " x " + info.bands() + " bands";
      line("size", info.width() + " x " + info.height() + bands);
      line("format", file.format() + (image.storage().isEmpty() ? "" : ", " + image.storage()));
      line("samples", image.type() + encoding(info.encoding()));
      line("unit", info.metadata().unit());
      line("WCS", wcs(Cards.of(info.metadata().cards())));
      line("map", map(info.metadata().georeference()));
      line("spectrum", spectrum(info.metadata()));
      Statistics statistics = image.statistics();
      if (statistics != null) {
        boolean scaled =
            info.encoding().isScaled() || info.metadata().bands().stream().anyMatch(Band::isScaled);
        statistics(statistics, info, scaled && !fits ? " (stored, before scaling)" : "");
      }
      if (withHeader) {
        header(info.metadata());
      }
    }
  }

  private void statistics(Statistics statistics, ImageInfo info, String note) {
    line("valid", statistics.valid() + " of " + info.bounds().area() * info.bands());
    if (statistics.valid() > 0) {
      line(
          "values",
          "min %s, max %s, mean %s%s"
              .formatted(
                  number(statistics.min()),
                  number(statistics.max()),
                  number(statistics.mean()),
                  note));
    }
  }

  private void header(Metadata metadata) {
    metadata.cards().forEach(card -> out.println(printable(("    " + card).stripTrailing())));
    metadata
        .items()
        .forEach((name, value) -> out.println(printable("    " + name + " = " + value)));
    metadata.history().forEach(command -> line("made by", command));
  }

  private static String encoding(Encoding encoding) {
    String text = "";
    if (encoding.isScaled()) {
      text += ", scale " + number(encoding.scale()) + ", offset " + number(encoding.offset());
    }
    if (encoding.isWidened()) {
      text += ", masked";
    } else if (encoding.nodata() instanceof Long whole) {
      boolean unsigned = encoding.type() == SampleType.UINT64;
      text += ", nodata " + (unsigned ? Long.toUnsignedString(whole) : whole.toString());
    } else if (encoding.nodata() instanceof Double value) {
      text += ", nodata " + number(value);
    }
    return text;
  }

  private static String wcs(Cards cards) {
    List<String> axes = new ArrayList<>();
    for (int axis = 1; cards.keys().contains("CTYPE" + axis); axis++) {
      double reference = cards.number("CRVAL" + axis).orElse(0);
      cards
          .text("CTYPE" + axis)
          .filter(type -> !type.isEmpty())
          .ifPresent(type -> axes.add(type + " at " + number(reference)));
    }
    return String.join(", ", axes);
  }

  private static String map(Georeference georeference) {
    List<String> parts = new ArrayList<>();
    if (georeference.crs().epsg() != 0) {
      parts.add("EPSG:" + georeference.crs().epsg());
    }
    Affine grid = georeference.transform();
    if (grid != null) {
      List<Double> steps = grid.coefficients();
      parts.add("corner (" + number(grid.x(0, 0)) + ", " + number(grid.y(0, 0)) + ")");
      parts.add(
          "pixel %s x %s%s"
              .formatted(
                  number(Math.hypot(steps.get(1), steps.get(4))),
                  number(Math.hypot(steps.get(2), steps.get(5))),
                  grid.isNorthUp() ? "" : ", not north-up"));
    }
    if (!georeference.controlPoints().isEmpty()) {
      parts.add(georeference.controlPoints().size() + " control points");
    }
    return String.join(", ", parts);
  }

  private static String spectrum(Metadata metadata) {
    DoubleSummaryStatistics range =
        metadata.bands().stream()
            .mapToDouble(Band::wavelength)
            .filter(Double::isFinite)
            .summaryStatistics();
    long bad = metadata.bands().stream().filter(Band::bad).count();
    List<String> parts = new ArrayList<>();
    if (range.getCount() > 0) {
      String span = number(range.getMin()) + " to " + number(range.getMax());
      parts.add((span + " " + metadata.wavelengthUnit()).strip());
    }
    if (bad > 0) {
      parts.add(bad + (bad == 1 ? " bad band" : " bad bands"));
    }
    return String.join(", ", parts);
  }

  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, DIGITS).stripTrailingZeros();
    double size = Math.abs(value);
    return size >= 1 && size < 1e10 ? rounded.toPlainString() : rounded.toString();
  }

  private void line(String label, String text) {
    if (!text.isEmpty()) {
      out.println("  " + label + " ".repeat(10 - label.length()) + printable(text));
    }
  }
}
