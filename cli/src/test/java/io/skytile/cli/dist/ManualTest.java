package io.skytile.cli.dist;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual as the distribution has it. */
class ManualTest {
  private static final Path ROOT = Shared.ROOT.toAbsolutePath().normalize();
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#\\s]*)#?([^)\\s]*)\\)");

  /** What assembly.xml takes from the checkout. */
  private static final List<String> SHIPPED =
      List.of("README.md", "LICENSE", "NOTICE", "conf", "docs", "examples");

  @Test
  void theReadmeSaysNothingOfBuilding() throws IOException {
    String readme = Generate.readme(Files.readString(ROOT.resolve("README.md")));

    assertThat(readme)
        .contains("or later.\nThe first", "bin/skytile demo", "yarn jar skytile.jar", "## Limits")
        .doesNotContain("Maven", "mvn", "cli/target", "./skytile", "<!--");
  }

  @Test
  void everyLinkAndPictureLeadsToSomethingShipped() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(ROOT.resolve("README.md")));
    try (Stream<Path> files = Files.walk(ROOT.resolve("docs"))) {
      files.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    }
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!leadsTo(target.normalize(), link.group(2))) {
          broken.add(ROOT.relativize(page) + ": " + link.group());
        }
      }
    }
    assertThat(pages).hasSizeGreaterThan(20);
    assertThat(broken).isEmpty();
  }

  private static boolean leadsTo(Path target, String anchor) throws IOException {
    return Files.exists(target)
        && SHIPPED.contains(ROOT.relativize(target).getName(0).toString())
        && (anchor.isEmpty()
            || Files.readAllLines(target).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip())
                .anyMatch(heading -> heading.replace(' ', '-').equals(anchor)));
  }
}
