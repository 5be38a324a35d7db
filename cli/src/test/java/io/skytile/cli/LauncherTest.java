package io.skytile.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.testing.Shared;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A copy of the launcher in a checkout where nothing is built, on a PATH of basic tools alone. */
class LauncherTest {
  @TempDir Path folder;

  @BeforeEach
  void makeCheckout() throws IOException {
    Files.createDirectories(folder.resolve("my checkout"));
    Files.createDirectories(folder.resolve("bin"));
    Files.copy(
        Shared.ROOT.resolve("skytile"),
        folder.resolve("my checkout/skytile"),
        StandardCopyOption.COPY_ATTRIBUTES);
    String common = "cli/src/dist/libexec/launch.sh";
    Files.createDirectories(folder.resolve("my checkout").resolve(common).getParent());
    Files.copy(Shared.ROOT.resolve(common), folder.resolve("my checkout").resolve(common));
    Files.createSymbolicLink(folder.resolve("link"), Path.of("my checkout/skytile"));
    for (String tool : "bash readlink dirname cksum ls find sed grep mkdir".split(" ")) {
      for (String place : System.getenv("PATH").split(File.pathSeparator)) {
        Path link = folder.resolve("bin").resolve(tool);
        if (Files.isExecutable(Path.of(place, tool)) && !Files.exists(link)) {
          Files.createSymbolicLink(link, Path.of(place, tool));
        }
      }
    }
  }

  @Test
  void aMissingJavaIsNamed() throws Exception {
    assertThat(failure(Map.of())).contains("Java was not found", "17 or later");
    assertThat(failure(Map.of("JAVA_HOME", "/nowhere"))).contains("JAVA_HOME (/nowhere)");
  }

  @Test
  void aMissingMavenIsNamed() throws Exception {
    assertThat(failure(Map.of("JAVA_HOME", System.getProperty("java.home"))))
        .contains("Maven was not found");
    assertThat(folder.resolve("my checkout/cli/target")).as("found through the link").exists();
  }

  @ParameterizedTest
  @ValueSource(strings = {"LANG=C", "LANG=xx_XX.UTF-8", "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8"})
  void aLocaleThatCannotSpellAccentsIsReplaced(String locale) throws Exception {
    Files.createDirectories(folder.resolve("jars/lib"));
    Files.createFile(folder.resolve("jars/skytile.jar"));
    Path java = folder.resolve("java");
    Files.writeString(java, "#!/bin/sh\necho 'java version \"17\"'\necho \"locale $LC_ALL\"\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    String script =
        "source 'my checkout/cli/src/dist/libexec/launch.sh'; java=./java; launch jars java ''";
    Process launcher =
        new ProcessBuilder(
                "sh", "-c", "env -i PATH=\"$PATH\" " + locale + " bash -c \"$0\"", script)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(launcher.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("locale C.UTF-8");
  }

  private String failure(Map<String, String> environment) throws Exception {
    ProcessBuilder launcher =
        new ProcessBuilder(List.of(folder.resolve("link").toString(), "demo"))
            .redirectErrorStream(true);
    launcher.environment().clear();
    launcher.environment().put("PATH", folder.resolve("bin").toString());
    launcher.environment().putAll(environment);
    Process process = launcher.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).isEqualTo(1);
    assertThat(output).hasLineCount(1);
    return output;
  }
}
