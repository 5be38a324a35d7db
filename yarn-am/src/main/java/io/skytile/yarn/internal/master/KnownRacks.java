package io.skytile.yarn.internal.master;

import io.skytile.yarn.internal.Cluster;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.net.CachedDNSToSwitchMapping;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.TableMapping;
import org.apache.hadoop.yarn.util.RackResolver;

/**
 * Gives YARN's client library the racks that the ResourceManager has reported. A request for a host
 * is never granted if its rack is wrong, and the site's own script or class may not be on this
 * node.
 */
final class KnownRacks extends CachedDNSToSwitchMapping {
  /** Hadoop makes the instance, by reflection. */
  private static volatile Cluster cluster = Cluster.UNKNOWN;

  KnownRacks() {
    // Never consulted; any other base class would be wrapped in a look-up of each host's address.
    super(new TableMapping());
  }

  static void install(Cluster known) {
    cluster = known;
    Configuration conf = new Configuration(false);
    conf.set(
        CommonConfigurationKeysPublic.NET_TOPOLOGY_NODE_SWITCH_MAPPING_IMPL_KEY,
        KnownRacks.class.getName());
    RackResolver.init(conf);
  }

  static String rackOf(String host) {
    Cluster.Node node = cluster.nodes().get(host);
    return node == null ? NetworkTopology.DEFAULT_RACK : node.rack();
  }

  @Override
  public List<String> resolve(List<String> hosts) {
    return hosts.stream().map(KnownRacks::rackOf).toList();
  }
}
