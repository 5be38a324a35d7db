package io.skytile.yarn.internal.client;

import io.skytile.yarn.internal.Cluster;
import io.skytile.yarn.internal.ClusterException;
import io.skytile.yarn.internal.ExecutorPlan;
import io.skytile.yarn.internal.FileSystems;
import io.skytile.yarn.internal.JvmLaunch;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.ShippedFile;
import io.skytile.yarn.internal.Size;
import io.skytile.yarn.internal.Staging;
import io.skytile.yarn.internal.Submission;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.security.ssl.SSLFactory;
import org.apache.hadoop.yarn.api.records.ApplicationSubmissionContext;
import org.apache.hadoop.yarn.api.records.LocalResourceType;
import org.apache.hadoop.yarn.api.records.LocalResourceVisibility;
import org.apache.hadoop.yarn.api.records.Priority;
import org.apache.hadoop.yarn.api.records.Resource;
import org.apache.hadoop.yarn.api.records.ResourceRequest;
import org.apache.hadoop.yarn.client.util.YarnClientUtils;

/** Stages one application's files and submits it. */
public final class Submitter {
  static final String APPLICATION_TYPE = "SKYTILE";

  private static final FsPermission PRIVATE_FOLDER = new FsPermission((short) 0700);
  private static final FsPermission PRIVATE_FILE = new FsPermission((short) 0600);

  /** A master's crashes count against its attempts for this long, which suits endless jobs too. */
  private static final Duration ATTEMPT_MEMORY = Duration.ofDays(1);

  private static final List<String> MASTER_OPTIONS =
      List.of("-XX:+UseSerialGC", "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");

  private final Connection connection;
  private final Configuration conf;
  private final Settings settings;
  private final ApplicationSubmissionContext context;
  private final Staging staging;
  private boolean cancelled;

  /** Reserves the application's id. */
  public Submitter(Connection connection) throws IOException {
    this.connection = connection;
    this.conf = connection.conf();
    this.settings = connection.settings();
    this.context = connection.reservation().getApplicationSubmissionContext();
    this.staging = connection.staging(context.getApplicationId());
  }

  public Application application() {
    return new Application(connection, context.getApplicationId());
  }

  /** Leaves no staging folder if it fails. */
  public void submit(Program program, Cluster cluster, boolean detached, Consumer<String> notes)
      throws IOException {
    describe(program, ExecutorPlan.masterContainer(settings, cluster), cluster.masterLabel());
    Map<String, ShippedFile> files = archives(program, notes);
    stageAndSubmit(program, cluster, detached, files);
    try {
      application().sweepOthers();
    } catch (IOException e) {
      notes.accept("Cannot clear old staging folders: " + ClusterException.firstLine(e));
    }
  }

  /** Kills the application, or keeps it from being submitted. Any thread may call it. */
  public synchronized void cancel() throws IOException {
    cancelled = true;
    application().kill();
  }

  private synchronized void stageAndSubmit(
      Program program, Cluster cluster, boolean detached, Map<String, ShippedFile> files)
      throws IOException {
    if (cancelled) {
      throw new ClusterException("Stopped before anything was submitted.");
    }
    try {
      FileSystem.mkdirs(staging.fs(), staging.folder(), PRIVATE_FOLDER);
    } catch (AccessControlException e) {
      throw notWritable(staging.folder().getParent(), Setting.STAGING_DIR, e);
    }
    try {
      stageSite(files);
      Submission submission =
          new Submission(
              List.copyOf(program.arguments()),
              settings,
              cluster,
              staging.fs().resolvePath(staging.folder()).toString(),
              Map.copyOf(files),
              detached);
      files.put(Submission.FILE, stage(Submission.FILE, submission::write));
      if (UserGroupInformation.isSecurityEnabled() && settings.has(Setting.KEYTAB)) {
        File keytab = new File(settings.text(Setting.KEYTAB));
        files.put(
            Submission.KEYTAB, stage(Submission.KEYTAB, out -> Files.copy(keytab.toPath(), out)));
      }
      JvmLaunch master =
          new JvmLaunch(
              settings.megabytes(Setting.MASTER_MEMORY),
              MASTER_OPTIONS,
              Setting.MASTER_JAVA_OPTIONS,
              program.master());
      context.setAMContainerSpec(master.toContext(settings, files, tokens(program, files)));
      connection.ask(yarn -> yarn.submitApplication(context));
    } catch (IOException | RuntimeException e) {
      staging.delete();
      throw e;
    }
  }

