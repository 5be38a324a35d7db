package io.skytile.yarn.internal.master;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.hadoop.yarn.api.protocolrecords.AllocateResponse;
import org.apache.hadoop.yarn.api.protocolrecords.RegisterApplicationMasterResponse;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.Container;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.apache.hadoop.yarn.api.records.ContainerState;
import org.apache.hadoop.yarn.api.records.ContainerStatus;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.NodeId;
import org.apache.hadoop.yarn.client.api.AMRMClient.ContainerRequest;
import org.apache.hadoop.yarn.client.api.impl.AMRMClientImpl;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.apache.hadoop.yarn.util.Records;

/** A master's client that connects to nothing, and grants what a test tells it to. */
final class FakeResourceManager extends AMRMClientImpl<ContainerRequest> {
  static final ApplicationId ID = ApplicationId.newInstance(7, 1);

  final List<ContainerRequest> open = new CopyOnWriteArrayList<>();
  final List<ContainerId> released = new CopyOnWriteArrayList<>();
  private final Queue<AllocateResponse> answers = new ConcurrentLinkedQueue<>();
  volatile float progress = -1;
  volatile YarnException refusal;
  volatile String page;
  volatile String result;
  private int containers;

  /** Grants the oldest request, which must name a host. */
  ContainerId grant() {
    ContainerRequest request = open.get(0);
    Container container = Records.newRecord(Container.class);
    container.setId(
        ContainerId.newContainerId(ApplicationAttemptId.newInstance(ID, 1), ++containers));
    container.setNodeId(NodeId.newInstance(request.getNodes().get(0), 1));
    container.setAllocationRequestId(request.getAllocationRequestId());
    AllocateResponse answer = Records.newRecord(AllocateResponse.class);
    answer.setAllocatedContainers(List.of(container));
    answers.add(answer);
    return container.getId();
  }

  void end(ContainerId container, int status, String diagnostics) {
    AllocateResponse answer = Records.newRecord(AllocateResponse.class);
    answer.setCompletedContainersStatuses(
        List.of(
            ContainerStatus.newInstance(container, ContainerState.COMPLETE, diagnostics, status)));
    answers.add(answer);
  }

  @Override
  protected void serviceStart() {}

  @Override
  public RegisterApplicationMasterResponse registerApplicationMaster(
      String host, int port, String url) {
    page = url;
    return Records.newRecord(RegisterApplicationMasterResponse.class);
  }

  @Override
  public AllocateResponse allocate(float share) throws YarnException {
    if (refusal != null) {
      throw refusal;
    }
    progress = share;
    return answers.isEmpty() ? Records.newRecord(AllocateResponse.class) : answers.remove();
  }

  @Override
  public void unregisterApplicationMaster(FinalApplicationStatus status, String text, String url) {
    result = status + ": " + text;
  }

  @Override
  public void addContainerRequest(ContainerRequest request) {
    open.add(request);
  }

  @Override
  public void removeContainerRequest(ContainerRequest request) {
    open.remove(request);
  }

  @Override
  public void releaseAssignedContainer(ContainerId container) {
    released.add(container);
  }
}
