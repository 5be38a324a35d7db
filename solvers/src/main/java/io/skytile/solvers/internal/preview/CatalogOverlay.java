package io.skytile.solvers.internal.preview;

import io.skytile.formats.internal.ImageInfo;
import io.skytile.formats.internal.input.table.TableReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;

/** Finds an image's own rows in a catalogue that may cover a whole archive. */
final class CatalogOverlay {
  static final List<String> X = List.of("X_IMAGE", "XWIN_IMAGE", "X");

  private static final List<String> Y = List.of("Y_IMAGE", "YWIN_IMAGE", "Y");

  private final TableReader table;
  private final double scale;
  private final int x;
  private final int y;
  private final int major;
  private final int minor;
  private final int angle;

  CatalogOverlay(TableReader table, String name, double scale) throws IOException {
    this.table = table;
    this.scale = scale;
    this.x = table.find(X);
    this.y = table.find(Y);
    this.major = table.find(List.of("A_IMAGE", "AWIN_IMAGE"));
    this.minor = table.find(List.of("B_IMAGE", "BWIN_IMAGE"));
    this.angle = table.find(List.of("THETA_IMAGE", "THETAWIN_IMAGE"));
    if (y < 0) {
      throw TableReader.lacksColumn(name, Y);
    }
  }

  /**
   * The rows whose FILE is the image's path; else those with its base name, as after a move; else
   * all, if the catalogue is of one image, of which this may be a converted or subtracted copy.
   */
  Outlines outlines(ImageInfo image, View view, Consumer<String> warnings) throws IOException {
    int fileColumn = table.find(List.of("FILE"));
    int hduColumn = table.find(List.of("EXT_NUMBER"));
    Outlines samePath = new Outlines(view);
    Outlines sameName = new Outlines(view);
    Outlines onlyImage = new Outlines(view);
    String escaped = escaped(image.file());
    List<String> names = List.of(baseName(image.file()), baseName(escaped));
    String firstFile = null;
    double firstHdu = Double.NaN;
    boolean several = false;
    while (table.next()) {
      String file = fileColumn < 0 ? image.file() : table.text(fileColumn);
      file = file.equals(escaped) ? image.file() : file;
      double hdu = hduColumn < 0 ? image.index() : table.number(hduColumn);
      if (firstFile == null) {
        firstFile = file;
        firstHdu = hdu;
      }
      several |= !file.equals(firstFile) || Double.compare(hdu, firstHdu) != 0;
      if (hdu == image.index() && names.contains(baseName(file))) {
        addRow(file.equals(image.file()) ? samePath : sameName);
      } else if (!several) {
        addRow(onlyImage);
      }
    }
    if (samePath.count() > 0 || firstFile == null) {
      return samePath;
    }
    if (sameName.count() > 0) {
      return sameName;
    }
    String shown = image.file() + "[" + image.index() + "]";
    if (several) {
      warnings.accept("No row of the catalogue is for " + shown + ", so no ellipse is drawn.");
      return samePath;
    }
    warnings.accept(
        "The catalogue is of %s[%d], not of %s; its ellipses are drawn all the same."
            .formatted(firstFile, (long) firstHdu, shown));
    return onlyImage;
  }

  private void addRow(Outlines outlines) throws IOException {
    double a = major < 0 ? Double.NaN : scale * table.number(major);
    double b = minor < 0 ? a : scale * table.number(minor);
    outlines.add(table.number(x), table.number(y), a, b, angle < 0 ? 0 : table.number(angle));
  }

  /** A name as a FITS table holds it, where only ASCII is allowed. */
  private static String escaped(String file) {
    StringBuilder text = new StringBuilder();
    for (byte unit : file.getBytes(StandardCharsets.UTF_8)) {
      text.append(
          unit >= ' ' && unit <= '~' ? String.valueOf((char) unit) : "%%%02X".formatted(unit));
    }
    return text.toString();
  }

  private static String baseName(String file) {
    return file.substring(file.lastIndexOf('/') + 1);
  }
}
