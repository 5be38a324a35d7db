package io.skytile.sql.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** Some files in one of the views. */
public final class ImageTable implements SupportsRead {
  private final CaseInsensitiveStringMap options;
  private final SparkSession spark = SparkSession.active();
  private @Nullable Reading reading;

  public ImageTable(Map<String, String> options) {
    this.options = new CaseInsensitiveStringMap(asGiven(options));
  }

  private static Map<String, String> asGiven(Map<String, String> options) {
    return options instanceof CaseInsensitiveStringMap folded
        ? folded.asCaseSensitiveMap()
        : options;
  }

  public boolean isOf(Map<String, String> others) {
    return options.asCaseSensitiveMap().equals(asGiven(others));
  }

  @Override
  public String name() {
    return "skytile " + options.getOrDefault("path", options.getOrDefault("paths", ""));
  }

  /** Spark asks this before a write too, so without a view the options wait for a scan. */
  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 requires it.
  public StructType schema() {
    return (options.containsKey("view") ? reading().view() : new TilesView(null, 0)).schema();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap same) {
    return new ImageScan.Builder(spark, reading());
  }

  private synchronized Reading reading() {
    if (reading == null) {
      try {
        reading = Reading.of(options.asCaseSensitiveMap(), spark);
      } catch (IOException failure) {
        throw new UncheckedIOException(failure.getMessage(), failure);
      }
    }
    return reading;
  }
}
