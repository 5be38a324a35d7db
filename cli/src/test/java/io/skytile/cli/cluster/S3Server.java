package io.skytile.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.io.ObjectStores;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.statistics.IOStatisticsSupport;
import org.apache.hadoop.util.functional.RemoteIterators;

/** SeaweedFS on loopback with one bucket, and Hadoop's own connector set to know nothing else. */
final class S3Server implements AutoCloseable {
  static final String BUCKET = "s3a://sky";
  static final Path CONNECTOR = Shared.ROOT.resolve("connector-s3/target/lib").toAbsolutePath();

  private static final String HOST = "127.0.0.1";
  private static final String KEY = "testkey";
  static final String SECRET = "testsecret";

  private final Process process;
  private final Map<String, String> settings;
  private FileSystem fs;

  private S3Server(Process process, int port) {
    this.process = process;
    this.settings =
        Map.of(
            "fs.s3a.endpoint", "http://" + HOST + ":" + port,
            "fs.s3a.endpoint.region", "us-east-1",
            "fs.s3a.cross.region.access.enabled", "false",
            "fs.s3a.path.style.access", "true",
            "fs.s3a.access.key", KEY,
            "fs.s3a.secret.key", SECRET,
            "fs.s3a.aws.credentials.provider",
                "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
            "fs.s3a.block.size", "1M",
            "fs.s3a.multipart.size", "5M",
            "fs.s3a.multipart.threshold", "5M");
  }

  static S3Server start(Path folder) throws Exception {
    Shared.require(Files.isDirectory(CONNECTOR), "the module connector-s3 is not built");
    List<String> words = new ArrayList<>(List.of(Shared.program("weed"), "server", "-s3"));
    Files.createDirectories(folder);
    Files.writeString(
        folder.resolve("keys.json"),
        """
        {"identities": [{"name": "test", "actions": ["Admin", "Read", "Write", "List"],
          "credentials": [{"accessKey": "%s", "secretKey": "%s"}]}]}
        """
            .formatted(KEY, SECRET));
    words.addAll(List.of("-dir=.", "-s3.config=keys.json", "-ip=" + HOST, "-ip.bind=" + HOST));
    words.addAll(List.of("-master.telemetry=false", "-s3.port.iceberg=0", "-s3.ip.bind=" + HOST));
    words.addAll(List.of("-filer.localSocket=filer.sock", "-s3.localSocket=s3.sock"));
    words.addAll(List.of("-master.volumeSizeLimitMB=256", "-volume.max=32"));
    words.addAll(List.of("-master.electionTimeout=1s", "-volume.minFreeSpace=100MiB"));
    List<Integer> ports = freePorts(8);
    List<String> daemons = List.of("s3", "filer", "master", "volume");
    for (int i = 0; i < daemons.size(); i++) {
      words.add("-" + daemons.get(i) + ".port=" + ports.get(i));
      words.add("-" + daemons.get(i) + ".port.grpc=" + ports.get(daemons.size() + i));
    }
    Path log = folder.resolve("server.log");
    ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
    builder.environment().clear();
    S3Server server =
        new S3Server(
            builder.redirectErrorStream(true).redirectOutput(log.toFile()).start(), ports.get(0));
    try {
      Command.await(
          "the S3 server",
          () -> {
            assertThat(server.process.isAlive()).as(Files.readString(log)).isTrue();
            return Optional.of(server).filter(up -> makesBucket(ports.get(0), ports.get(1)));
          });
      server.connect();
      return server;
    } catch (Exception | AssertionError failure) {
      server.close();
      throw failure;
    }
  }

  private static List<Integer> freePorts(int count) throws IOException {
    List<ServerSocket> held = new ArrayList<>();
    while (held.size() < count) {
      held.add(new ServerSocket(0, 1, InetAddress.getByName(HOST)));
    }
    for (ServerSocket socket : held) {
      socket.close();
    }
    return held.stream().map(ServerSocket::getLocalPort).toList();
  }

  private static boolean makesBucket(int s3Port, int filerPort) {
    try {
      new Socket(HOST, s3Port).close();
      URL folder = URI.create("http://" + HOST + ":" + filerPort + "/buckets/sky/").toURL();
      HttpURLConnection request = (HttpURLConnection) folder.openConnection();
      request.setRequestMethod("POST");
      return request.getResponseCode() == HttpURLConnection.HTTP_CREATED;
    } catch (IOException notYet) {
      return false;
    }
  }

  /** Commands in this JVM find the file system in Hadoop's cache, and need no connector. */
  private void connect() throws IOException {
    List<URL> jars = new ArrayList<>();
    try (Stream<Path> files = Files.list(CONNECTOR)) {
      for (Path jar : files.toList()) {
        jars.add(jar.toUri().toURL());
      }
    }
    Configuration conf = new Configuration();
    conf.setClassLoader(new URLClassLoader(jars.toArray(URL[]::new), getClass().getClassLoader()));
    settings.forEach(conf::set);
    ObjectStores.applyDefaults(conf);
    fs = FileSystem.get(URI.create(BUCKET), conf);
  }

  /** What a command needs to reach the bucket. */
  List<String> options() {
    return settings.entrySet().stream().map(setting -> "-D" + setting).sorted().toList();
  }

  /** What this JVM has taken from the server, whether it used it or not. */
  long bytesFetched() {
    Map<String, Long> counts = IOStatisticsSupport.retrieveIOStatistics(fs).counters();
    return counts.get("stream_read_total_bytes")
        + counts.get("stream_read_bytes_discarded_in_abort");
  }

  FileSystem fs() {
    return fs;
  }

  static org.apache.hadoop.fs.Path path(String name) {
    return new org.apache.hadoop.fs.Path(BUCKET + "/" + name);
  }

  void put(String name, byte[] bytes) throws IOException {
    try (OutputStream out = fs.create(path(name))) {
      out.write(bytes);
    }
  }

  byte[] read(String name) throws IOException {
    try (InputStream in = fs.open(path(name))) {
      return in.readAllBytes();
    }
  }

  /** The names in a folder, hidden ones too. */
  List<String> list(String folder) throws IOException {
    return fs.exists(path(folder))
        ? OutputStore.of(fs.getConf(), path(folder)).list(path(folder))
        : List.of();
  }

  /** All files below a folder. This server shows emptied folders for a while, unlike Amazon's. */
  List<String> objects(String folder) throws IOException {
    return RemoteIterators.toList(fs.listFiles(path(folder), true)).stream()
        .map(file -> file.getPath().toString())
        .toList();
  }

  @Override
  public void close() throws IOException, InterruptedException {
    try {
      if (fs != null) {
        fs.close();
      }
    } finally {
      process.destroyForcibly().waitFor();
    }
  }
}
