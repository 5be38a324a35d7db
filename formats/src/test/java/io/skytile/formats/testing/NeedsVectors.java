package io.skytile.formats.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.skytile.tiling.internal.simd.VectorSupport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * For a test of a vector kernel beside its plain twin. Without vectors both sides would be the
 * plain one, so the test skips; in CI it fails, unless the processor lacks AVX2.
 */
public final class NeedsVectors implements BeforeEachCallback {
  private static final Path PROCESSORS = Path.of("/proc/cpuinfo");

  @Override
  public void beforeEach(ExtensionContext test) throws IOException {
    if (!VectorSupport.ENABLED) {
      assumeTrue(hasAvx2(), "The processor lacks AVX2");
      Shared.require(false, "The vector kernels are off on a processor with AVX2");
    }
  }

  private static boolean hasAvx2() throws IOException {
    return Files.isReadable(PROCESSORS) && Files.readString(PROCESSORS).contains(" avx2");
  }
}
