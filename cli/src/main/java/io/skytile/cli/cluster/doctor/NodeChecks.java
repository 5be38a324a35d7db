package io.skytile.cli.cluster.doctor;

import com.github.luben.zstd.ZstdDecompressCtx;
import io.skytile.cli.run.Failures;
import io.skytile.formats.internal.tiff.Libdeflate;
import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.tiling.internal.simd.VectorSupport;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What a task can find out about the JVM and the machine that it runs on. */
final class NodeChecks {
  private static final String LOADING =
      " Check the glibc line, and that programs may run from java.io.tmpdir, where it is unpacked.";

  private NodeChecks() {}

  static List<Finding> run(String localFolder) {
    String java =
        "%s (%s) on %s %s"
            .formatted(
                System.getProperty("java.version"),
                System.getProperty("java.vendor"),
                System.getProperty("os.name"),
                System.getProperty("os.arch"));
    return List.of(
        Finding.ok("Java", java),
        libc(),
        kernels(),
        algebra(),
        zstd(),
        deflate(),
        temporaryFiles(localFolder));
  }

  /** Only informs: whether it is new enough shows when each library is loaded. */
  private static Finding libc() {
    try {
      Process getconf =
          new ProcessBuilder("getconf", "GNU_LIBC_VERSION").redirectErrorStream(true).start();
      String answer = new String(getconf.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (answer.startsWith("glibc ")) {
        return Finding.ok("glibc", answer.substring("glibc ".length()).strip());
      }
    } catch (IOException noGetconf) {
      // The same as an answer that names no glibc.
    }
    return Finding.warning(
        "glibc", "not found. The native libraries are built for glibc on Linux.");
  }

  private static Finding kernels() {
    if (VectorSupport.ENABLED) {
      return Finding.ok("kernels", "vector");
    }
    String cause;
    if ("scalar".equals(System.getProperty("skytile.kernels"))) {
      cause = "Remove -Dskytile.kernels=scalar from the JVM's options.";
    } else if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      cause = "Use a Java with the module jdk.incubator.vector, and a processor with AVX2.";
    } else {
      cause = "The processor lacks AVX2 or the like; a virtual machine may be hiding it.";
    }
    return Finding.warning("kernels", "plain, which is slower. " + cause);
  }

  private static Finding algebra() {
    return Algebra.fallbackCause()
        .map(
            cause ->
                Finding.warning(
                    "OpenBLAS",
                    "pca and scdl are slower, since "
                        + cause
                        + (cause.startsWith("-D") ? ". Remove it." : "." + LOADING)))
        .orElse(Finding.ok("OpenBLAS", "loads"));
  }

  private static Finding zstd() {
    try {
      new ZstdDecompressCtx().close();
      return Finding.ok("Zstandard", "loads");
    } catch (LinkageError failure) {
      String cause = failure.toString().lines().findFirst().orElse("");
      return Finding.problem("Zstandard", "such TIFFs cannot be read: " + cause + "." + LOADING);
    }
  }

  private static Finding deflate() {
    return Libdeflate.AVAILABLE
        ? Finding.ok("libdeflate", "loads")
        : Finding.warning("libdeflate", "does not load, so Deflate TIFFs are slower." + LOADING);
  }

  private static Finding temporaryFiles(String folder) {
    try {
      Files.delete(Files.createTempFile(Path.of(folder), "skytile", null));
      return Finding.ok("temporary files", "can be written");
    } catch (IOException failure) {
      return Finding.problem(
          "temporary files",
          "cannot be written: %s. Mend the folder, or name another with -Djava.io.tmpdir."
              .formatted(Failures.describe(failure)));
    }
  }
}
