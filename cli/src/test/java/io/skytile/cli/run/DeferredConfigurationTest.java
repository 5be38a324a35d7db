package io.skytile.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.store.HdfsDefaults;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeferredConfigurationTest {
  private static final Map<String, String> SETTINGS = Map.of("skytile.a", "1");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fs.defaultFS",
        "fs.default.name",
        "fs.local.block.size",
        "skytile.a",
        "skytile.b",
        "skytile.absent",
        "io.file.buffer.size",
        "dfs.client.block.write.locateFollowingBlock.retries"
      })
  void answersAsAnOrdinaryOneDoesAndSoDoesItsCopy(String key) {
    Configuration ordinary = new Configuration();
    SETTINGS.forEach(ordinary::set);
    ordinary.set("skytile.b", "2");
    HdfsDefaults.apply(ordinary);

    assertThat(deferred().get(key)).isEqualTo(ordinary.get(key));
    assertThat(deferred().get(key, "other")).isEqualTo(ordinary.get(key, "other"));
    assertThat(new Configuration(deferred()).get(key)).isEqualTo(ordinary.get(key));
  }

  @Test
  void laterChangesWinAndAreExpanded() {
    Configuration conf = deferred();
    conf.set("skytile.a", "${skytile.b}0");
    assertThat(conf.getInt("skytile.a", 0)).isEqualTo(20);

    conf = deferred();
    conf.unset("skytile.a");
    assertThat(conf.get("skytile.a")).isNull();

    conf = deferred();
    conf.set("skytile.a", "3", "a source");
    assertThat(conf.get("skytile.a")).isEqualTo("3");
  }

  @Test
  void settingsThatHadoopWouldInterpretNeedAnOrdinaryOne() {
    assertThat(DeferredConfiguration.suits(Map.of("fs.default.name", "file:///"))).isFalse();
    assertThat(DeferredConfiguration.suits(Map.of("skytile.a", "${user.name}"))).isFalse();
  }

  private static Configuration deferred() {
    Configuration conf = new DeferredConfiguration(SETTINGS);
    conf.set("skytile.b", "2");
    return conf;
  }
}
