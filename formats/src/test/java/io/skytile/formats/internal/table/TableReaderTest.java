package io.skytile.formats.internal.table;

import static io.skytile.formats.testing.StoredImage.CONF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.StoredImage;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import nom.tam.fits.BinaryTable;
import nom.tam.fits.BinaryTableHDU;
import nom.tam.fits.Fits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest {
  private static final List<String> X = List.of("X_IMAGE");

  @TempDir Path folder;

  private static List<String> rows(Path file) throws IOException {
    List<String> rows = new ArrayList<>();
    try (TableReader table = TableReader.open(StoredImage.path(file), CONF, X)) {
      while (table.next()) {
        rows.add(table.text(table.find(List.of("FILE"))) + "@" + table.number(table.find(X)));
      }
    }
    return rows;
  }

  private List<String> rows(String text, String charset) throws IOException {
    return rows(Files.write(folder.resolve("table"), text.getBytes(Charset.forName(charset))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "ISO-8859-1"})
  void csvReadsAlikeHoweverItWasSaved(String charset) throws IOException {
    List<String> expected = List.of("caf\u00e9, 1@1.5", "b@NaN");
    assertThat(rows("FILE,X_IMAGE\n\"caf\u00e9, 1\",1.5\nb,", charset)).isEqualTo(expected);
    assertThat(rows("\r\n\"file\"; x_image\r\n\r\ncaf\u00e9, 1;1,5\r\nb;NaN\r\n;\r\n", charset))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "FILE X_IMAGE\n\"a b\" 1.5",
        "Night 3, field 2\n\nFILE,X_IMAGE\n,pix\n----,---\na b,1.5",
        "# made today\n# FILE X_IMAGE\n\"a b\" 1.5",
        "# FILE,X_IMAGE\na b,1.5\n# the end",
        "# 1 Source only\nFILE|X_IMAGE\na b|1.5",
        "\"n, m\";FILE;X_IMAGE\n1;a b;1,5",
        "FILE\tX_IMAGE\na b\t1,5\n\u001a"
      })
  void namesAndCellsAreFoundInEachLayout(String text) throws IOException {
    assertThat(rows(text, "UTF-8")).containsExactly("a b@1.5");
  }

  @Test
  void asciiTablesAreRead() throws IOException {
    String cards =
        "XTENSION='TABLE' BITPIX=8 NAXIS=2 NAXIS1=9 NAXIS2=2 PCOUNT=0 GCOUNT=1 TFIELDS=2"
            + " TTYPE1='FILE' TFORM1='A2' TBCOL1=1 TTYPE2='X_IMAGE' TFORM2='D6.1' TBCOL2=4";
    byte[] file =
        new FitsBuilder()
            .image(8, new int[0], new byte[0], "")
            .hdu(cards, "ab  1.5D1c        ".getBytes(StandardCharsets.US_ASCII))
            .bytes();
    assertThat(rows(Files.write(folder.resolve("table.fits"), file)))
        .containsExactly("ab@15.0", "c@NaN");
  }

  @Test
  void aRowWithTooManyCellsIsRefused() {
    assertThatThrownBy(() -> rows("FILE,X_IMAGE\na,1,5", "UTF-8"))
        .hasMessageContaining("row 1 has 3 cells for 2 names");
  }

  @Test
  void sextractorTextCountsVectorColumns() throws IOException {
    String text =
        "\ufeff#   1 FILE  name\n#   2 FLUX_APER  flux\n#   4 X_IMAGE  x\n  a  1 2  3.25\n";
    assertThat(rows(text, "UTF-8")).containsExactly("a@3.25");
  }

  @Test
  void theFitsTableWithTheWantedColumnIsTaken() throws Exception {
    Path file = folder.resolve("table.fits");
    try (Fits fits = new Fits()) {
      fits.addHDU(BinaryTable.fromColumnMajor(new Object[] {new int[] {1}}).toHDU());
      Object[] columns = {new double[2][3], new String[] {"one", "three"}, new float[] {1.5f, -2}};
      BinaryTableHDU table = BinaryTable.fromColumnMajor(columns).toHDU();
      table.setColumnName(1, "file", null);
      table.setColumnName(2, "X_IMAGE", null);
      fits.addHDU(table);
      fits.write(file.toFile());
    }
    assertThat(rows(file)).containsExactly("one@1.5", "three@-2.0");
  }

  @Test
  void aFaultNamesItsRowOrColumn() {
    assertThatThrownBy(() -> rows("FILE,RA\na,1", "UTF-8"))
        .hasMessageContaining("no column X_IMAGE");
    assertThatThrownBy(() -> rows("", "UTF-8")).hasMessageContaining("no column X_IMAGE");
    assertThatThrownBy(() -> rows("FILE,X_IMAGE\na,1\nb,left", "UTF-8"))
        .hasMessageContaining("row 2 has no number in X_IMAGE");
    assertThatThrownBy(() -> rows("FILE,X_IMAGE\na", "UTF-8")).hasMessageContaining("row 1 ends");
    assertThatThrownBy(() -> rows("FILE,X_IMAGE\n\"a,1", "UTF-8")).hasMessageContaining("quote");
  }
}
