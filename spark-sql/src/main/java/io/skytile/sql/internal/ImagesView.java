package io.skytile.sql.internal;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.Wkt;
import io.skytile.formats.internal.coordinates.sky.SkyProjection;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.plan.Part;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayBasedMapData;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A row for each image, made from its header alone. */
record ImagesView() implements View {
  private static final StructType POINT =
      new StructType().add("x", DataTypes.DoubleType, false).add("y", DataTypes.DoubleType, false);

  /** Maps pixels, counted from the outer corner of the first, to the coordinates of a system. */
  private record Placement(@Nullable String crs, BiFunction<Double, Double, double[]> toWorld) {
    static Optional<Placement> of(Metadata image) {
      Affine map = image.georeference().transform();
      if (map == null) {
        return SkyProjection.of(image, whyNot -> {})
            .map(sky -> new Placement("ICRS", (x, y) -> sky.toSky(x - 0.5, y - 0.5)));
      }
      Crs crs = image.georeference().crs();
      String name = crs.epsg() != 0 ? "EPSG:" + crs.epsg() : Wkt.of(crs);
      return Optional.of(
          new Placement(
              name.isEmpty() ? null : name, (x, y) -> new double[] {map.x(x, y), map.y(x, y)}));
    }

    InternalRow at(double x, double y) {
      double[] place = toWorld.apply(x, y);
      return new GenericInternalRow(new Object[] {place[0], place[1]});
    }

    ArrayData corners(int width, int height) {
      return new GenericArrayData(
          new Object[] {at(0, 0), at(width, 0), at(width, height), at(0, height)});
    }
  }

  @Override
  public StructType schema() {
    return new StructType()
        .add("file", DataTypes.StringType, false)
        .add("image", DataTypes.IntegerType, false)
        .add("name", DataTypes.StringType, false)
        .add("science", DataTypes.BooleanType, false)
        .add("width", DataTypes.IntegerType, false)
        .add("height", DataTypes.IntegerType, false)
        .add("bands", DataTypes.IntegerType, false)
        .add("crs", DataTypes.StringType)
        .add("centre", POINT)
        .add("footprint", DataTypes.createArrayType(POINT, false))
        .add("header", DataTypes.createMapType(DataTypes.StringType, DataTypes.StringType), false);
  }

  @Override
  public Rows rows(Part part, ImageInfo image, OpenFiles files, List<String> columns) {
    return Rows.of(
        List.of(image).iterator(),
        columns,
        (same, column) ->
            column.equals("science") ? isScience(part, image, files) : cell(image, column));
  }

  private static Object isScience(Part part, ImageInfo image, OpenFiles files) throws IOException {
    List<ImageInfo> science =
        ImageChoice.SCIENCE.choose(image.file(), files.images(part.path()), "", note -> {});
    return ImageChoice.at(science, image.index()).isPresent();
  }

  private static @Nullable Object cell(ImageInfo image, String column) {
    return switch (column) {
      case "file" -> UTF8String.fromString(image.file());
      case "image" -> image.index();
      case "name" -> UTF8String.fromString(image.name());
      case "width" -> image.width();
      case "height" -> image.height();
      case "bands" -> image.bands();
      case "crs" -> placed(image, place -> UTF8String.fromString(place.crs()));
      case "centre" -> placed(image, place -> place.at(image.width() / 2.0, image.height() / 2.0));
      case "footprint" -> placed(image, place -> place.corners(image.width(), image.height()));
      case "header" -> header(image.metadata());
      default -> throw new IllegalArgumentException("An image has no column " + column);
    };
  }

  private static @Nullable Object placed(ImageInfo image, Function<Placement, Object> cell) {
    return Placement.of(image.metadata()).map(cell).orElse(null);
  }

  /** The FITS cards that have a value, and the items of a TIFF's or ENVI's metadata. */
  private static MapData header(Metadata image) {
    Map<String, @Nullable String> values = new LinkedHashMap<>();
    Cards cards = Cards.of(image.cards());
    cards.keys().forEach(key -> values.put(key, cards.text(key).orElse(null)));
    image.items().forEach(values::putIfAbsent);
    values.keySet().removeIf(key -> key.startsWith(Metadata.WCS_TABLE_ITEM));
    return new ArrayBasedMapData(texts(values.keySet()), texts(values.values()));
  }

  private static ArrayData texts(Collection<? extends @Nullable String> texts) {
    return new GenericArrayData(texts.stream().map(UTF8String::fromString).toArray());
  }
}