  private void stageSite(Map<String, ShippedFile> files) throws IOException {
    Configuration shipped = new Configuration(conf);
    TlsFiles tls = new TlsFiles(conf);
    if (tls.isConfigured()) {
      shipped.set(SSLFactory.SSL_CLIENT_CONF_KEY, TlsFiles.SETTINGS);
      files.put(TlsFiles.SETTINGS, stage(TlsFiles.SETTINGS, tls::writeSettings));
    }
    File trusted = tls.trustStore().orElse(null);
    if (trusted != null) {
      files.put(
          TlsFiles.TRUST_STORE,
          stage(TlsFiles.TRUST_STORE, out -> Files.copy(trusted.toPath(), out)));
    }
    for (String site : JvmLaunch.SITES) {
      // A NodeManager would link one shared file under just one of its names.
      files.put(site, stage(site, out -> SiteFile.write(shipped, out)));
    }
  }

  private void describe(Program program, Size master, String masterLabel) {
    context.setApplicationType(APPLICATION_TYPE);
    context.setApplicationName(
        settings.has(Setting.NAME) ? settings.text(Setting.NAME) : program.name());
    context.setApplicationTags(new HashSet<>(settings.list(Setting.TAGS)));
    Resource size = Resource.newInstance(master.memoryMb(), master.cores());
    context.setResource(size);
    if (!masterLabel.isEmpty()) {
      context.setAMContainerResourceRequests(
          List.of(
              ResourceRequest.newInstance(
                  Priority.newInstance(0), ResourceRequest.ANY, size, 1, true, masterLabel)));
    }
    context.setMaxAppAttempts(settings.number(Setting.MASTER_ATTEMPTS));
    context.setAttemptFailuresValidityInterval(ATTEMPT_MEMORY.toMillis());
    if (settings.has(Setting.QUEUE)) {
      context.setQueue(settings.text(Setting.QUEUE));
    }
    if (settings.has(Setting.PRIORITY)) {
      context.setPriority(Priority.newInstance(settings.number(Setting.PRIORITY)));
    }
    if (settings.has(Setting.NODE_LABEL)) {
      context.setNodeLabelExpression(settings.text(Setting.NODE_LABEL));
    }
  }

  private Map<String, ShippedFile> archives(Program program, Consumer<String> notes)
      throws IOException {
    Path folder = new Path(settings.text(Setting.CACHE_DIR));
    FileSystem fs = folder.getFileSystem(conf);
    ArchiveCache cache = new ArchiveCache(fs, folder, notes);
    Map<String, ShippedFile> files = new HashMap<>();
    try {
      if (settings.has(Setting.JAVA_ARCHIVE)) {
        files.put(JvmLaunch.JAVA, javaArchive(cache, settings.text(Setting.JAVA_ARCHIVE)));
      }
      files.put(JvmLaunch.RUNTIME, cache.runtime(program.jars()));
    } catch (AccessControlException e) {
      throw notWritable(fs.makeQualified(folder), Setting.CACHE_DIR, e);
    }
    return files;
  }

  private ShippedFile javaArchive(ArchiveCache cache, String name) throws IOException {
    String extension =
        Stream.of(".zip", ".tar.gz", ".tgz", ".tar").filter(name::endsWith).findFirst().orElse("");
    boolean onCluster = name.contains("://");
    if (extension.isEmpty() || (!onCluster && !new File(name).isFile())) {
      throw new ClusterException(
          "Cannot ship " + name + ": --java-archive takes a .zip or .tar.gz file that exists.");
    }
    return onCluster
        ? ArchiveCache.existing(new Path(name).getFileSystem(conf), new Path(name))
        : cache.archive(new File(name), extension);
  }

  private ShippedFile stage(String name, IOConsumer<OutputStream> content) throws IOException {
    Path file = staging.file(name);
    try (OutputStream out = FileSystem.create(staging.fs(), file, PRIVATE_FILE)) {
      content.accept(out);
    }
    return ShippedFile.of(
        ShippedFile.behindMounts(staging.fs(), file),
        LocalResourceType.FILE,
        LocalResourceVisibility.APPLICATION);
  }

  /** Tokens for each file system that the job names, which the ResourceManager keeps renewed. */
  private Credentials tokens(Program program, Map<String, ShippedFile> files) throws IOException {
    Credentials credentials = UserGroupInformation.getCurrentUser().getCredentials();
    if (!UserGroupInformation.isSecurityEnabled()) {
      return credentials;
    }
    String renewer = YarnClientUtils.getRmPrincipal(conf);
    FileSystem.get(conf).addDelegationTokens(renewer, credentials);
    for (ShippedFile file : files.values()) {
      file.path().getFileSystem(conf).addDelegationTokens(renewer, credentials);
    }
    for (String root : FileSystems.namedBy(program.arguments(), settings)) {
      new Path(root).getFileSystem(conf).addDelegationTokens(renewer, credentials);
    }
    return credentials;
  }

  private static ClusterException notWritable(Path folder, Setting key, IOException cause) {
    return new ClusterException(
        "Cannot write to %s: permission denied. Ask for a home folder there, or set %s."
            .formatted(folder, key.key()),
        cause);
  }
}
