package io.skytile.sql.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.Or;
import org.apache.spark.sql.sources.StringStartsWith;
import org.junit.jupiter.api.Test;

class ImageFilterTest {
  private static final Filter OF_A = new EqualTo("file", "/a");
  private static final Filter OF_OTHER_COLUMN = new GreaterThan("x", 0);

  private static ImageFilter of(Filter... conditions) {
    return new ImageFilter(new ImageFilter.Columns("file", "image"), List.of()).and(conditions);
  }

  @Test
  void aFileIsRuledOutOnlyIfNoRowOfItCanMatch() {
    assertThat(of(OF_A).admits("/a")).isTrue();
    assertThat(of(OF_A).admits("/b")).isFalse();
    assertThat(of(new And(OF_A, OF_OTHER_COLUMN)).admits("/b")).isFalse();
    assertThat(of(new Or(OF_A, OF_OTHER_COLUMN)).admits("/b")).isTrue();
    assertThat(of(new Not(new And(OF_A, OF_OTHER_COLUMN))).admits("/a")).isTrue();
    assertThat(of(new Not(new Or(OF_A, OF_OTHER_COLUMN))).admits("/a")).isFalse();
    assertThat(of(new Not(new GreaterThan("file", "/a"))).admits("/a")).isTrue();
    assertThat(of(new StringStartsWith("file", "/b")).admits("/a/b")).isFalse();
    assertThat(of(new In("file", new Object[] {null, "/b"})).admits("/b")).isTrue();
  }

  @Test
  void anImageIsJudgedOnceItsIndexIsKnown() {
    ImageFilter second = of(new GreaterThanOrEqual("image", 2), new LessThan("image", 3));
    ImageFilter same = of(new GreaterThan("image", 1), new LessThanOrEqual("image", 2));

    assertThat(second.admits("/a")).isTrue();
    for (int image = 1; image <= 3; image++) {
      assertThat(second.admits("/a", image)).isEqualTo(image == 2);
      assertThat(same.admits("/a", image)).isEqualTo(image == 2);
    }
  }
}
