package io.skytile.solvers.internal.scdl.samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.MemorySource;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvMatrixTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5,2,3\n4,5,-6",
        "\ufeff1.5,2,3\r\n4,5,-6\r\n,,\r\n\r\n",
        "1.5, 2, 3,\r4, 5, -6,\r",
        "sep=;\n1,5;2;3\n4;5;-6\n",
        "# saved by numpy\n  1.5e+00 2.0E0   3\n  4 5 -6.\n",
        "1,5\t2\t3\n4\t5\t-6\n",
        "\"1.5\",\"2\",\"3\"\n\"4\",\"5\",\"-6\"\n",
        "red,gr\u00fcn,blue\n1.5,2,3\n4,5,-6\n",
        ",0,1,2\n0,1.5,2,3\n1,4,5,-6\n",
        "0,1,2\n1.5,2,3\n4,5,-6\n",
        "\"V1\" \"V2\" \"V3\"\n\"7\" 1.5 2 3\n\"9\" 4 5 -6\n",
        "V1\tV2\tV3\n1\t1.5\t2\t3\n2\t4\t5\t-6\n",
        "a,b,c\nfirst,1.5,2,3\nsecond,4,5,-6\n",
        "my samples\n1.5 2 3\n4 5 -6\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.5,2,3\n\"2\",4,5,-6\n"
      })
  void readsWhatPeopleSave(String text) throws IOException {
    for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
      ByteSource source = new MemorySource("s.csv", text.getBytes(charset));
      CsvMatrix matrix = CsvMatrix.of(source, note -> {});
      assertThat(matrix.read(source, 0, matrix.rows())).containsExactly(1.5f, 2, 3, 4, 5, -6);
      assertThat(matrix.read(source, 1, 1)).containsExactly(4, 5, -6);
      assertThat(matrix.transposed().read(source, 1, 2)).containsExactly(2, 5, 3, -6);
    }
  }

  @Test
  void readsTwoUnnamedColumnsOfPandas() throws IOException {
    ByteSource source =
        new MemorySource("s.csv", ",0,1\n0,7,8\n1,9,6\n".getBytes(StandardCharsets.UTF_8));

    assertThat(CsvMatrix.of(source, note -> {}).read(source, 0, 2)).containsExactly(7, 8, 9, 6);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "a,b\n",
        "1,2\n3\n",
        "1,,2\n3,4,5\n",
        ",1,2\n3,4,5\n6,7,8\n",
        "nan,nan\n1,2\n",
        "1,2\n3,1e99\n",
        "1,2\n3,4f\n"
      })
  void refusesWhatIsNoMatrixOfFiniteNumbers(String text) {
    ByteSource source = new MemorySource("s.csv", text.getBytes(StandardCharsets.UTF_8));
    assertThatThrownBy(
            () -> {
              CsvMatrix matrix = CsvMatrix.of(source, note -> {});
              matrix.read(source, 0, matrix.rows());
            })
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("s.csv");
  }
}
