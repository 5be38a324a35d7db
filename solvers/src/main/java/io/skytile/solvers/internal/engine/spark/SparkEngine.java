package io.skytile.solvers.internal.engine.spark;

import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.Shared;
import io.skytile.solvers.internal.engine.Slot;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.TaskRecord;
import io.skytile.solvers.internal.engine.TaskReply;
import io.skytile.solvers.internal.engine.TaskScope;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Runs tasks on Spark's executors, each in a partition that prefers the hosts of its bytes. */
public final class SparkEngine implements TaskEngine {
  private final JavaSparkContext spark;
  private final boolean ownsContext;
  private final Shared<SerializableConfiguration> conf;
  private final List<Consumer<TaskRecord>> listeners = new CopyOnWriteArrayList<>();
  private final ShuffleMeter shuffle = new ShuffleMeter();

  /** Kept cached, because an idle executor without cached blocks may be given back. */
  private @Nullable JavaRDD<Slot> answers;

  private @Nullable Places lastPlaces;

  private record Places(List<List<String>> locations, JavaPairRDD<Void, Void> partitions) {}

  private SparkEngine(JavaSparkContext spark, Configuration conf, boolean ownsContext) {
    this.spark = spark;
    this.ownsContext = ownsContext;
    this.conf = share(new SerializableConfiguration(conf));
    spark.sc().addSparkListener(shuffle);
  }

  /** An engine that stops the context when it is closed. */
  public static SparkEngine owning(JavaSparkContext spark, Configuration conf) {
    return new SparkEngine(spark, conf, true);
  }

  /** An engine on a context that goes on afterwards. */
  public static SparkEngine borrowing(JavaSparkContext spark, Configuration conf) {
    return new SparkEngine(spark, conf, false);
  }

  @Override
  public String name() {
    return "spark";
  }

  @Override
  public <I, R> void run(List<Placed<I>> inputs, Task<I, R> task, Taker<R> results)
      throws IOException {
    if (inputs.isEmpty()) {
      return;
    }
    Shared<SerializableConfiguration> settings = conf;
    // Spark broadcasts a stage's function, and sends each task only its own input.
    JavaRDD<TaskReply<R>> replies =
        places(inputs)
            .<I, TaskReply<R>>zipPartitions(
                spark.parallelize(inputs.stream().map(Placed::input).toList(), inputs.size()),
                (place, input) -> {
                  TaskScope scope = scope(settings.get().value());
                  return List.of(TaskReply.of(task, input.next(), scope)).iterator();
                });
    Arrivals.forEach(
        spark,
        replies,
        (position, reply) ->
            results.accept(position, reply.deliver(inputs.get(position).footprint(), listeners)));
  }

  /** An iterative solver asks for the same places in each round, and new ones cost a broadcast. */
  private synchronized JavaPairRDD<Void, Void> places(List<? extends Placed<?>> tasks) {
    List<List<String>> locations = tasks.stream().map(PlacingInputFormat::locations).toList();
    if (lastPlaces == null || !lastPlaces.locations().equals(locations)) {
      lastPlaces =
          new Places(
              locations,
              spark.newAPIHadoopRDD(
                  PlacingInputFormat.serving(locations),
                  PlacingInputFormat.class,
                  Void.class,
                  Void.class));
    }
    return lastPlaces.partitions();
  }

  /** The scope of the Spark task that calls this. */
  public static TaskScope scope(Configuration conf) {
    return new TaskScope(conf, here(), SparkFiles.getRootDirectory());
  }

  private static Slot here() {
    SparkEnv process = SparkEnv.get();
    return Slot.here(process.blockManager().blockManagerId().host(), process.executorId());
  }

  @Override
  public <T> Shared<T> share(T value) {
    return new Broadcasted<>(spark.broadcast(value), spark);
  }

  @Override
  public int parallelism() {
    return spark.defaultParallelism();
  }

  /** Spark's public API does not name the executors, but it deals tasks to each of them in turn. */
  @Override
  public synchronized List<Slot> slots() {
    int planned = parallelism();
    JavaRDD<Slot> fresh =
        spark.parallelize(Collections.nCopies(planned, 0), planned).map(unused -> here()).cache();
    List<Slot> executors =
        fresh.collect().stream().distinct().sorted(Comparator.comparing(Slot::executor)).toList();
    forgetAnswers();
    answers = fresh;
    int shared = Math.max(1, planned / executors.size());
    int cores = spark.isLocal() ? shared : spark.getConf().getInt("spark.executor.cores", shared);
    return executors.stream().flatMap(slot -> Collections.nCopies(cores, slot).stream()).toList();
  }

  private synchronized void forgetAnswers() {
    if (answers != null) {
      answers.unpersist(false);
    }
  }

  @Override
  public void listen(Consumer<TaskRecord> listener) {
    listeners.add(listener);
  }

  @Override
  public long shuffleBytes() {
    return shuffle.bytes.get();
  }

  @Override
  public void close() {
    if (ownsContext) {
      // Stopping the context delivers its last events.
      spark.close();
    } else if (!spark.sc().isStopped()) {
      spark.sc().removeSparkListener(shuffle);
      forgetAnswers();
      conf.close();
    }
  }

  private static final class ShuffleMeter extends SparkListener {
    final AtomicLong bytes = new AtomicLong();

    @Override
    public void onTaskEnd(SparkListenerTaskEnd end) {
      if (end.taskMetrics() != null) {
        bytes.addAndGet(end.taskMetrics().shuffleWriteMetrics().bytesWritten());
      }
    }
  }

  private static final class Broadcasted<T> implements Shared<T> {
    private static final long serialVersionUID = 1;

    private final Broadcast<T> value;
    private final transient JavaSparkContext spark;

    Broadcasted(Broadcast<T> value, JavaSparkContext spark) {
      this.value = value;
      this.spark = spark;
    }

    @Override
    public T get() {
      return value.value();
    }

    @Override
    public void close() {
      if (!spark.sc().isStopped()) {
        value.destroy(false);
      }
    }
  }
}
