package io.skytile.yarn.internal.master;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StatusServerTest {
  private static final String PROXY_URL = "http://localhost:1/proxy/app/";
  private static final StatusPage PAGE =
      new StatusPage("<t>", "a <b> 100%", JobStatus.NOT_STARTED, Fleet.EMPTY);
  private static final Counters COUNTERS =
      new Counters(
          "application_1_0002",
          2,
          new JobStatus(0.25, 8, 6, 5_000_000_000L, 70, List.of(new JobStatus.Skipped("f", "cut"))),
          new Fleet(
              Stream.of("running", "running", "starting", "preempted")
                  .map(state -> new Fleet.Executor("1", "a \"host\"", "c", state, 4))
                  .toList(),
              3,
              Set.of(),
              Set.of()));

  @Test
  void theCountersAreThereAsJson() throws IOException {
    try (StatusServer server = server("127.0.0.1")) {
      HttpURLConnection answer = call(server, "GET", "/metrics.json");
      ObjectNode counters = (ObjectNode) new ObjectMapper().readTree(answer.getInputStream());

      assertThat(answer.getContentType()).startsWith("application/json");
      assertThat(counters.remove("executors").findValuesAsText("host"))
          .hasSize(4)
          .containsOnly("a \"host\"");
      assertThat(counters.toString().replace("\"", ""))
          .isEqualTo(
              "{applicationId:application_1_0002,attempt:2,progress:0.25,tasks:8,nodeLocalTasks:6,"
                  + "bytesRead:5000000000,remoteBytesRead:70,skippedFiles:1,executorsRunning:2,"
                  + "executorsStarting:1,executorsRequested:3,avoidedHosts:0}");
    }
  }

  @Test
  void theCountersAreThereForPrometheus() throws IOException {
    try (StatusServer server = server("127.0.0.1")) {
      HttpURLConnection answer = call(server, "GET", "/metrics");

      assertThat(answer.getContentType()).isEqualTo("text/plain; version=0.0.4; charset=utf-8");
      assertThat(answer.getInputStream())
          .asString(UTF_8)
          .matches("(# HELP (\\w+) .+\n# TYPE \\2 (counter|gauge)\n\\2\\{.+} [\\d.]+\n){11}")
          .contains(
              "# TYPE skytile_read_bytes_total counter\n"
                  + "skytile_read_bytes_total{application=\"application_1_0002\"} 5000000000\n",
              "# TYPE skytile_progress_ratio gauge\n"
                  + "skytile_progress_ratio{application=\"application_1_0002\"} 0.25\n");
    }
  }

  @Test
  void theProxyMayReadAndNothingElse() throws IOException {
    try (StatusServer server = server("127.0.0.1")) {
      assertThat(call(server, "GET", "/").getInputStream())
          .asString(UTF_8)
          .contains("<title>&lt;t&gt;</title>", "a &lt;b&gt; 100%");
      assertThat(call(server, "DELETE", "/").getResponseCode()).isEqualTo(405);
      assertThat(call(server, "GET", "/kill").getResponseCode()).isEqualTo(404);
    }
  }

  @Test
  void othersAreSentToTheProxy() throws IOException {
    try (StatusServer server = server("127.0.0.9")) {
      HttpURLConnection answer = call(server, "GET", "/");

      assertThat(answer.getResponseCode()).isEqualTo(302);
      assertThat(call(server, "GET", "/metrics").getResponseCode()).isEqualTo(302);
      assertThat(answer.getHeaderField("Location")).isEqualTo(PROXY_URL);
    }
  }

  private static StatusServer server(String proxy) throws IOException {
    return new StatusServer("127.0.0.1", List.of(proxy), PROXY_URL, () -> PAGE, () -> COUNTERS);
  }

  private static HttpURLConnection call(StatusServer server, String method, String path)
      throws IOException {
    var connection =
        (HttpURLConnection)
            URI.create("http://127.0.0.1:" + server.port() + path).toURL().openConnection();
    connection.setInstanceFollowRedirects(false);
    connection.setRequestMethod(method);
    return connection;
  }
}
