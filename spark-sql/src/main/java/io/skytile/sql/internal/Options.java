package io.skytile.sql.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.solvers.internal.engine.spark.SparkVersion;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** The options of one read or write. Each is taken once, so that what is left can be refused. */
final class Options {
  private final Map<String, String> left = new TreeMap<>();
  private final Configuration conf;

  /** As with Spark's own sources, an option with a dot in its name is one of Hadoop's settings. */
  Options(Map<String, String> given, SparkSession spark) {
    SparkVersion.problem()
        .ifPresent(
            problem -> {
              throw new UnsupportedOperationException("skytile: " + problem);
            });
    conf = spark.sessionState().newHadoopConf();
    given.forEach(
        (name, value) -> {
          if (name.contains(".")) {
            conf.set(name, value);
          } else {
            left.put(name.toLowerCase(Locale.ROOT).replace('_', '-'), value);
          }
        });
  }

  Configuration conf() {
    return conf;
  }

  Optional<String> take(String name) {
    return Optional.ofNullable(left.remove(name));
  }

  /** The parser throws IllegalArgumentException for a wrong value. */
  <T> Optional<T> take(String name, Function<String, T> parser) {
    return take(name)
        .map(
            value -> {
              try {
                return parser.apply(value.strip());
              } catch (IllegalArgumentException wrong) {
                String why =
                    wrong instanceof NumberFormatException
                        ? "not a fitting number"
                        : wrong.getMessage();
                throw new IllegalArgumentException(
                    "The option " + name + " cannot be '" + value + "': " + why, wrong);
              }
            });
  }

  /** One of some words, in lower case. */
  Optional<String> takeOneOf(String name, String... words) {
    return take(
        name,
        value -> {
          String word = value.toLowerCase(Locale.ROOT);
          if (!List.of(words).contains(word)) {
            throw new IllegalArgumentException("use one of " + String.join(", ", words));
          }
          return word;
        });
  }

  Optional<Boolean> takeFlag(String name) {
    return takeOneOf(name, "true", "false").map(Boolean::valueOf);
  }

  /** Spark gives one path as it is, and several as JSON. */
  List<String> takePaths() throws IOException {
    List<String> paths = new ArrayList<>();
    take("path").ifPresent(paths::add);
    paths.addAll(List.of(new ObjectMapper().readValue(take("paths").orElse("[]"), String[].class)));
    if (paths.isEmpty()) {
      throw new IllegalArgumentException("No path is given. Name one in load(...) or save(...).");
    }
    return paths;
  }

  Map<String, String> takeRest() {
    Map<String, String> rest = new TreeMap<>(left);
    left.clear();
    return rest;
  }

  /** Takes the subject of the complaint, such as "The view tiles". */
  void refuseRest(String subject) {
    if (!left.isEmpty()) {
      throw new IllegalArgumentException(
          subject + " has no option '" + String.join("' or '", left.keySet()) + "'.");
    }
  }
}
