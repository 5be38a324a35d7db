package io.skytile.formats.internal.plan;

import static io.skytile.formats.testing.StoredImage.CONF;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.testing.StoredImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EnviInputsTest {
  @TempDir Path folder;

  private List<String> list(String... names) throws IOException {
    List<String> arguments = Arrays.stream(names).map(name -> folder + "/" + name).toList();
    return InputLister.list(arguments, CONF).stream().map(InputFile::relativeName).toList();
  }

  @Test
  void anImageCountsOnceHoweverItIsNamed() throws IOException {
    StoredImage image = StoredImage.random(4, 4, 2, SampleType.INT16, 1);
    image.write(folder.resolve("sub/scene.img"));
    Files.move(image.write(folder.resolve("bare.img")), folder.resolve("bare"));
    Files.writeString(folder.resolve("sub/scene.img.aux.xml"), "<PAMDataset/>");
    Files.writeString(folder.resolve("sub/scene.sta"), "statistics");

    assertThat(list("")).containsExactly("bare", "sub/scene.img");
    assertThat(list("sub/*")).containsExactly("scene.img");
    assertThat(list("sub/scene.hdr")).containsExactly("scene.img");
    assertThat(list("sub/scene.hdr", "sub/scene.img")).containsExactly("scene.img");
    assertThat(list("bare", "bare")).containsExactly("bare", "bare");
  }
}
