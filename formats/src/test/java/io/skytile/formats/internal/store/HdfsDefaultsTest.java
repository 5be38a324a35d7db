package io.skytile.formats.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.client.impl.DfsClientConf;
import org.junit.jupiter.api.Test;

class HdfsDefaultsTest {
  @Test
  void theClientAsksAgainSoonerAndGivesUpNoSooner() {
    Configuration conf = new HdfsConfiguration();
    DfsClientConf stock = new DfsClientConf(conf);
    HdfsDefaults.apply(conf);
    DfsClientConf ours = new DfsClientConf(conf);

    assertThat(ours.getBlockWriteLocateFollowingInitialDelayMs()).isLessThan(10);
    assertThat(patienceMillis(ours)).isGreaterThanOrEqualTo(patienceMillis(stock));
  }

  @Test
  void aSitesOwnChoiceStays() {
    Configuration conf = new HdfsConfiguration();
    conf.setInt("dfs.client.block.write.locateFollowingBlock.retries", 8);
    HdfsDefaults.apply(conf);
    DfsClientConf client = new DfsClientConf(conf);

    assertThat(client.getNumBlockWriteLocateFollowingRetry()).isEqualTo(8);
    assertThat(client.getBlockWriteLocateFollowingInitialDelayMs()).isEqualTo(400);
  }

  private static long patienceMillis(DfsClientConf client) {
    return client.getBlockWriteLocateFollowingInitialDelayMs()
        * ((1L << client.getNumBlockWriteLocateFollowingRetry()) - 1);
  }
}
