package io.skytile.sql.internal;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.Part;
import io.skytile.formats.internal.plan.SplitPlanner;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsRuntimeFiltering;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Plans a query's partitions, from the files that its conditions and joins leave. */
final class ImageScan implements Scan, Batch, SupportsRuntimeFiltering {
  /** Enough to even out the last tasks, and few enough that starting them costs little. */
  private static final int PACKS_PER_CORE = 4;

  /** Collects what Spark pushes down. */
  static final class Builder implements SupportsPushDownFilters, SupportsPushDownRequiredColumns {
    private final SparkSession spark;
    private final Reading reading;
    private StructType columns;
    private ImageFilter filter;

    Builder(SparkSession spark, Reading reading) {
      this.spark = spark;
      this.reading = reading;
      this.columns = reading.view().schema();
      this.filter = new ImageFilter(reading.view().keys(), List.of());
    }

    @Override
    public Filter[] pushFilters(Filter[] conditions) {
      filter = filter.and(conditions);
      return conditions;
    }

    @Override
    public Filter[] pushedFilters() {
      return filter.conditions().toArray(Filter[]::new);
    }

    /** Spark may ask for single fields of a point, but gets whole columns. */
    @Override
    public void pruneColumns(StructType required) {
      List<String> names = List.of(required.fieldNames());
      columns =
          new StructType(
              Stream.of(reading.view().schema().fields())
                  .filter(field -> names.contains(field.name()))
                  .toArray(StructField[]::new));
    }

    @Override
    public Scan build() {
      return new ImageScan(this);
    }
  }

  /** One task's files, or its region of an image. */
  record Partition(List<Part> parts, List<String> hosts) implements InputPartition {
    @Override
    public String[] preferredLocations() {
      return hosts.toArray(String[]::new);
    }
  }

  private final JavaSparkContext spark;
  private final Reading reading;
  private final StructType columns;
  private ImageFilter filter;
  private @Nullable List<Partition> planned;

  private ImageScan(Builder request) {
    this.spark = JavaSparkContext.fromSparkContext(request.spark.sparkContext());
    this.reading = request.reading;
    this.columns = request.columns;
    this.filter = request.filter;
  }

  @Override
  public StructType readSchema() {
    return columns;
  }

  @Override
  public String description() {
    return "skytile, pruned by " + filter.conditions();
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public NamedReference[] filterAttributes() {
    return Stream.of(columns.fieldNames())
        .filter(filter.columns().file()::equals)
        .map(Expressions::column)
        .toArray(NamedReference[]::new);
  }

  @Override
  public void filter(Filter[] ofJoin) {
    filter = filter.and(ofJoin);
    planned = null;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    if (planned == null) {
      try {
        planned = plan();
      } catch (IOException failure) {
        throw new UncheckedIOException(failure.getMessage(), failure);
      }
    }
    return planned.toArray(InputPartition[]::new);
  }

  private List<Partition> plan() throws IOException {
    List<InputFile> files = reading.files();
    View view = reading.view();
    InputPlan plan =
        new SplitPlanner(reading.conf(), reading.choice(), view.cutsImages() ? 0 : Long.MAX_VALUE)
            .addAll(
                files,
                input -> view.reads(files.get(input)) && admits(files.get(input)),
                (input, fault) -> reading.badFiles().skip(fault))
            .finish(PACKS_PER_CORE * spark.defaultParallelism());
    plan.notes().forEach(BadFiles.LOG::warn);
    List<ImageSplit> splits = new ArrayList<>(plan.packed());
    plan.cutImages().stream()
        .filter(cut -> filter.admits(cut.image().file(), cut.image().index()))
        .forEach(cut -> splits.addAll(cut.splits()));
    return splits.stream()
        .map(split -> new Partition(split.parts(), split.footprint().hosts()))
        .toList();
  }

  /** An ENVI header stands for its data file, whose name is known only once it is open. */
  private boolean admits(InputFile file) {
    return file.name().toLowerCase(Locale.ROOT).endsWith(".hdr") || filter.admits(file.name());
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new RowReader.Factory(
        spark.broadcast(new SerializableConfiguration(reading.conf())),
        reading.view().narrowedTo(columns),
        List.of(columns.fieldNames()),
        filter,
        reading.badFiles());
  }
}
