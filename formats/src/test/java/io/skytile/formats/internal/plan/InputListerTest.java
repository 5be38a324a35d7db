package io.skytile.formats.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputListerTest {
  @TempDir Path folder;

  @BeforeEach
  void makeFiles() throws IOException {
    Files.createDirectories(folder.resolve("n/12:30, é"));
    Files.createDirectories(folder.resolve("empty"));
    for (String name :
        List.of("b.FITS", "a.fits.gz", "c[1].fits", "notes.txt", "._a.fits", "12:30, é/d.fz")) {
      Files.writeString(folder.resolve("n").resolve(name), "x");
    }
  }

  @Test
  void aFolderGivesItsImagesByNameAndSurvivesALoop() throws IOException {
    Files.createSymbolicLink(folder.resolve("n/loop"), folder.resolve("n"));

    assertThat(list("~/n"))
        .containsExactly("n/12:30, é/d.fz", "n/a.fits.gz", "n/b.FITS", "n/c[1].fits");
  }

  @Test
  void globsAndHdusCombineAndALiteralNameWins() throws IOException {
    assertThat(list("~/n/*/*.fz[SCI]", "~/n/[ab].*", "~/n/c[1].fits", "~/n/c[1].fits[2]"))
        .containsExactly(
            "n/12:30, é/d.fz#SCI", "n/a.fits.gz", "n/b.FITS", "n/c[1].fits", "n/c[1].fits#2");
  }

  @Test
  void aListMayComeFromWindows() throws IOException {
    String text = "\uFEFF# frames\r\n\r\n\"" + folder + "/n/12:30, é/d.fz\" \r\nn/b.FITS[1]\r\n";
    Files.writeString(folder.resolve("list.txt"), text, StandardCharsets.UTF_16LE);

    assertThat(list("@~/list.txt")).containsExactly("n/12:30, é/d.fz", "n/b.FITS#1");
  }

  @Test
  void whatIsMissingIsNamed() throws IOException {
    Files.writeString(folder.resolve("list.txt"), "gone.fits\n");

    assertThatThrownBy(() -> list("~/n/*.tif")).hasMessageContaining("*.tif: no such file");
    assertThatThrownBy(() -> list("~/empty")).hasMessageContaining("empty: the folder holds no");
    assertThatThrownBy(() -> list("@~/list.txt"))
        .hasMessageContainingAll("gone.fits", "named in", "list.txt");
  }

  private List<String> list(String... arguments) throws IOException {
    List<String> words =
        Arrays.stream(arguments).map(word -> word.replace("~", folder.toString())).toList();
    return InputLister.list(words, new Configuration()).stream()
        .map(
            file ->
                folder.relativize(Path.of(file.name()))
                    + (file.selector().isEmpty() ? "" : "#" + file.selector()))
        .toList();
  }
}
