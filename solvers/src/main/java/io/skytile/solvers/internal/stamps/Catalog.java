package io.skytile.solvers.internal.stamps;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.table.TableReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The positions in a table, in pixels, on the sky, or both. */
public record Catalog(String name, List<Row> rows, boolean hasPixels, boolean hasSky) {
  /**
   * The pairs of column names that are looked for, best first. Keep docs/deconvolution.md equal.
   */
  private static final List<List<String>> PIXEL_NAMES =
      pairs("X_IMAGE,Y_IMAGE XWIN_IMAGE,YWIN_IMAGE X,Y X_PIX,Y_PIX XPOS,YPOS");

  /** The columns of photutils, which counts from 0. */
  private static final List<List<String>> ZERO_BASED_NAMES =
      pairs("XCENTROID,YCENTROID X_CENTROID,Y_CENTROID");

  private static final List<List<String>> SKY_NAMES =
      pairs(
          "ALPHA_J2000,DELTA_J2000 ALPHAWIN_J2000,DELTAWIN_J2000 RA,DEC RAJ2000,DEJ2000"
              + " RAJ2000,DECJ2000 _RAJ2000,_DEJ2000 RA_ICRS,DE_ICRS RA_DEG,DEC_DEG RAMEAN,DECMEAN"
              + " X_WORLD,Y_WORLD");

  /**
   * What the user said of the columns. Naming one kind sets the other aside.
   *
   * @param pixels the names of x and y, or empty
   * @param sky the names of right ascension and declination, or empty
   * @param origin the coordinate of the first pixel's centre, or null to go by the names
   */
  public record Columns(List<String> pixels, List<String> sky, @Nullable Integer origin) {
    public static final Columns GUESSED = new Columns(List.of(), List.of(), null);
  }

  /**
   * One source. A coordinate that the table lacks is NaN.
   *
   * @param number the row's place in the table, from 1
   * @param file its FILE, or empty
   * @param hdu its EXT_NUMBER, or -1
   * @param x counted from 0 at the first pixel's centre
   * @param ra in degrees
   */
  public record Row(int number, String file, int hdu, double x, double y, double ra, double dec) {
    /** The same for all rows of one image. */
    public String frame() {
      return file + "[" + hdu + "]";
    }

    /** The sky position as a unit vector. */
    public double[] direction() {
      return Angles.direction(ra, dec);
    }
  }

  /** Reads further columns of the table's current row. */
  public interface RowVisitor {
    void visit(TableReader table) throws BadInputException;
  }

  /** Reads CSV, SExtractor's text format or a FITS table. */
  public static Catalog read(Path path, Configuration conf, Columns columns) throws IOException {
    return read(path, conf, columns, table -> {});
  }

  /** The same, while a visitor sees each row. */
  public static Catalog read(Path path, Configuration conf, Columns columns, RowVisitor visitor)
      throws IOException {
    boolean guess = columns.pixels().isEmpty() && columns.sky().isEmpty();
    List<List<String>> pixelNames = guess ? guessedPixelNames() : named(columns.pixels());
    List<List<String>> skyNames = guess ? SKY_NAMES : named(columns.sky());
    String name = ByteSources.displayName(path);
    try (TableReader table = TableReader.openBest(path, conf, firstNames(pixelNames, skyNames))) {
      List<String> pixels = find(table, pixelNames);
      List<String> sky = find(table, skyNames);
      if (pixels.isEmpty() && sky.isEmpty()) {
        String missing =
            guess
                ? "of positions, such as X_IMAGE and Y_IMAGE or RA and DEC"
                : String.join(" and ", (pixelNames.isEmpty() ? skyNames : pixelNames).get(0));
        throw new BadInputException(
            name,
            "it has no columns " + missing,
            "Begin it with a line of names, or name others with --pixel-columns or --sky-columns.");
      }
      Integer stated = columns.origin();
      int origin = stated != null ? stated : ZERO_BASED_NAMES.contains(pixels) ? 0 : 1;
      List<Row> rows = rows(name, table, pixels, sky, origin, visitor);
      return new Catalog(name, rows, !pixels.isEmpty(), !sky.isEmpty());
    }
  }

