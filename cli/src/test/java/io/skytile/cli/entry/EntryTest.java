package io.skytile.cli.entry;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntryTest {
  private static final int JAVA_8 = 52;

  @ParameterizedTest
  @ValueSource(classes = {Entry.class, JavaGate.class, Installation.class, SparkJars.class})
  void isJava8Bytecode(Class<?> type) throws IOException {
    try (var in = new DataInputStream(type.getResourceAsStream(type.getSimpleName() + ".class"))) {
      in.skipBytes(6);
      assertThat(in.readUnsignedShort()).isEqualTo(JAVA_8);
    }
  }

  @Test
  void anOldJavaIsNamedWithTheRemedy() {
    assertThat(JavaGate.problem("1.8", "/jdk8", ""))
        .isEqualTo(
            "Java 17 or later is needed, but /jdk8 is Java 8. Name a newer one with --java-home DIR.");
    assertThat(JavaGate.problem("11", "/jdk11", "node2"))
        .contains("on node2 is Java 11", "--java-archive");
    assertThat(JavaGate.problem("17", "/jdk", "")).isEmpty();
    assertThat(JavaGate.problem("25", "/jdk", "")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "extract --java-home /j a",
        "extract a --java-home=/j",
        "extract -D skytile.yarn.java-home=/j",
        "extract -Dskytile.yarn.java-home=/other --java-home /j"
      })
  void findsJavaHomeAsItIsTyped(String line) throws IOException {
    Installation home = new Installation(new File("/absent/skytile.jar"));

    assertThat(Entry.javaHome(List.of(line.split(" ")), home)).isEqualTo("/j");
  }
}
