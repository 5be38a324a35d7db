package io.skytile.cli.dist;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.cluster.Testbed;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** The native libraries in the runtime load on the oldest Linux that the admin guide names. */
class NativeLibrariesIT {
  private static final int X86_64 = 62;
  private static final int AARCH64 = 183;

  /** What RHEL 7 provides on x86-64, and Ubuntu 18.04 on Arm. RHEL 8 has more than either. */
  private static final Map<Integer, Map<String, String>> PROVIDED =
      Map.of(
          X86_64, Map.of("GLIBC", "2.17", "GLIBCXX", "3.4.19", "CXXABI", "1.3.7"),
          AARCH64, Map.of("GLIBC", "2.27", "GLIBCXX", "3.4.25", "CXXABI", "1.3.11"));

  private static final Pattern VERSION = Pattern.compile("(GLIBC|GLIBCXX|CXXABI)_(\\d[\\d.]*)");
  private static final int VERSIONS_NEEDED = 0x6ffffffe;

  @Test
  void noneNeedsNewerSymbolsAndBothProcessorsHaveThemAll() throws IOException {
    Map<Integer, Set<String>> products = Map.of(X86_64, new TreeSet<>(), AARCH64, new TreeSet<>());
    List<String> tooNew = new ArrayList<>();
    try (DirectoryStream<Path> jars =
        Files.newDirectoryStream(Testbed.JAR.resolveSibling("lib"), "*.jar")) {
      for (Path jar : jars) {
        libraries(jar)
            .forEach(
                (name, elf) -> {
                  int machine = elf.getShort(18);
                  Matcher needed = VERSION.matcher(versionNames(elf));
                  while (PROVIDED.containsKey(machine) && needed.find()) {
                    products.get(machine).add(jar.getFileName().toString().split("-\\d")[0]);
                    String provided = PROVIDED.get(machine).get(needed.group(1));
                    if (Arrays.compare(numbers(needed.group(2)), numbers(provided)) > 0) {
                      tooNew.add(name + " needs " + needed.group());
                    }
                  }
                });
      }
    }

    assertThat(tooNew).isEmpty();
    assertThat(products.get(X86_64)).contains("openblas", "javacpp", "zstd-jni", "jlibdeflate");
    assertThat(products.get(AARCH64)).isEqualTo(products.get(X86_64));
  }

  /** The 64-bit, little-endian ELF files of a jar. */
  private static Map<String, ByteBuffer> libraries(Path jar) throws IOException {
    Map<String, ByteBuffer> found = new TreeMap<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().matches(".*\\.so[.\\d]*")) {
          try (InputStream in = zip.getInputStream(entry)) {
            ByteBuffer file = ByteBuffer.wrap(in.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
            if (file.getInt(0) == 0x464c457f && file.getShort(4) == 0x0102) {
              found.put(entry.getName(), file);
            }
          }
        }
      }
    }
    return found;
  }

  /** The string table of the section that lists the symbol versions a library needs. */
  private static String versionNames(ByteBuffer elf) {
    int sections = (int) elf.getLong(40);
    int size = elf.getShort(58);
    for (int i = 0; i < elf.getShort(60); i++) {
      int section = sections + i * size;
      if (elf.getInt(section + 4) == VERSIONS_NEEDED) {
        int strings = sections + elf.getInt(section + 40) * size;
        return new String(
            elf.array(),
            (int) elf.getLong(strings + 24),
            (int) elf.getLong(strings + 32),
            StandardCharsets.US_ASCII);
      }
    }
    return "";
  }

  private static int[] numbers(String version) {
    return Arrays.stream(version.split("\\.")).mapToInt(Integer::parseInt).toArray();
  }
}
