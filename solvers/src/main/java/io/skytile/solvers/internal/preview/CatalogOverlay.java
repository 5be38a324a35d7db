package io.skytile.solvers.internal.preview;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.formats.internal.table.TableReader;
import io.skytile.solvers.internal.FileNames;
import java.io.IOException;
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
   * The rows of the FILE that is the image's path, or else ends most like it, as after a move; else
   * all, if the catalogue is of one image, of which this may be a converted or subtracted copy.
   */
  Outlines outlines(ImageInfo image, View view, Consumer<String> warnings) throws IOException {
    int fileColumn = table.find(List.of("FILE"));
    int hduColumn = table.find(List.of("EXT_NUMBER"));
    ClosestFile closest = new ClosestFile(image.file(), view);
    Outlines onlyImage = new Outlines(view);
    String firstFile = null;
    double firstHdu = Double.NaN;
    boolean several = false;
    while (table.next()) {
      String file = fileColumn < 0 ? image.file() : table.text(fileColumn);
      double hdu = hduColumn < 0 ? image.index() : table.number(hduColumn);
      if (firstFile == null) {
        firstFile = file;
        firstHdu = hdu;
      }
      several |= !file.equals(firstFile) || Double.compare(hdu, firstHdu) != 0;
      if (closest.takes(file) && hdu == image.index()) {
        addRow(closest.outlines);
      } else if (!several) {
        addRow(onlyImage);
      }
    }
    if (closest.outlines.count() > 0 || firstFile == null) {
      if (closest.tied) {
        warnings.accept(
            "Several files of the catalogue have the name of %s; the ellipses are those of %s."
                .formatted(image.file(), closest.file));
      }
      return closest.outlines;
    }
    String shown = image.file() + "[" + image.index() + "]";
    if (several) {
      warnings.accept("No row of the catalogue is for " + shown + ", so no ellipse is drawn.");
      return closest.outlines;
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

  /** The FILE so far that ends most like the image's path, and its ellipses. */
  private static final class ClosestFile {
    private final String path;
    private final View view;
    private int likeness;
    private String lastSeen = "";
    private String file = "";
    private boolean tied;
    private Outlines outlines;

    ClosestFile(String path, View view) {
      this.path = TableFormat.ascii(path);
      this.view = view;
      this.outlines = new Outlines(view);
    }

    /** Whether a row's FILE is the closest. One that is closer starts the ellipses anew. */
    boolean takes(String name) {
      if (!name.equals(lastSeen) && !name.equals(file)) {
        boolean same = TableFormat.ascii(name).equals(path);
        int found = same ? Integer.MAX_VALUE : FileNames.likeness(name, path);
        if (found > likeness) {
          likeness = found;
          file = name;
          tied = false;
          outlines = new Outlines(view);
        } else if (found == likeness && found > 0) {
          tied = true;
        }
      }
      lastSeen = name;
      return likeness > 0 && name.equals(file);
    }
  }
}
