package io.skytile.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.testing.Run;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.hadoop.security.Groups;
import org.junit.jupiter.api.Test;

class SiteClassesTest {
  @Test
  void classesThatOnlyDaemonsNeedGiveWay() throws Exception {
    Configuration conf = new Configuration();
    conf.set("hadoop.security.group.mapping", "com.vendor.Groups");
    conf.set("io.compression.codecs", "com.vendor.Lzo, org.apache.hadoop.io.compress.GzipCodec");
    conf.set("net.topology.node.switch.mapping.impl", "com.vendor.Racks");
    conf.setBoolean("fs.client.resolve.topology.enabled", true);

    SiteClasses.replaceUnneeded(conf);

    assertThat(new Groups(conf).getGroupsSet(System.getProperty("user.name"))).isNotEmpty();
    assertThat(new CompressionCodecFactory(conf).getCodecByName("gzip")).isNotNull();
    assertThat(conf.getBoolean("fs.client.resolve.topology.enabled", true)).isFalse();
  }

  @Test
  void aMappingThatWorksStays() {
    String mapping = "org.apache.hadoop.security.NullGroupsMapping";
    Configuration conf = new Configuration();
    conf.set("hadoop.security.group.mapping", mapping);

    SiteClasses.replaceUnneeded(conf);

    assertThat(conf.get("hadoop.security.group.mapping")).isEqualTo(mapping);
  }

  @Test
  void aClassThatIsNeededIsNamedWithTheRemedy() {
    Run run = Run.of(List.of("info", "vendor://a/b.fits", "-Dfs.vendor.impl=com.vendor.Store"));

    assertThat(run.ends(1).output()).contains("com.vendor.Store", "connectors folder");
  }
}
