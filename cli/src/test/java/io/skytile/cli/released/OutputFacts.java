package io.skytile.cli.released;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.skytile.cli.testing.Run;
import io.skytile.solvers.testing.Cubes;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;

/** Describes what a command left in a folder, a line for each file. */
final class OutputFacts {
  private static final int PROJECTIONS = 3;

  private OutputFacts() {}

  /** The hash of each visible file, or numbers that move little when its values move little. */
  static List<String> outputs(Path folder, PinnedRun run) throws IOException {
    List<String> facts = new ArrayList<>();
    for (Path file : files(folder)) {
      String name = folder.relativize(file).toString();
      if (!("/" + name).contains("/.")) {
        facts.add(name + " " + (run.isApproximate() ? sketch(file) : hash(file)));
      }
    }
    return facts;
  }

  /** What --resume compares: the place and settings in the head of each journal. */
  static List<String> ledgers(Path folder) throws IOException {
    Set<String> facts = new TreeSet<>();
    for (Path file : files(folder)) {
      if (file.toString().matches(".*\\.ledger/\\d+\\.jsonl")) {
        JsonNode head = new ObjectMapper().readTree(Files.readAllLines(file).get(0));
        if (head.has("settings")) {
          ObjectNode compared = ((ObjectNode) head).without(List.of("output", "state", "digest"));
          facts.add(folder.relativize(file.getParent()) + " " + compared);
        }
      }
    }
    return List.copyOf(facts);
  }

  static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> tree = Files.walk(folder)) {
      return tree.filter(Files::isRegularFile).sorted().toList();
    }
  }

  private static String hash(Path file) throws IOException {
    return hash(Files.readAllBytes(file));
  }

  private static String hash(byte[] bytes) {
    return DigestUtils.sha256Hex(bytes).substring(0, 20);
  }

  private static String sketch(Path file) throws IOException {
    String name = file.toString();
    if (name.endsWith(".png")) {
      BufferedImage picture = ImageIO.read(file.toFile());
      return picture.getWidth() + "x" + picture.getHeight();
    }
    if (name.endsWith(".json") || name.endsWith(".hdr")) {
      String text = Files.readString(file);
      return wording(text) + projections(Numbers.in(text));
    }
    String header = Run.of(List.of("info", name, "--header")).ends(0).out();
    DoubleStream.Builder values = DoubleStream.builder();
    for (float sample : Cubes.read(file).samples()) {
      values.add(Float.isNaN(sample) ? -1 : sample);
    }
    return wording(header.replaceAll("CHECKSUM.*", "")) + projections(values.build().toArray());
  }

  /** In letters, so that it is not compared as a number. */
  private static String wording(String text) {
    String hex = hash(Numbers.without(text).getBytes(StandardCharsets.UTF_8));
    return StringUtils.replaceChars(hex, "0123456789", "ghijklmnop");
  }

  /** Sums of magnitudes under seeded weights: no term cancels, so their relative error is small. */
  private static String projections(double[] values) {
    Random weights = new Random(1);
    StringBuilder text = new StringBuilder(" " + values.length + " values");
    for (int i = 0; i < PROJECTIONS; i++) {
      double sum = 0;
      for (double value : values) {
        sum += Math.abs(value) * Math.pow(weights.nextDouble(), 8) * (value < 0 ? 0.5 : 1);
      }
      text.append(String.format(Locale.ROOT, " %.6e", sum));
    }
    return text.toString();
  }
}
