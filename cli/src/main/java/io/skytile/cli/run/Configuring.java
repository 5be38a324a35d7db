package io.skytile.cli.run;

import org.apache.hadoop.conf.Configuration;

/** A mixin whose options reach the readers, in every task, through Hadoop's configuration. */
interface Configuring {
  void configure(Configuration conf);
}
