package io.skytile.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.testing.Shared;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SettingsReaderTest {
  @TempDir Path folder;

  @Test
  void optionsWinOverKeysOverTheUserOverTheSite() throws IOException {
    File site = file("queue=site", "name=site", "tags=site", "node-label=site");
    File user = file("queue=user", "name=user", "tags=user");

    Settings settings =
        SettingsReader.read(
            List.of(site, user),
            Map.of(Setting.QUEUE, "option"),
            Map.of("skytile.yarn.queue", "key", "skytile.yarn.name", "key", "spark.a", "b"),
            IllegalStateException::new);

    assertThat(List.of(Setting.QUEUE, Setting.NAME, Setting.TAGS, Setting.NODE_LABEL))
        .map(settings::text)
        .containsExactly("option", "key", "user", "site");
    assertThat(settings.number(Setting.MAX_EXECUTORS)).isEqualTo(64);
    assertThat(settings.spark()).containsOnly(Map.entry("spark.a", "b"));
  }

  @Test
  void readsFilesAsEditorsSaveThem() throws IOException {
    String text = "skytile.yarn.executor-memory = 1.5 GB \r\nskytile.yarn.locality-wait: 2\r\n";
    for (byte[] bytes : List.of(("\uFEFF" + text).getBytes(UTF_8), text.getBytes(UTF_16))) {
      Settings settings = read(Files.write(folder.resolve("saved"), bytes).toFile());

      assertThat(settings.megabytes(Setting.EXECUTOR_MEMORY)).isEqualTo(1536);
      assertThat(settings.duration(Setting.LOCALITY_WAIT)).isEqualTo(Duration.ofSeconds(2));
    }
  }

  @Test
  void namesTheFileOrOptionThatIsWrong() throws IOException {
    File misspelt = file("qeue=a");
    assertThatThrownBy(() -> read(misspelt))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll(misspelt.toString(), "there is no setting skytile.yarn.qeue");
    assertThatThrownBy(
            () ->
                SettingsReader.read(
                    List.of(),
                    Map.of(Setting.EXECUTOR_MEMORY, "4"),
                    Map.of(),
                    IllegalStateException::new))
        .isInstanceOf(IllegalStateException.class)
        .hasMessage("--executor-memory must be at least 512m, not '4'.");
  }

  @ParameterizedTest
  @EnumSource(Setting.class)
  void everyKeyIsDocumentedWithItsDefault(Setting setting) throws IOException {
    assertThat(Files.readAllLines(Shared.ROOT.resolve("conf/skytile-yarn.properties")))
        .contains(("#" + setting.key() + " = " + setting.fallback()).strip());
  }

  private static Settings read(File file) throws IOException {
    return SettingsReader.read(List.of(file), Map.of(), Map.of(), IllegalStateException::new);
  }

  private File file(String... lines) throws IOException {
    Path file = Files.createTempFile(folder, "defaults", ".properties");
    return Files.write(file, List.of(lines).stream().map(Setting.PREFIX::concat).toList()).toFile();
  }
}
