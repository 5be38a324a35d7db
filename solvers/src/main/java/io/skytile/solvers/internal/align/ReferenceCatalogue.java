package io.skytile.solvers.internal.align;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.table.TableReader;
import io.skytile.solvers.internal.extract.Star;
import io.skytile.solvers.internal.ops.align.StarField;
import io.skytile.solvers.internal.stamps.Catalog;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of sky positions as a reference, with the brightness of its stars if it has any.
 *
 * @param sky the names of right ascension and declination; empty to guess them
 * @param magnitude the name of a column of magnitudes, or null
 * @param flux the name of a column of fluxes, or null; with neither, one is guessed
 * @param zeroPoint the magnitude of one unit of flux after FLXSCALE
 */
public record ReferenceCatalogue(
    List<String> sky, @Nullable String magnitude, @Nullable String flux, double zeroPoint) {
  public static final double USUAL_ZERO_POINT = 25;

  /** Best first. Keep docs/align.md equal. */
  private static final List<Pattern> MAGNITUDES =
      patterns(
          "MAG|MAGNITUDE",
          "PHOT_G_MEAN_MAG",
          "MAG_(AUTO|PSF|BEST)",
          "(?!E_|.*(ERR|SIG|UNC|LIM|ZP|ZERO))(.*MAG|MAG_.*)");

  private static final List<Pattern> FLUXES =
      patterns(
          "FLUX", "FLUX_(AUTO|PSF|BEST)", "(?!E_|.*(ERR|SIG|UNC|RADIUS|MAX|IVAR))(.*FLUX|FLUX_.*)");

  /** Catalogues write 99 or -999 for a magnitude that they lack. */
  private static final double NO_MAGNITUDE = 90;

  /** Whether the user has said anything of the table. */
  boolean isGuessed() {
    return sky.isEmpty() && magnitude == null && flux == null && zeroPoint == USUAL_ZERO_POINT;
  }

  /** Tells {@code notes} which column gave the brightness, and {@code warnings} what is amiss. */
  StarField read(Path path, Configuration conf, Consumer<String> notes, Consumer<String> warnings)
      throws IOException {
    Brightness brightness = new Brightness(ByteSources.displayName(path));
    Catalog table = Catalog.read(path, conf, new Catalog.Columns(List.of(), sky, null), brightness);
    if (!table.hasSky()) {
      throw new BadInputException(
          table.name(),
          "it has no sky positions",
          "Name their columns with --sky-columns, or give an image.");
    }
    List<Star> stars = new ArrayList<>();
    for (Catalog.Row row : table.rows()) {
      if (Double.isFinite(row.ra()) && Math.abs(row.dec()) <= 90) {
        stars.add(
            new Star(row.ra(), row.dec(), 0, brightness.fluxes.get(row.number() - 1), 0, true));
      }
    }
    ReferenceFile.requireEnough(table.name(), stars.size());
    if (stars.size() < table.rows().size()) {
      warnings.accept(
          "%s: %d row(s) have no sky position, and were left out"
              .formatted(table.name(), table.rows().size() - stars.size()));
    }
    if (stars.stream().allMatch(star -> Double.isNaN(star.flux()))) {
      warnings.accept(
          table.name()
              + ": it has no magnitudes or fluxes, so no FLXSCALE is fitted;"
              + " --mag-column or --flux-column names them");
    } else {
      notes.accept("brightness from " + brightness.name);
    }
    return StarField.of(stars, "", brightness.magnitudes ? zeroPoint : Double.NaN).withoutRepeats();
  }

  private static List<Pattern> patterns(String... names) {
    return Stream.of(names).map(name -> Pattern.compile("(" + name + ")(\\s*[(\\[].*)?")).toList();
  }

  /** Takes each row's flux as the table is read. */
  private final class Brightness implements Catalog.RowVisitor {
    private final String file;
    private final List<Double> fluxes = new ArrayList<>();
    private int column = -1;
    private boolean magnitudes;
    private String name = "";

    Brightness(String file) {
      this.file = file;
    }

    @Override
    public void visit(TableReader table) throws BadInputException {
      if (fluxes.isEmpty()) {
        choose(table.columns());
      }
      double value = column < 0 ? Double.NaN : table.number(column);
      if (magnitudes) {
        value = Math.abs(value) < NO_MAGNITUDE ? StrictMath.pow(10, 0.4 * (zeroPoint - value)) : 0;
      }
      fluxes.add(value > 0 && Double.isFinite(value) ? value : Double.NaN);
    }

    private void choose(List<String> columns) throws BadInputException {
      String named = magnitude != null ? magnitude : flux;
      if (named == null) {
        column = first(columns, MAGNITUDES);
        magnitudes = column >= 0;
        column = magnitudes ? column : first(columns, FLUXES);
      } else {
        column = first(columns, patterns(Pattern.quote(named.strip().toUpperCase(Locale.ROOT))));
        magnitudes = magnitude != null;
        if (column < 0) {
          throw new BadInputException(
              file, "it has no column " + named, "Name one of " + String.join(", ", columns) + ".");
        }
      }
      name = column < 0 ? "" : columns.get(column);
    }

    private static int first(List<String> columns, List<Pattern> names) {
      return names.stream()
          .flatMap(pattern -> columns.stream().filter(pattern.asMatchPredicate()))
          .findFirst()
          .map(columns::indexOf)
          .orElse(-1);
    }
  }
}
