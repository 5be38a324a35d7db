package io.skytile.sql;

import io.skytile.sql.internal.ImageTable;
import io.skytile.sql.internal.TileOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Reads images, tiles and sources as DataFrames, and writes tiles as images.
 *
 * <pre>{@code
 * spark.read().format("skytile").option("tile", "512x512").option("halo", 8).load("/survey")
 * }</pre>
 */
public final class SkytileSource
    implements TableProvider, DataSourceRegister, CreatableRelationProvider {
  private @Nullable ImageTable inferred;

  @Override
  public String shortName() {
    return "skytile";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    inferred = new ImageTable(options);
    return inferred.schema();
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return inferred != null && inferred.isOf(options) ? inferred : new ImageTable(options);
  }

  /** Spark's older interface for writing, since the newer one lacks the default save mode. */
  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> options,
      Dataset<Row> tiles) {
    Map<String, String> given = new HashMap<>();
    for (var entries = options.iterator(); entries.hasNext(); ) {
      Tuple2<String, String> entry = entries.next();
      given.put(entry._1(), entry._2());
    }
    try {
      TileOutput.write(tiles, mode, given);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure.getMessage(), failure);
    }
    return new BaseRelation() {
      @Override
      public SQLContext sqlContext() {
        return context;
      }

      @Override
      public StructType schema() {
        return tiles.schema();
      }
    };
  }
}
