package io.skytile.solvers.internal.extract;

import io.skytile.formats.internal.ImageInfo;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.Column.Kind;
import io.skytile.formats.internal.table.RowEncoder;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.formats.internal.wcs.SkyProjection;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The catalogue's columns, and what one image's header adds to its rows. */
record Catalogue(String file, int hdu, @Nullable SkyProjection projection, double saturation)
    implements Serializable {
  /** SExtractor's level where a header has none. */
  private static final double DEFAULT_SATURATION = 50_000;

  private static final double[] NO_POSITION = {Double.NaN, Double.NaN};

  static Catalogue of(ImageInfo image, ExtractSettings settings, Consumer<String> whyNoWcs) {
    Cards header = Cards.of(image.metadata().cards());
    double declared = header.number("SATURATE").orElse(0);
    double fromHeader = declared > 0 ? declared : DEFAULT_SATURATION;
    return new Catalogue(
        image.file(),
        image.index(),
        SkyProjection.of(header, whyNoWcs).orElse(null),
        Double.isNaN(settings.saturation()) ? fromHeader : settings.saturation());
  }

  /** In the order of {@link #encode}. */
  static List<Column> columns(int fileNameSize) {
    return List.of(
        new Column("FILE", Kind.TEXT, fileNameSize, ""),
        new Column("EXT_NUMBER", Kind.INTEGER, 0, ""),
        new Column("NUMBER", Kind.INTEGER, 0, ""),
        new Column("X_IMAGE", Kind.PRECISE, 5, "pixel"),
        new Column("Y_IMAGE", Kind.PRECISE, 5, "pixel"),
        new Column("ALPHA_J2000", Kind.PRECISE, 8, "deg"),
        new Column("DELTA_J2000", Kind.PRECISE, 8, "deg"),
        new Column("A_IMAGE", Kind.FIXED, 5, "pixel"),
        new Column("B_IMAGE", Kind.FIXED, 5, "pixel"),
        new Column("THETA_IMAGE", Kind.FIXED, 3, "deg"),
        new Column("ISOAREAF_IMAGE", Kind.INTEGER, 0, "pixel**2"),
        new Column("FLUX_MAX", Kind.FLOAT, 0, ""),
        new Column("FLUX_ISO", Kind.FLOAT, 0, ""),
        new Column("FLUX_APER", Kind.FLOAT, 0, ""),
        new Column("FLUXERR_APER", Kind.FLOAT, 0, ""),
        new Column("KRON_RADIUS", Kind.FIXED, 5, ""),
        new Column("FLUX_AUTO", Kind.FLOAT, 0, ""),
        new Column("FLUXERR_AUTO", Kind.FLOAT, 0, ""),
        new Column("FLAGS", Kind.INTEGER, 0, ""));
  }

  TableParts.Chunk write(int firstNumber, List<Measurement> rows, TableParts.Writer part)
      throws IOException {
    return part.write(rows.size(), (row, out) -> encode(firstNumber + row, rows.get(row), out));
  }

  private void encode(int number, Measurement object, RowEncoder out) throws IOException {
    Shape shape = object.shape();
    Conic centre = shape.conic();
    double[] sky = projection == null ? NO_POSITION : projection.toSky(centre.x(), centre.y());
    out.text(file);
    double[] numbers = {
      hdu,
      number,
      centre.x() + 1,
      centre.y() + 1,
      sky[0],
      sky[1],
      shape.a(),
      shape.b(),
      Math.toDegrees(shape.theta()),
      (double) shape.area(),
      shape.peak(),
      shape.flux(),
      object.circleFlux(),
      object.circleError(),
      object.kronRadius(),
      object.kronFlux(),
      object.kronError(),
      object.flags()
    };
    for (double value : numbers) {
      out.number(value);
    }
  }
}
