package io.skytile.yarn.internal.master;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatusServerTest {
  private static final String PROXY_URL = "http://localhost:1/proxy/app/";
  private static final StatusPage PAGE =
      new StatusPage("<t>", "a <b> 100%", JobStatus.NOT_STARTED, Fleet.EMPTY);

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
      assertThat(answer.getHeaderField("Location")).isEqualTo(PROXY_URL);
    }
  }

  private static StatusServer server(String proxy) throws IOException {
    return new StatusServer("127.0.0.1", List.of(proxy), PROXY_URL, () -> PAGE);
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
