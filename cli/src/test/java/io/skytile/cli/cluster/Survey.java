package io.skytile.cli.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.solvers.internal.extract.SyntheticSky;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** What the cluster tests share: made-up skies, and options for small jobs. */
final class Survey {
  static final List<String> NODES = List.of("node1", "node2", "node3");

  /** These JVMs live for seconds, and would spend most of them verifying and compiling. */
  static final String QUICK_JVM =
      "-XX:TieredStopAtLevel=1 -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

  static final String QUICK_MASTER = "-Dskytile.yarn.master-java-options=" + QUICK_JVM;

  /** The vector kernels need the optimising compiler. */
  static final List<String> QUICK =
      List.of(
          QUICK_MASTER,
          "-Dskytile.yarn.executor-java-options=" + QUICK_JVM + " -Dskytile.kernels=scalar");

  /** A paused executor is waited for, and its tasks are left to it. */
  static final List<String> PATIENT =
      List.of("--locality-wait=10m", "-Dspark.network.timeout=1000s");

  private Survey() {}

  /** Just under one block. */
  static byte[] frame(long seed) {
    return image(500, 500, seed);
  }

  /** Twelve blocks. */
  static byte[] mosaic() {
    return image(1024, 3060, 99);
  }

  /** A FITS file less the end of its first header, which has the command line. */
  static byte[] withoutHistory(byte[] file) {
    return new String(file, StandardCharsets.ISO_8859_1)
        .replaceFirst("HISTORY .*?END {77}(?: {80})*", "")
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  static JsonNode report(Path file) throws IOException {
    JsonNode report = new ObjectMapper().readTree(file.toFile());
    System.out.println(report);
    return report;
  }

  static List<String> executorHosts(JsonNode report) {
    return report.get("executors").findValuesAsText("host");
  }

  /** Empty while the page is not there. */
  static String fetch(String url) {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException notYet) {
      return "";
    }
  }

  /** Two blocks, with coordinates. Each exposure lies a little further north. */
  static byte[] exposure(int number) {
    String wcs =
        "CTYPE1='RA---TAN' CTYPE2='DEC--TAN' CRVAL1=9 CRVAL2=9 CDELT1=-1E-4 CDELT2=1E-4 CRPIX1=250"
            + " CRPIX2="
            + (500 - 150.25 * number);
    return image(500, 1000, number, wcs);
  }

  static byte[] image(int width, int height, long seed) {
    return image(width, height, seed, "");
  }

  static byte[] image(int width, int height, long seed, String cards) {
    float[] pixels =
        new SyntheticSky(width, height, width * height / 10_000, seed).render().samples();
    ByteBuffer bytes = ByteBuffer.allocate(pixels.length * Float.BYTES);
    bytes.asFloatBuffer().put(pixels);
    return new FitsBuilder()
        .image(-32, FitsBuilder.axes(width, height), bytes.array(), cards)
        .bytes();
  }
}
