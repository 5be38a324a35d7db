package io.skytile.yarn.internal.master;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/**
 * Serves the status page and the counters to YARN's web proxy alone, so that the cluster's own
 * login guards it.
 */
final class StatusServer implements AutoCloseable {
  private static final int NO_BODY = -1;
  private static final int THREADS = 4;

  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
  private final List<String> proxyHosts;
  private final String proxyUrl;
  private final Supplier<StatusPage> page;
  private final Supplier<Counters> counters;

  /**
   * Listens on a free port of the host.
   *
   * @param proxyUrl where everybody else is sent
   */
  StatusServer(
      String host,
      List<String> proxyHosts,
      String proxyUrl,
      Supplier<StatusPage> page,
      Supplier<Counters> counters)
      throws IOException {
    this.proxyHosts = proxyHosts;
    this.proxyUrl = proxyUrl;
    this.page = page;
    this.counters = counters;
    server = HttpServer.create(new InetSocketAddress(host, 0), 0);
    server.createContext("/", this::answer);
    server.setExecutor(threads);
    server.start();
  }

  int port() {
    return server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      if (!isProxy(exchange.getRemoteAddress().getAddress())) {
        exchange.getResponseHeaders().set("Location", proxyUrl);
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_MOVED_TEMP, NO_BODY);
      } else if (!exchange.getRequestMethod().equals("GET")) {
        exchange.getResponseHeaders().set("Allow", "GET");
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_BAD_METHOD, NO_BODY);
      } else {
        switch (exchange.getRequestURI().getPath()) {
          case "/" -> send(exchange, "text/html", page.get().html());
          case "/metrics" ->
              send(exchange, "text/plain; version=0.0.4", counters.get().prometheus());
          case "/metrics.json" -> send(exchange, "application/json", counters.get().json());
          default -> exchange.sendResponseHeaders(HttpURLConnection.HTTP_NOT_FOUND, NO_BODY);
        }
      }
    }
  }

  private static void send(HttpExchange exchange, String type, String text) throws IOException {
    byte[] body = text.getBytes(UTF_8);
    exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
    exchange.getResponseHeaders().set("Cache-Control", "no-store");
    exchange
        .getResponseHeaders()
        .set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'");
    exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, body.length);
    exchange.getResponseBody().write(body);
  }

  private boolean isProxy(InetAddress caller) {
    return proxyHosts.stream().anyMatch(host -> addressesOf(host).contains(caller));
  }

  private static List<InetAddress> addressesOf(String host) {
    try {
      return Arrays.asList(InetAddress.getAllByName(host));
    } catch (UnknownHostException standbyIsGone) {
      return List.of();
    }
  }
}
