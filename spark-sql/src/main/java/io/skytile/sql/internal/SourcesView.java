package io.skytile.sql.internal;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.plan.Part;
import io.skytile.formats.internal.table.Column;
import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.extract.CatalogueRows;
import io.skytile.solvers.internal.run.Recipe;
import io.skytile.solvers.internal.run.Regions;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A row for each source that {@code extract} finds. One task takes a whole image. */
record SourcesView(CatalogueRows catalogue) implements View {
  @Override
  public StructType schema() {
    StructType schema = new StructType();
    for (Column column : catalogue.columns()) {
      DataType value =
          switch (column.kind()) {
            case TEXT -> DataTypes.StringType;
            case INTEGER, FLAGS -> DataTypes.IntegerType;
            case FLOAT, FIXED -> DataTypes.FloatType;
            case PRECISE -> DataTypes.DoubleType;
          };
      DataType cell = column.shape().isEmpty() ? value : DataTypes.createArrayType(value);
      schema =
          column.description().isEmpty()
              ? schema.add(column.name(), cell)
              : schema.add(column.name(), cell, true, column.description());
    }
    return schema;
  }

  @Override
  public ImageFilter.Columns keys() {
    return new ImageFilter.Columns("FILE", "EXT_NUMBER");
  }

  @Override
  public boolean reads(InputFile file) {
    return !catalogue.settings().isCompanion(file.name());
  }

  @Override
  public View narrowedTo(StructType columns) {
    return new SourcesView(catalogue.only(Set.of(columns.fieldNames())));
  }

  @Override
  public Rows rows(Part part, ImageInfo image, OpenFiles files, List<String> columns)
      throws IOException {
    Map<String, Integer> places = new HashMap<>();
    catalogue.columns().forEach(column -> places.put(column.name(), places.size()));
    try (TaskScope scope = SparkEngine.scope(files.configuration())) {
      List<Recipe> stored = List.of(new Recipe.Stored(part.path(), image.index()));
      return Rows.of(
          catalogue.of(Regions.whole(part.input(), stored, files, scope)),
          columns,
          (row, column) -> internal(row[Objects.requireNonNull(places.get(column))]));
    }
  }

  private static @Nullable Object internal(@Nullable Object cell) {
    if (cell instanceof String text) {
      return UTF8String.fromString(text);
    }
    return cell instanceof Object[] vector ? new GenericArrayData(vector) : cell;
  }
}
