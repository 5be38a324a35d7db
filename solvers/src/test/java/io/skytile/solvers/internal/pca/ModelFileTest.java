package io.skytile.solvers.internal.pca;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The stored model is of the spectra (0, 9, 0), (2, 9, 1), (4, 9, 2), without their second band.
 */
class ModelFileTest {
  private static String stored() throws IOException {
    try (InputStream stream = ModelFileTest.class.getResourceAsStream("model-1.json")) {
      return new String(stream.readAllBytes(), UTF_8);
    }
  }

  @Test
  void opensAModelOfVersionOne() throws IOException {
    PcaModel model = ModelFile.read("m.json", stored());
    assertThat(model.bands().used()).containsExactly(0, 2);
    assertThat(model.bands().wavelengths()).containsExactly(450, 650);
    assertThat(model.axes().mean()).containsExactly(2, 1);
    assertThat(model.axes().eigenvalues()).containsExactly(new double[] {5, 0}, within(1e-14));
    assertThat(model.axes().components().data())
        .containsExactly(new double[] {Math.sqrt(0.8), Math.sqrt(0.2)}, within(1e-14));
    assertThat(new String(ModelFile.write(model), UTF_8)).isEqualToNormalizingNewlines(stored());
  }

  @ParameterizedTest
  @CsvSource({
    "\"version\" : 1,\"version\" : 2,a model of version 2",
    "skytile-pca,other,not a model of principal components",
    "},'',cut short",
    "\"mean\",\"average\",\"mean\" is missing",
    "\"bandCount\" : 3,\"bandCount\" : 2,\"bands\" is missing",
    "450.0,null,\"wavelengths\" is missing",
    "\"pca\",\"mnf\",\"inverse\" is missing"
  })
  void refusesADamagedModel(String text, String replacement, String cause) throws IOException {
    String damaged = stored().replace(text, replacement);
    assertThatThrownBy(() -> ModelFile.read("m.json", damaged))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("m.json", cause);
  }
}
