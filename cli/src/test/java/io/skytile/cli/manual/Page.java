package io.skytile.cli.manual;

import io.skytile.cli.testing.SampleFiles;
import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A page of the manual, with its examples as shell scripts.
 *
 * @param examples its blocks, indented or fenced as sh, that run skytile
 */
record Page(String name, List<String> examples) {
  private static final Pattern BLOCK =
      Pattern.compile("(?m)^```(\\w*)\\n((?s:.*?))^```$|(?<=\\n\\n)((?: {4}.*\\n)+)");

  private static final Pattern RUNS_SKYTILE =
      Pattern.compile("(?m)^(\\$ |\\w+=\\S+ )?((\\./)?skytile |java -cp |.*\\bskytile\\.jar )");

  /** A word such as INPUT, outside a remark, makes a block a synopsis. */
  private static final Pattern SYNOPSIS =
      Pattern.compile("(?m)^[^#\\n]*skytile( [a-z]+)+ (INPUT|STAMPS|FOLDER|COMMAND|SET)\\b");

  /** Building, installing and starting a testbed have tests of their own. */
  private static final Pattern SET_UP =
      Pattern.compile("(mvn|git|cd|tar|ln|source|export PATH|(\\./)?skytile testbed)\\b.*");

  private static final Pattern CLUSTER = Pattern.compile("\\b(yarn |hdfs |hdfs:|spark-submit )");

  /** The README and the guides. The pages of measurements need real data, and peers. */
  static List<Page> all() throws IOException {
    List<Page> pages = new ArrayList<>(List.of(read(Shared.ROOT.resolve("README.md"))));
    try (Stream<Path> files = Files.list(Shared.ROOT.resolve("docs"))) {
      for (Path file : files.filter(name -> name.toString().endsWith(".md")).sorted().toList()) {
        pages.add(read(file));
      }
    }
    return pages;
  }

  private static Page read(Path file) throws IOException {
    return new Page(
        file.getFileName().toString(),
        BLOCK
            .matcher(Files.readString(file))
            .results()
            .map(Page::shellText)
            .filter(block -> RUNS_SKYTILE.matcher(block).find() && !SYNOPSIS.matcher(block).find())
            // The buckets of the manual are not ours. S3Test has a server of its own.
            .filter(block -> !block.contains("s3a://"))
            // PSFEx needs a real field of stars, which the tests on peers have.
            .filter(block -> !block.contains("&& psfex "))
            .map(Page::script)
            .toList());
  }

  List<String> onOneMachine() {
    return examples.stream().filter(example -> !CLUSTER.matcher(example).find()).toList();
  }

  List<String> onACluster() {
    return examples.stream().filter(example -> CLUSTER.matcher(example).find()).toList();
  }

  /** Makes the sample files that a script names, except those that it writes first. */
  static void makeInputs(String script, Path folder) throws IOException {
    for (String name : SampleFiles.names()) {
      String output = "(-o |> |convert \\S+ |cp -r \\S+ )?";
      String end = name.endsWith("/") ? "" : "(?![\\w.])";
      Matcher first =
          Pattern.compile(output + "(?<![\\w/.-])" + Pattern.quote(name) + end).matcher(script);
      if (first.find() && first.group(1) == null) {
        SampleFiles.make(folder, name);
      }
    }
  }

  private static String shellText(MatchResult block) {
    if (block.group(3) != null) {
      return block.group(3).replaceAll("(?m)^ {4}", "");
    }
    return block.group(1).equals("sh") ? block.group(2) : "";
  }

  /** A block that begins with a prompt shows a command and then exactly what it prints. */
  private static String script(String block) {
    if (block.startsWith("$ ")) {
      String[] parts = block.substring(2).split("\n", 2);
      return "diff <(%s 2>&1) - <<'SHOWN'\n%sSHOWN\n".formatted(parts[0], parts[1]);
    }
    return block
        .lines()
        .filter(line -> !SET_UP.matcher(line).matches())
        .collect(Collectors.joining("\n", "", "\n"));
  }
}