  /** The positions that a FITS image carries in a table of its own, if it does. */
  public static Optional<Catalog> within(Path path, Configuration conf) throws IOException {
    List<String> wanted = firstNames(guessedPixelNames(), SKY_NAMES);
    Predicate<Cards> hasPositions =
        cards ->
            LongStream.rangeClosed(1, Math.min(999, cards.integer("TFIELDS").orElse(0)))
                .mapToObj(i -> cards.text("TTYPE" + i).orElse("").strip().toUpperCase(Locale.ROOT))
                .anyMatch(wanted::contains);
    try (ByteSource source = ByteSources.open(path, conf)) {
      if (Origins.findTable(source, hasPositions).isEmpty()) {
        return Optional.empty();
      }
    }
    return Optional.of(read(path, conf, Columns.GUESSED));
  }

  private static List<Row> rows(
      String name,
      TableReader table,
      List<String> pixels,
      List<String> sky,
      int origin,
      RowVisitor visitor)
      throws IOException {
    int file = table.find(List.of("FILE"));
    int hdu = table.find(List.of("EXT_NUMBER"));
    int[] xy = pixels.stream().mapToInt(column -> indexOf(table, column)).toArray();
    int[] angles = sky.stream().mapToInt(column -> indexOf(table, column)).toArray();
    Map<String, String> files = new HashMap<>();
    List<Row> rows = new ArrayList<>();
    while (table.next()) {
      visitor.visit(table);
      int number = rows.size() + 1;
      double ra = angles.length == 0 ? Double.NaN : Angles.read(table, angles[0], Angles.HOUR);
      double dec = angles.length == 0 ? Double.NaN : Angles.read(table, angles[1], 1);
      if (Math.abs(dec) > 90 && xy.length == 0) {
        throw new BadInputException(
            name, "row " + number + " has a declination of " + dec, "Give degrees, RA first.");
      }
      double extension = hdu < 0 ? Double.NaN : table.number(hdu);
      rows.add(
          new Row(
              number,
              file < 0 ? "" : files.computeIfAbsent(table.text(file), text -> text),
              Double.isNaN(extension) ? -1 : (int) extension,
              xy.length == 0 ? Double.NaN : table.number(xy[0]) - origin,
              xy.length == 0 ? Double.NaN : table.number(xy[1]) - origin,
              ra,
              dec));
    }
    return rows;
  }

  /** The first pair of which the table has both; else empty. */
  private static List<String> find(TableReader table, List<List<String>> pairs) {
    return pairs.stream()
        .filter(pair -> pair.stream().allMatch(column -> indexOf(table, column) >= 0))
        .findFirst()
        .orElse(List.of());
  }

  /** A name may be followed by its unit, as in "RA (deg)" or "x [pix]". */
  private static int indexOf(TableReader table, String column) {
    int exact = table.columns().indexOf(column);
    return exact >= 0
        ? exact
        : table.columns().stream()
            .map(name -> name.replaceFirst("\\s*[(\\[](DEG|PIX|PX|J2000|ICRS).*", ""))
            .toList()
            .indexOf(column);
  }

  private static List<List<String>> guessedPixelNames() {
    return Stream.concat(PIXEL_NAMES.stream(), ZERO_BASED_NAMES.stream()).toList();
  }

  private static List<List<String>> named(List<String> pair) {
    return pair.isEmpty()
        ? List.of()
        : List.of(pair.stream().map(name -> name.strip().toUpperCase(Locale.ROOT)).toList());
  }

  private static List<String> firstNames(List<List<String>> pixels, List<List<String>> sky) {
    return Stream.concat(pixels.stream(), sky.stream()).map(pair -> pair.get(0)).toList();
  }

  private static List<List<String>> pairs(String text) {
    return Stream.of(text.split(" ")).map(pair -> List.of(pair.split(","))).toList();
  }
}
