package io.skytile.testbed;

import java.io.IOException;
import java.lang.reflect.Field;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.StandardSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes a node's connections come from the node's own address.
 *
 * <p>Otherwise everything comes from 127.0.0.1: DataNodes displace each other, the NameNode cannot
 * offer a reader its local replica, and no read counts as remote.
 */
public final class NodeSockets extends StandardSocketFactory implements Configurable {
  static final String NAME = "io.skytile.testbed.NodeSockets";
  static final String FACTORY_KEY = "hadoop.rpc.socket.factory.class.default";

  /** Names a daemon's node. A container has NM_HOST instead. */
  static final String HOST_KEY = "skytile.testbed.host";

  private @Nullable Configuration conf;
  private @Nullable InetAddress source;

  @Override
  public void setConf(Configuration conf) {
    this.conf = conf;
    String container = System.getenv("NM_HOST");
    String host = conf.get(HOST_KEY, container);
    try {
      source = host == null ? null : InetAddress.getByName(host);
      if (container != null && source != null) {
        markOtherNodesRemote(source);
      }
    } catch (UnknownHostException | ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot act as the testbed's " + host, e);
    }
  }

  @Override
  public @Nullable Configuration getConf() {
    return conf;
  }

  @Override
  public Socket createSocket() throws IOException {
    Socket socket = super.createSocket();
    if (source != null) {
      socket.bind(new InetSocketAddress(source, 0));
    }
    return socket;
  }

  /** Hadoop shares one RPC client among equal factories. */
  @Override
  public boolean equals(Object other) {
    return other instanceof NodeSockets sockets && Objects.equals(source, sockets.source);
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(source);
  }

  /** HDFS takes any loopback address for local, but looks in this private cache first. */
  private static void markOtherNodesRemote(InetAddress own) throws ReflectiveOperationException {
    Field field =
        Class.forName("org.apache.hadoop.hdfs.DFSUtilClient").getDeclaredField("localAddrMap");
    field.setAccessible(true);
    @SuppressWarnings("unchecked")
    Map<String, Boolean> isLocal = (Map<String, Boolean>) field.get(null);
    for (int last = 1; last < 255; last++) {
      String address = "127.0.0." + last;
      isLocal.put(address, address.equals(own.getHostAddress()));
    }
  }
}
