package io.skytile.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.testing.Shared;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A real PySpark, in the conda environment that a variable names. */
record PySpark(Path prefix) {
  static final Path SKYTILE = Shared.ROOT.resolve("cli/target/skytile.jar").toAbsolutePath();
  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
  static final String QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
  static final List<String> LOCAL =
      List.of("--master", "local[2]", "--driver-java-options", QUICK_JVM);

  private static final Path MODULE = Shared.ROOT.resolve("spark-sql").toAbsolutePath();

  static PySpark of(String variable) {
    String prefix = System.getenv(variable);
    Shared.require(prefix != null, variable + " names no environment with PySpark");
    return new PySpark(Path.of(prefix).toAbsolutePath());
  }

  /** Spark's home, which conda keeps among Python's packages. */
  Path home() throws Exception {
    String find =
        "import importlib.util as u; print(u.find_spec('pyspark').submodule_search_locations[0])";
    return Path.of(Shared.run(prefix.resolve("bin/python"), "-c", find).strip());
  }

  /** Runs spark-submit, which must succeed, and returns all that it printed. */
  String submit(List<String> variables, List<?> options, Object... program) throws Exception {
    Path home = home();
    List<Object> words = new ArrayList<>(List.of("env", "SPARK_HOME=" + home, "LC_ALL=C.UTF-8"));
    words.addAll(
        List.of("JAVA_HOME=" + System.getProperty("java.home"), "SPARK_LOCAL_IP=127.0.0.1"));
    words.addAll(
        List.of("PYSPARK_PYTHON=" + prefix.resolve("bin/python"), "PYTHONDONTWRITEBYTECODE=1"));
    words.addAll(variables);
    words.addAll(List.of(home.resolve("bin/spark-submit"), "--conf", "spark.ui.enabled=false"));
    words.addAll(options);
    words.addAll(List.of(program));
    return Shared.run(words.toArray());
  }

  /**
   * Runs queries.py on what {@link #makeInputs} made, of which Spark finds a copy at {@code base}.
   */
  void query(List<String> variables, List<?> options, Path folder, String base) throws Exception {
    String log =
        submit(
            variables,
            options,
            "--jars",
            MODULE.resolve("target/skytile-spark-sql.jar"),
            MODULE.resolve("src/test/python/queries.py"),
            folder,
            base,
            MODULE.resolveSibling("examples/dataframes").normalize());
    assertThat(log).contains("failed: []");
    if (options.equals(LOCAL)) {
      assertThat(log).containsPattern("Skipped a file. Cannot read .*/bad/cut.fits");
    }
  }

  static void makeInputs(Path folder) throws Exception {
    oracle("make", folder);
    skytile(
        "extract",
        folder.resolve("data/survey"),
        "-o",
        folder.resolve("catalogue.parquet"),
        "--threshold=3",
        "--columns=+XWIN_IMAGE,FLUX_RADIUS,VIGNET(3,3)",
        "--header-columns=FILTER,EXPTIME");
  }

  static void oracle(String verb, Path folder) throws Exception {
    String python = Shared.python("astropy", "osgeo", "scipy");
    Shared.run(python, MODULE.resolve("src/test/python/oracle.py"), verb, folder);
  }

  static void skytile(Object... words) throws Exception {
    Shared.run(
        Stream.concat(Stream.of(JAVA, "-XX:TieredStopAtLevel=1", "-jar", SKYTILE), Stream.of(words))
            .toArray());
  }
}
