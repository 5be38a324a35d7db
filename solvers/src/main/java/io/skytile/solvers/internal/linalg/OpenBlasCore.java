package io.skytile.solvers.internal.linalg;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;

/**
 * Names OpenBLAS's kernels by the processor's features. The library goes by model numbers, and on a
 * model younger than itself takes kernels without AVX, which are several times slower.
 */
final class OpenBlasCore {
  private static final String VARIABLE = "OPENBLAS_CORETYPE";

  private OpenBlasCore() {}

  /** Must come before the library is loaded. The user's own choice stays. */
  static void choose() {
    if (System.getenv(VARIABLE) == null) {
      forFlags(processorFlags()).ifPresent(core -> addToEnvironment(VARIABLE, core));
    }
  }

  /** Takes the flags as Linux lists them. */
  static Optional<String> forFlags(List<String> flags) {
    if (flags.containsAll(List.of("avx512f", "avx512vl", "avx512dq", "avx512bw"))) {
      return Optional.of("SkylakeX");
    }
    if (flags.containsAll(List.of("avx2", "fma"))) {
      // Only AMD has SSE4a.
      return Optional.of(flags.contains("sse4a") ? "Zen" : "Haswell");
    }
    return Optional.empty();
  }

  /** Java has no setenv, so this does as it would. The old array stays valid for its readers. */
  static void addToEnvironment(String name, String value) {
    Pointer symbol = Loader.addressof("environ");
    if (symbol == null) {
      return;
    }
    PointerPointer<Pointer> environ = new PointerPointer<>(symbol);
    PointerPointer<Pointer> old = new PointerPointer<>(environ.get(0));
    int count = 0;
    while (!old.isNull() && old.get(count) != null) {
      count++;
    }
    // The C library keeps both for the life of the process, so no collector may free them.
    PointerPointer<Pointer> longer = new PointerPointer<>(Pointer.calloc(count + 2L, Long.BYTES));
    String entry = name + "=" + value;
    BytePointer text = new BytePointer(Pointer.calloc(entry.length() + 1L, 1));
    for (int i = 0; i < count; i++) {
      longer.put(i, old.get(i));
    }
    longer.put(count, text.putString(entry));
    environ.put(0, longer);
  }

  private static List<String> processorFlags() {
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      String flags = lines.filter(line -> line.startsWith("flags")).findFirst().orElse("");
      return List.of(flags.split("\\s+"));
    } catch (IOException | UncheckedIOException notLinux) {
      return List.of();
    }
  }
}
