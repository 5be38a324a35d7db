package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.sky.SkyProjection;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.table.RowEncoder;
import io.skytile.solvers.internal.extract.measure.Camera;
import io.skytile.solvers.internal.extract.measure.ExtraMeasurement;
import io.skytile.solvers.internal.extract.measure.MeasureSettings;
import io.skytile.solvers.internal.extract.measure.Measurement;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The rows of one image, and what its header adds to them. */
public record Catalogue(
    String file,
    int hdu,
    @Nullable SkyProjection projection,
    @Nullable Affine map,
    Camera camera,
    ExtractSettings settings)
    implements Serializable {
  private static final String ON_MAP = "it lies on a map, where X_WORLD and Y_WORLD place a source";

  public static Catalogue of(ImageInfo image, ExtractSettings settings, Consumer<String> whyNoWcs) {
    Cards header = Cards.of(image.metadata().cards());
    MeasureSettings.HeaderKeys keys = settings.measures().keys();
    double saturation =
        Double.isNaN(settings.saturation())
            ? positive(header, keys.saturation(), keys.otherSaturation())
            : settings.saturation();
    Consumer<String> warn =
        settings.columnList().needs(ExtraMeasurement.WCS) ? whyNoWcs : reason -> {};
    Affine map = image.metadata().georeference().transform();
    return new Catalogue(
        image.file(),
        image.index(),
        SkyProjection.of(image.metadata(), why -> warn.accept(map == null ? why : ON_MAP))
            .orElse(null),
        map,
        new Camera(saturation, positive(header, keys.gain(), settings.photometry().gain())),
        settings);
  }

  private static double positive(Cards header, String key, double otherwise) {
    double declared = header.number(key).orElse(0);
    return declared > 0 ? declared : otherwise;
  }

  public void encode(int firstNumber, List<Measurement> rows, RowEncoder out) throws IOException {
    for (int i = 0; i < rows.size(); i++) {
      Row row = new Row(this, firstNumber + i, rows.get(i));
      out.locate(
          row.x(PositionQuantity.Centre.BARYCENTRE), row.y(PositionQuantity.Centre.BARYCENTRE));
      settings.columnList().encode(file, row, out);
    }
  }
}
