package io.skytile.benchmarks.twins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.skytile.benchmarks.harness.Commands;
import io.skytile.tiling.internal.simd.VectorSupport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TwinsTest {
  @Test
  void oneCopyRunsEveryVectorClassOfTheProductAndTheOtherNone() throws Exception {
    assumeTrue(VectorSupport.ENABLED);
    ProductCopy vector = new ProductCopy("vector");
    ProductCopy plain = new ProductCopy("scalar");

    vector.kernels().values().forEach(Runnable::run);
    plain.kernels().values().forEach(Runnable::run);

    List<String> classes = vectorClasses();
    assertThat(classes).isNotEmpty().allMatch(vector::hasLoaded, "has a call in Kernels");
    // The plain copy holds these two without running their vector code.
    assertThat(classes)
        .filteredOn(plain::hasLoaded)
        .allMatch(name -> name.matches(".*\\.(PackKernels|VectorLaneKernels)"));
  }

  private static List<String> vectorClasses() throws IOException {
    List<String> names = new ArrayList<>();
    for (String module : List.of("tiling", "formats", "solvers")) {
      Path sources = Commands.ROOT.resolve(module).resolve("src/main/java");
      try (Stream<Path> files = Files.walk(sources)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          if (Files.readString(file).contains("import jdk.incubator.vector.")) {
            names.add(sources.relativize(file).toString().replace(".java", "").replace('/', '.'));
          }
        }
      }
    }
    return names;
  }
}
