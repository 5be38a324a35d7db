package io.skytile.sql.internal;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.plan.Part;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A row for each tile, with the physical values of its core and halo. */
record TilesView(@Nullable TileSize size, int halo) implements View {
  @Override
  public StructType schema() {
    StructType schema = new StructType().add("file", DataTypes.StringType, false);
    for (String name :
        List.of(
            "image",
            "x",
            "y",
            "width",
            "height",
            "bands",
            "halo_left",
            "halo_top",
            "halo_right",
            "halo_bottom")) {
      schema = schema.add(name, DataTypes.IntegerType, false);
    }
    return schema
        .add("shape", DataTypes.createArrayType(DataTypes.IntegerType, false), false)
        .add("pixels", DataTypes.createArrayType(DataTypes.FloatType, false), false);
  }

  @Override
  public boolean cutsImages() {
    return true;
  }

  @Override
  public Rows rows(Part part, ImageInfo image, OpenFiles files, List<String> columns) {
    ImageSource source = files.source(part.path(), image);
    TileSize cores = size != null ? size : TileGrid.defaultSize(image.width(), image.bands());
    Window rows = Objects.requireNonNullElse(part.rows(), image.bounds());
    TileGrid tiles = new TileGrid(image.bounds(), rows, cores, halo, halo);
    return Rows.of(tiles.iterator(), columns, (tile, column) -> cell(source, tile, column));
  }

  private static Object cell(ImageSource source, Tile tile, String column) throws IOException {
    ImageInfo image = source.info();
    Window core = tile.core();
    Window padded = tile.padded();
    return switch (column) {
      case "file" -> UTF8String.fromString(image.file());
      case "image" -> image.index();
      case "x" -> core.x();
      case "y" -> core.y();
      case "width" -> core.width();
      case "height" -> core.height();
      case "bands" -> image.bands();
      case "halo_left" -> core.x() - padded.x();
      case "halo_top" -> core.y() - padded.y();
      case "halo_right" -> padded.right() - core.right();
      case "halo_bottom" -> padded.bottom() - core.bottom();
      case "shape" ->
          UnsafeArrayData.fromPrimitiveArray(
              new int[] {image.bands(), padded.height(), padded.width()});
      case "pixels" -> UnsafeArrayData.fromPrimitiveArray(source.read(padded).samples());
      default -> throw new IllegalArgumentException("A tile has no column " + column);
    };
  }
}
