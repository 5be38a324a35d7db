package io.skytile.yarn.internal.master;

import io.skytile.yarn.internal.master.Containers.Reach;
import io.skytile.yarn.internal.master.Containers.Request;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The open requests for containers. Each names one host, then its rack, then takes any node. */
final class Requests {
  private final Containers containers;
  private final long waitMillis;
  private final Map<Long, Request> open = new LinkedHashMap<>();
  private long nextId = 1;

  Requests(Containers containers, long waitMillis) {
    this.containers = containers;
    this.waitMillis = waitMillis;
  }

  Collection<Request> open() {
    return open.values();
  }

  int size() {
    return open.size();
  }

  void add(@Nullable String host, long now) {
    add(host, host == null || waitMillis == 0 ? Reach.ANYWHERE : Reach.HOST, now);
  }

  /**
   * Closes the request that a grant answers. YARN may grant one just as it is relaxed, and then the
   * container stands in for another. Returns false if no container is wanted.
   */
  boolean close(long id) {
    Request request = open.get(id);
    if (request == null) {
      request = open.values().stream().max(Comparator.comparing(Request::reach)).orElse(null);
    }
    if (request != null) {
      withdraw(request);
    }
    return request != null;
  }

  void relaxOverdue(long now) {
    for (Request request : List.copyOf(open.values())) {
      if (request.reach() != Reach.ANYWHERE && now - request.since() >= waitMillis) {
        withdraw(request);
        add(request.host(), request.reach() == Reach.HOST ? Reach.RACK : Reach.ANYWHERE, now);
      }
    }
  }

  void withdrawFrom(Set<String> hosts) {
    for (Request request : List.copyOf(open.values())) {
      if (request.host() != null && hosts.contains(request.host())) {
        withdraw(request);
      }
    }
  }

  void withdrawAll() {
    List.copyOf(open.values()).forEach(this::withdraw);
  }

  private void add(@Nullable String host, Reach reach, long now) {
    Request request = new Request(nextId++, host, reach, now);
    open.put(request.id(), request);
    containers.request(request);
  }

  private void withdraw(Request request) {
    open.remove(request.id());
    containers.withdraw(request);
  }
}
