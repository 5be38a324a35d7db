package io.skytile.solvers.internal.resident;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;

/**
 * Runs a task for each bundle on the executor that it is assigned to, and nowhere else.
 *
 * <p>Spark takes a location as a wish: once a task has waited, any idle executor may get it. Such a
 * task does nothing and is sent again. An idle executor always gets the tasks that ask for it, so a
 * job in which none arrives shows that their executors are gone.
 */
final class PinnedTasks {
  /** What to do for one bundle. */
  interface Work<R> extends Serializable {
    R run(Assignment assignment) throws IOException;
  }

  /** Neither a result nor a loss means that the task ran on another executor. */
  private record Reply<R>(Assignment assignment, @Nullable R result, @Nullable String loss)
      implements Serializable {}

  private PinnedTasks() {}

  /** The results in the order of the bundles. */
  static <R> List<R> run(
      JavaSparkContext spark, List<Assignment> assignments, Broadcast<Work<R>> work) {
    Map<Integer, R> results = new TreeMap<>();
    List<Assignment> pending = assignments;
    while (!pending.isEmpty()) {
      List<Assignment> strayed = new ArrayList<>();
      for (Reply<R> reply : submit(spark, pending, work)) {
        if (reply.loss() != null) {
          throw new StateLostException(reply.loss());
        } else if (reply.result() != null) {
          results.put(reply.assignment().index(), reply.result());
        } else {
          strayed.add(reply.assignment());
        }
      }
      if (strayed.size() == pending.size()) {
        Slot slot = strayed.get(0).slot();
        throw new StateLostException(
            "executor " + slot.executor() + " on " + slot.host() + " was lost");
      }
      pending = strayed;
    }
    return List.copyOf(results.values());
  }

  private static <R> List<Reply<R>> submit(
      JavaSparkContext spark, List<Assignment> assignments, Broadcast<Work<R>> work) {
    List<Tuple2<Assignment, Seq<String>>> located = new ArrayList<>();
    for (Assignment assignment : assignments) {
      located.add(new Tuple2<>(assignment, seq(List.of(assignment.slot().location()))));
    }
    return spark
        .sc()
        .makeRDD(seq(located), ClassTag.<Assignment>apply(Assignment.class))
        .toJavaRDD()
        .map(assignment -> answer(assignment, work))
        .collect();
  }

  private static <R> Reply<R> answer(Assignment assignment, Broadcast<Work<R>> work)
      throws IOException {
    if (!assignment.slot().isHere()) {
      return new Reply<>(assignment, null, null);
    }
    try {
      R result = Objects.requireNonNull(work.value().run(assignment), "A pass gave no result");
      return new Reply<>(assignment, result, null);
    } catch (StateLostException lost) {
      return new Reply<>(assignment, null, lost.getMessage());
    }
  }

  private static <T> Seq<T> seq(List<T> list) {
    return CollectionConverters.asScala(list).toList();
  }
}
