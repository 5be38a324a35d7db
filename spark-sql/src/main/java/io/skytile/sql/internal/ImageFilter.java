package io.skytile.sql.internal;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.Or;
import org.apache.spark.sql.sources.StringContains;
import org.apache.spark.sql.sources.StringEndsWith;
import org.apache.spark.sql.sources.StringStartsWith;
import org.jspecify.annotations.Nullable;

/**
 * What a query's conditions say of files and images. It rules out only what cannot match, and Spark
 * still tests each row.
 */
record ImageFilter(Columns columns, List<Filter> conditions) implements Serializable {
  /** The names of the columns that hold an image's file and its index. */
  record Columns(String file, String image) implements Serializable {
    boolean contains(String name) {
      return file.equals(name) || image.equals(name);
    }
  }

  /** In the order that makes "and" the least and "or" the greatest of two. */
  private enum Verdict {
    NO,
    MAYBE,
    YES;

    static Verdict of(boolean holds) {
      return holds ? YES : NO;
    }

    Verdict negated() {
      return this == MAYBE ? MAYBE : of(this == NO);
    }
  }

  /** Adds those conditions that name a file or an image. */
  ImageFilter and(Filter... further) {
    Stream<Filter> relevant =
        Stream.of(further)
            .filter(condition -> Stream.of(condition.references()).anyMatch(columns::contains));
    return new ImageFilter(columns, Stream.concat(conditions.stream(), relevant).toList());
  }

  boolean admits(String file) {
    return admits(Map.of(columns.file(), file));
  }

  boolean admits(String file, int image) {
    return admits(Map.of(columns.file(), file, columns.image(), image));
  }

  private boolean admits(Map<String, Object> known) {
    return conditions.stream().noneMatch(condition -> judge(condition, known) == Verdict.NO);
  }

  private static Verdict judge(Filter condition, Map<String, Object> known) {
    if (condition instanceof And both) {
      return Collections.min(List.of(judge(both.left(), known), judge(both.right(), known)));
    }
    if (condition instanceof Or either) {
      return Collections.max(List.of(judge(either.left(), known), judge(either.right(), known)));
    }
    if (condition instanceof Not not) {
      return judge(not.child(), known).negated();
    }
    String[] names = condition.references();
    Object value = names.length == 1 ? known.get(names[0]) : null;
    if (value == null) {
      return Verdict.MAYBE;
    }
    if (condition instanceof EqualTo equal) {
      return Verdict.of(isSame(value, equal.value()));
    }
    if (condition instanceof In list) {
      return Verdict.of(Stream.of(list.values()).anyMatch(listed -> isSame(value, listed)));
    }
    return value instanceof Integer image
        ? ofImage(condition, image)
        : ofFile(condition, value.toString());
  }

  /** A join gives its keys in Spark's own kind of string. */
  private static boolean isSame(Object value, @Nullable Object literal) {
    return literal != null && value.toString().equals(literal.toString());
  }

  private static Verdict ofFile(Filter condition, String file) {
    if (condition instanceof StringStartsWith start) {
      return Verdict.of(file.startsWith(start.value()));
    }
    if (condition instanceof StringEndsWith end) {
      return Verdict.of(file.endsWith(end.value()));
    }
    return condition instanceof StringContains part
        ? Verdict.of(file.contains(part.value()))
        : Verdict.MAYBE;
  }

  private static Verdict ofImage(Filter condition, int image) {
    if (condition instanceof LessThan less && less.value() instanceof Integer bound) {
      return Verdict.of(image < bound);
    }
    if (condition instanceof LessThanOrEqual most && most.value() instanceof Integer bound) {
      return Verdict.of(image <= bound);
    }
    if (condition instanceof GreaterThan more && more.value() instanceof Integer bound) {
      return Verdict.of(image > bound);
    }
    if (condition instanceof GreaterThanOrEqual least && least.value() instanceof Integer bound) {
      return Verdict.of(image >= bound);
    }
    return Verdict.MAYBE;
  }
}
