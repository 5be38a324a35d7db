package io.skytile.cli.sky;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.internal.extract.SyntheticSky;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/** A folder of small frames, some of them broken, and what runs over it leave. */
record Archive(Path folder) {
  private static final int SIDE = 64;

  static byte[] frame(long seed) {
    return frames(seed);
  }

  /** One file with an HDU for each seed. */
  static byte[] frames(long... seeds) {
    FitsBuilder file = new FitsBuilder();
    for (long seed : seeds) {
      ByteBuffer pixels = ByteBuffer.allocate(Float.BYTES * SIDE * SIDE);
      pixels.asFloatBuffer().put(new SyntheticSky(SIDE, SIDE, 4, seed).render().samples());
      file.image(-32, FitsBuilder.axes(SIDE, SIDE), pixels.array(), "");
    }
    return file.bytes();
  }

  /** Frames f000.fits and so on. More than 55 make a second task. */
  void fill(String subfolder, int frames) throws IOException {
    for (int i = 0; i < frames; i++) {
      write("%s/f%03d.fits".formatted(subfolder, i), frame(i));
    }
  }

  /** The file's time moves on, however coarse the clock is. */
  void write(String name, byte[] bytes) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    long before =
        Files.exists(file) ? Files.getLastModifiedTime(file).toMillis() : 1_700_000_000_000L;
    Files.setLastModifiedTime(Files.write(file, bytes), FileTime.fromMillis(before + 2000));
  }

  void truncate(String name) throws IOException {
    write(name, Arrays.copyOf(frame(0), 6000));
  }

  /** A compressed frame whose header is sound, so that only reading its pixels shows the fault. */
  void corruptPixels(String name) throws IOException {
    Path file = folder.resolve(name);
    StoredImage.random(SIDE, SIDE, 1, SampleType.INT16, 1)
        .with(new Compression(Codec.parse("gzip"), 0))
        .write(file);
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, 3 * 2880, bytes.length, (byte) 0x55);
    write(name, bytes);
  }

  Outputs run(int exit, String line) {
    return Outputs.run(exit, folder, line);
  }

  /** Runs with --resume, and returns the report. */
  JsonNode resume(int exit, String line) throws IOException {
    run(exit, line + " --resume --report ~/report.json");
    return new ObjectMapper().readTree(folder.resolve("report.json").toFile());
  }

  /** The bytes of a file, or of each file below a folder, as text. */
  Map<String, String> contents(String name) throws IOException {
    Path top = folder.resolve(name);
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(top)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(
            top.relativize(file).toString(), Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return contents;
  }

  /** Keeps the times, by which a ledger knows its files. */
  void copy(String from, String to) throws IOException {
    Path top = folder.resolve(from);
    try (Stream<Path> files = Files.walk(top)) {
      for (Path file : files.toList()) {
        Files.copy(
            file,
            folder.resolve(to).resolve(top.relativize(file)),
            StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
  }

  /** Removes an output and its ledger, and returns what the output held. */
  Map<String, String> take(String name) throws IOException {
    Map<String, String> contents = contents(name);
    for (Path path : List.of(folder.resolve(name), folder.resolve("." + name + ".ledger"))) {
      if (Files.exists(path)) {
        PathUtils.delete(path);
      }
    }
    return contents;
  }
}
