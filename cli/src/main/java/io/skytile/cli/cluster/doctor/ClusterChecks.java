package io.skytile.cli.cluster.doctor;

import io.skytile.formats.internal.io.ObjectStores;
import io.skytile.yarn.internal.Cluster;
import io.skytile.yarn.internal.JvmLaunch;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.ShippedFile;
import io.skytile.yarn.internal.Submission;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.yarn.api.records.LocalResourceVisibility;

/**
 * What a master knows of its queue and folders. The client has refused a queue that takes no jobs,
 * and a folder that it cannot write to, before there was a master.
 */
final class ClusterChecks {
  private ClusterChecks() {}

  static List<Finding> run(Submission submission, Configuration conf) throws IOException {
    return List.of(queue(submission), staging(submission, conf), cache(submission));
  }

  private static Finding queue(Submission submission) {
    Cluster cluster = submission.cluster();
    String name = submission.settings().text(Setting.QUEUE);
    return Finding.ok(
        "queue",
        "%s takes jobs, on up to %d%% of %d node%s; the largest container has %s"
            .formatted(
                name.isEmpty() ? "the default" : name,
                Math.round(100 * cluster.queueShare()),
                cluster.nodes().size(),
                cluster.nodes().size() == 1 ? "" : "s",
                cluster.largest()));
  }

  private static Finding staging(Submission submission, Configuration conf) throws IOException {
    Path folder = new Path(submission.staging()).getParent();
    return ObjectStores.holds(folder.getFileSystem(conf), folder)
        ? Finding.warning(
            "staging",
            "%s is in an object store, so a job's messages arrive only at its end. Set %s to a folder on HDFS."
                .formatted(folder, Setting.STAGING_DIR.key()))
        : Finding.ok("staging", folder + " can be written");
  }

  private static Finding cache(Submission submission) {
    ShippedFile runtime = Objects.requireNonNull(submission.files().get(JvmLaunch.RUNTIME));
    boolean shared = runtime.visibility() == LocalResourceVisibility.PUBLIC;
    return Finding.ok(
        "runtime",
        "lies in %s, and each node unpacks it once %s"
            .formatted(runtime.path().getParent(), shared ? "for all users" : "for this user"));
  }
}
