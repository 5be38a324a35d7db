package io.skytile.cli.cluster.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class CheckupTest {
  @Test
  void hostsAreNamedOnlyWhereTheyDiffer() {
    Finding java = Finding.ok("Java", "17");
    Map<String, List<Finding>> byHost = new TreeMap<>();
    for (String host : "a b c d e f g h".split(" ")) {
      byHost.put(host, List.of(java, Finding.ok("kernels", "vector")));
    }
    byHost.put("b", List.of(java, Finding.warning("kernels", "plain")));

    assertThat(Checkup.merged(byHost))
        .containsExactly(
            java,
            Finding.ok("kernels", "on a, c, d, e, f and 2 more: vector"),
            Finding.warning("kernels", "on b: plain"));
  }
}
