package io.skytile.yarn.internal.client;

import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.Sites;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.yarn.api.protocolrecords.GetNewApplicationResponse;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.ApplicationSubmissionContext;
import org.apache.hadoop.yarn.api.records.NodeId;
import org.apache.hadoop.yarn.api.records.NodeReport;
import org.apache.hadoop.yarn.api.records.NodeState;
import org.apache.hadoop.yarn.api.records.QueueInfo;
import org.apache.hadoop.yarn.api.records.QueueState;
import org.apache.hadoop.yarn.api.records.Resource;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.client.api.YarnClientApplication;
import org.apache.hadoop.yarn.client.api.impl.YarnClientImpl;
import org.apache.hadoop.yarn.exceptions.ApplicationNotFoundException;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.apache.hadoop.yarn.util.Records;

/** A client that connects to nothing, and answers for a cluster of two nodes. */
final class FakeYarn extends YarnClientImpl {
  static final ApplicationId ID = ApplicationId.newInstance(7, 1);

  /** One answer to a request for the application's report. */
  interface Answer {
    ApplicationReport get() throws IOException;
  }

  /** The last one is given again and again. With none, the application is unknown. */
  final Deque<Answer> reports = new ArrayDeque<>();

  final List<ApplicationSubmissionContext> submitted = new ArrayList<>();
  final List<ApplicationId> killed = new ArrayList<>();
  IOException outage;
  YarnException refusal;

  /** The staging folders and the cache lie in the given one. */
  Connection connect(Path folder, Map<Setting, String> chosen) throws IOException {
    Map<Setting, String> values = new HashMap<>(chosen);
    values.put(Setting.STAGING_DIR, folder.resolve("staging").toString());
    values.put(Setting.CACHE_DIR, folder.resolve("cache").toString());
    return Connection.open(Sites.local(), new Settings(values, Map.of()), this);
  }

  static ApplicationReport report(YarnApplicationState state, int attempt, String diagnostics) {
    ApplicationReport report = Records.newRecord(ApplicationReport.class);
    report.setApplicationId(ID);
    report.setApplicationType(Submitter.APPLICATION_TYPE);
    report.setCurrentApplicationAttemptId(ApplicationAttemptId.newInstance(ID, attempt));
    report.setYarnApplicationState(state);
    report.setDiagnostics(diagnostics);
    report.setQueue("imaging");
    report.setProgress(0.5f);
    return report;
  }

  @Override
  protected void serviceStart() {}

  @Override
  public YarnClientApplication createApplication() {
    ApplicationSubmissionContext context = Records.newRecord(ApplicationSubmissionContext.class);
    context.setApplicationId(ID);
    Resource largest = Resource.newInstance(6144, 32);
    return new YarnClientApplication(
        GetNewApplicationResponse.newInstance(ID, Resource.newInstance(1, 1), largest), context);
  }

  @Override
  public List<QueueInfo> getAllQueues() throws IOException {
    if (outage != null) {
      throw outage;
    }
    QueueInfo imaging = queue("root.science.imaging", 0.75f, QueueState.RUNNING);
    QueueInfo science = queue("root.science", 1, QueueState.RUNNING);
    science.setChildQueues(List.of(imaging));
    return List.of(
        queue("root.default", 1, QueueState.RUNNING),
        science,
        imaging,
        queue("root.old", 1, QueueState.STOPPED));
  }

  private static QueueInfo queue(String path, float share, QueueState state) {
    QueueInfo queue = Records.newRecord(QueueInfo.class);
    queue.setQueuePath(path);
    queue.setQueueName(path.substring(path.lastIndexOf('.') + 1));
    queue.setMaximumCapacity(share);
    queue.setQueueState(state);
    return queue;
  }

  @Override
  public List<NodeReport> getNodeReports(NodeState... states) {
    return List.of(node("a", 8192, 4), node("b", 4096, 8));
  }

  private static NodeReport node(String host, int memoryMb, int cores) {
    NodeReport node = Records.newRecord(NodeReport.class);
    node.setNodeId(NodeId.newInstance(host, 1));
    node.setRackName("/rack-" + host);
    node.setCapability(Resource.newInstance(memoryMb, cores));
    node.setNodeLabels(Set.of());
    return node;
  }

  @Override
  public ApplicationId submitApplication(ApplicationSubmissionContext context)
      throws YarnException {
    if (refusal != null) {
      throw refusal;
    }
    submitted.add(context);
    return ID;
  }

  @Override
  public ApplicationReport getApplicationReport(ApplicationId id)
      throws IOException, YarnException {
    if (reports.isEmpty()) {
      throw new ApplicationNotFoundException(id.toString());
    }
    return (reports.size() > 1 ? reports.remove() : reports.element()).get();
  }

  @Override
  public void killApplication(ApplicationId id) {
    killed.add(id);
  }
}
