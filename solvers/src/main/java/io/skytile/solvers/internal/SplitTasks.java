package io.skytile.solvers.internal;

import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.plan.Part;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.plan.PlannedInputFormat;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Runs one task for each split, on the split's hosts, with its reads and progress measured. */
public final class SplitTasks {
  /** The work of one task. Each part's file closes when the next is asked for. */
  public interface SplitFunction<T> extends Serializable {
    T apply(Iterator<PartReader> parts) throws IOException;
  }

  /** The work on one part. */
  public interface PartFunction<T> extends Serializable {
    T apply(PartReader part) throws IOException;
  }

  /** The work on a split of one part, with an input of its own. */
  public interface PairFunction<I, T> extends Serializable {
    T apply(PartReader part, I input) throws IOException;
  }

  private final JavaSparkContext spark;
  private final JavaPairRDD<Part, PartReader> parts;
  private final TaskMeter meter;

  /** The same instance may serve any number of passes over the splits. */
  public SplitTasks(JavaSparkContext spark, Configuration conf, List<ImageSplit> splits) {
    this.spark = spark;
    parts =
        spark.newAPIHadoopRDD(
            PlannedInputFormat.serving(splits, conf),
            PlannedInputFormat.class,
            Part.class,
            PartReader.class);
    meter = new TaskMeter(spark);
  }

  /** One result for each split, in the order of the splits. */
  public <T> JavaRDD<T> mapSplits(SplitFunction<T> function) {
    TaskMeter taskMeter = meter;
    return parts.mapPartitions(
        records -> {
          taskMeter.watchTask();
          return Collections.singleton(function.apply(new Metered(records, taskMeter))).iterator();
        });
  }

  /** Runs now, and gathers one small result for each part, in the order of the splits. */
  public <T> List<T> collect(PartFunction<T> function) {
    return mapSplits(eachPart(function)).collect().stream().flatMap(List::stream).toList();
  }

  /** One result for each part of a split. */
  public static <T> SplitFunction<List<T>> eachPart(PartFunction<T> function) {
    return readers -> {
      List<T> results = new ArrayList<>();
      while (readers.hasNext()) {
        results.add(function.apply(readers.next()));
      }
      return results;
    };
  }

  /** Runs now, and hands over each split's position and result as soon as its task ends. */
  public static <T> void stream(
      JavaSparkContext spark,
      Configuration conf,
      List<ImageSplit> splits,
      SplitFunction<T> function,
      InParallel.Taker<T> taker)
      throws IOException {
    if (!splits.isEmpty()) {
      Arrivals.forEach(new SplitTasks(spark, conf, splits).mapSplits(function), taker);
    }
  }

  /** Runs now on splits of one part each. A task receives only its own input. */
  public <I, T> List<T> collect(List<I> inputs, PairFunction<I, T> function) {
    TaskMeter taskMeter = meter;
    return parts
        .<I, T>zipPartitions(
            spark.parallelize(inputs, inputs.size()),
            (records, input) -> {
              taskMeter.watchTask();
              PartReader part = new Metered(records, taskMeter).next();
              return Collections.singleton(function.apply(part, input.next())).iterator();
            })
        .collect();
  }

  private record Metered(Iterator<Tuple2<Part, PartReader>> records, TaskMeter meter)
      implements Iterator<PartReader> {
    @Override
    public boolean hasNext() {
      return records.hasNext();
    }

    @Override
    public PartReader next() {
      PartReader reader = records.next()._2();
      meter.noteFile(reader.part().path());
      meter.advance(reader.part().footprint().bytes());
      return reader;
    }
  }
}
