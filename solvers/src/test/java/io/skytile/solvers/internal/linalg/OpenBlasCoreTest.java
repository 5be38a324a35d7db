package io.skytile.solvers.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class OpenBlasCoreTest {
  @Test
  void goesByFeaturesAlone() {
    assertThat(core("sse4a avx2 fma avx512f avx512vl avx512dq avx512bw")).contains("SkylakeX");
    assertThat(core("avx2 fma avx512f")).contains("Haswell");
    assertThat(core("sse4a avx2 fma")).contains("Zen");
    assertThat(core("sse4a avx fma")).isEmpty();
    assertThat(core("")).isEmpty();
  }

  @Test
  void nativeCodeSeesTheNewVariableBesideTheOldOnes() throws Exception {
    OpenBlasCore.addToEnvironment("SKYTILE_CORE_TEST", "Zen");

    Process child = new ProcessBuilder("printenv", "SKYTILE_CORE_TEST", "PATH").start();
    assertThat(new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines())
        .containsExactly("Zen", System.getenv("PATH"));
  }

  private static Optional<String> core(String flags) {
    return OpenBlasCore.forFlags(List.of(flags.split(" ")));
  }
}
