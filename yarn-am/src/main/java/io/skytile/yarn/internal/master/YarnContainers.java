package io.skytile.yarn.internal.master;

import io.skytile.yarn.internal.ClusterException;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.Size;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.api.protocolrecords.AllocateResponse;
import org.apache.hadoop.yarn.api.records.Container;
import org.apache.hadoop.yarn.api.records.ContainerExitStatus;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.apache.hadoop.yarn.api.records.ContainerLaunchContext;
import org.apache.hadoop.yarn.api.records.ContainerStatus;
import org.apache.hadoop.yarn.api.records.Priority;
import org.apache.hadoop.yarn.api.records.Resource;
import org.apache.hadoop.yarn.client.api.AMRMClient;
import org.apache.hadoop.yarn.client.api.AMRMClient.ContainerRequest;
import org.apache.hadoop.yarn.client.api.NMClient;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries out the allocator's decisions on YARN. */
final class YarnContainers implements Containers {
  private static final Logger LOG = LoggerFactory.getLogger(YarnContainers.class);

  /** A dead node holds a thread for minutes, and must not hold up the others. */
  private static final int LAUNCH_THREADS = 16;

  /** Makes an executor's launch context when it starts, so that its tokens are current. */
  interface Launches {
    ContainerLaunchContext of(String executor, String host) throws IOException;
  }

  private final AMRMClient<ContainerRequest> resourceManager;
  private final NMClient nodeManagers;
  private final Settings settings;
  private final Resource size;
  private final Launches launches;
  private final ExecutorService launchers = Executors.newFixedThreadPool(LAUNCH_THREADS);
  private final Map<Long, ContainerRequest> requests = new HashMap<>();
  private final Map<String, Container> granted = new HashMap<>();
  private final BlockingQueue<Exit> failedLaunches = new LinkedBlockingQueue<>();

  YarnContainers(
      AMRMClient<ContainerRequest> resourceManager,
      NMClient nodeManagers,
      Configuration conf,
      Settings settings,
      Size size,
      Launches launches) {
    this.resourceManager = resourceManager;
    this.nodeManagers = nodeManagers;
    this.settings = settings;
    this.size = Resource.newInstance(size.memoryMb(), size.cores());
    this.launches = launches;
    nodeManagers.init(conf);
    nodeManagers.start();
    settings.list(Setting.AVOID_HOSTS).forEach(host -> avoid(host, true));
  }

  List<Grant> grantsIn(AllocateResponse response) {
    List<Grant> grants = new ArrayList<>();
    for (Container container : response.getAllocatedContainers()) {
      String id = container.getId().toString();
      granted.put(id, container);
      grants.add(
          new Grant(container.getAllocationRequestId(), id, container.getNodeId().getHost()));
    }
    return grants;
  }

  List<Exit> exitsIn(AllocateResponse response) {
    List<Exit> exits = new ArrayList<>();
    failedLaunches.drainTo(exits);
    exits.forEach(exit -> release(exit.container()));
    for (ContainerStatus status : response.getCompletedContainersStatuses()) {
      String id = status.getContainerId().toString();
      String diagnostics = Objects.toString(status.getDiagnostics(), "");
      LOG.info("{} ended with status {}: {}", id, status.getExitStatus(), diagnostics);
      exits.add(new Exit(id, status.getExitStatus(), diagnostics));
    }
    return exits;
  }

  @Override
  public void request(Request request) {
    String host = request.host();
    boolean byRack = request.reach() == Reach.RACK;
    ContainerRequest asked =
        ContainerRequest.newBuilder()
            .capability(size)
            .nodes(host == null || byRack ? null : new String[] {host})
            .racks(host != null && byRack ? new String[] {KnownRacks.rackOf(host)} : null)
            .relaxLocality(request.reach() == Reach.ANYWHERE)
            // Strict and relaxed requests cannot share a priority.
            .priority(Priority.newInstance(1 + request.reach().ordinal()))
            .allocationRequestId(request.id())
            .nodeLabelsExpression(
                settings.has(Setting.NODE_LABEL) ? settings.text(Setting.NODE_LABEL) : null)
            .build();
    LOG.info("Asking for a container: host {}, reach {}", host, request.reach());
    requests.put(request.id(), asked);
    resourceManager.addContainerRequest(asked);
  }

  @Override
  public void withdraw(Request request) {
    resourceManager.removeContainerRequest(requests.remove(request.id()));
  }

  @Override
  public void launch(String id, String executor) {
    Container container = Objects.requireNonNull(granted.remove(id));
    String host = container.getNodeId().getHost();
    LOG.info("Starting executor {} on {} in {}", executor, host, id);
    launchers.execute(
        () -> {
          try {
            nodeManagers.startContainer(container, launches.of(executor, host));
          } catch (IOException | YarnException | RuntimeException e) {
            LOG.warn("Cannot start executor {}", executor, e);
            failedLaunches.add(
                new Exit(id, ContainerExitStatus.INVALID, ClusterException.firstLine(e)));
          }
        });
  }

  @Override
  public void release(String id) {
    granted.remove(id);
    resourceManager.releaseAssignedContainer(ContainerId.fromString(id));
  }

  @Override
  public void avoid(String host, boolean avoided) {
    // The client library changes the list that it is given.
    List<String> hosts = new ArrayList<>(List.of(host));
    resourceManager.updateBlacklist(avoided ? hosts : null, avoided ? null : hosts);
  }
}
