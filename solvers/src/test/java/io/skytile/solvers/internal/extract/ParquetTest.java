package io.skytile.solvers.internal.extract;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.Column.Kind;
import io.skytile.formats.internal.table.RowEncoder;
import io.skytile.formats.internal.table.TableFiles;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.testing.LocalSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Spark SQL as the reader. */
class ParquetTest {
  private static final List<Column> COLUMNS =
      List.of(
          new Column("FILE", Kind.TEXT, 0, ""),
          new Column("NUMBER", Kind.INTEGER, 0, ""),
          new Column("ALPHA", Kind.PRECISE, 8, "deg"),
          new Column("FLUX", Kind.FLOAT, 0, ""),
          new Column("VIGNET", Kind.FLOAT, 0, "").withShape(List.of(3, 2)));

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"5000,5000,1", "5000,2000,3", "0,10,1"})
  void sparkSqlReadsEveryValue(int rows, int rowsInFile, int files) throws IOException {
    Dataset<Row> table = write(rows, rowsInFile);

    assertThat(table.schema().simpleString())
        .isEqualTo("struct<FILE:string,NUMBER:int,ALPHA:double,FLUX:float,VIGNET:array<float>>");
    assertThat(table.inputFiles()).hasSize(files);
    List<Row> read = table.collectAsList();
    assertThat(read.stream().map(row -> row.getInt(1))).doesNotHaveDuplicates().hasSize(rows);
    for (Row row : read) {
      int number = row.getInt(1);
      assertThat(row.getString(0)).isEqualTo(file(number));
      assertThat(row.get(2)).isEqualTo(number % 3 == 0 ? null : number / 7.0);
      assertThat(row.getFloat(3)).isEqualTo(-0.5f * number);
      assertThat(row.<Float>getList(4)).hasSize(6).startsWith((float) number).endsWith(number + 5f);
    }
  }

  /** Spark passes over row groups by their statistics, so wrong ones would lose rows. */
  @Test
  void filtersFindTheRowsAtTheEndsOfEachFile() throws IOException {
    Dataset<Row> table = write(300, 100);

    String ends =
        "NUMBER = 99 OR FLUX = -50 OR FLUX = 0 OR ALPHA > 42.7 OR (ALPHA IS NULL AND NUMBER = 201)";
    assertThat(table.where(ends).collectAsList())
        .extracting(row -> row.getInt(1))
        .containsExactlyInAnyOrder(0, 99, 100, 201, 299);
  }

  private static String file(int number) {
    return "/été/" + number / 11 % 300 + ".fits";
  }

  private Dataset<Row> write(int rows, int rowsInFile) throws IOException {
    Configuration conf = new Configuration();
    conf.setInt(TableFiles.PARQUET_ROWS, rowsInFile);
    var path = new org.apache.hadoop.fs.Path(folder.resolve("c.parquet").toUri());
    try (StagedOutput output = StagedOutput.begin(conf, path, false)) {
      TableFiles.write(
          conf,
          output,
          TableFormat.PARQUET,
          COLUMNS,
          rows,
          "",
          bytes -> {
            RowEncoder out = TableFormat.PARQUET.encoder(COLUMNS, bytes);
            for (int number = 0; number < rows; number++) {
              out.text(file(number));
              out.number(number);
              out.number(number % 3 == 0 ? Double.NaN : number / 7.0);
              out.number(-0.5 * number);
              for (int i = 0; i < 6; i++) {
                out.number(number + i);
              }
            }
            out.flush();
          });
      output.commit();
    }
    SparkSession sql = SparkSession.builder().sparkContext(LocalSpark.get().sc()).getOrCreate();
    return sql.read().parquet(path.toString());
  }
}
