package io.skytile.cli.sky.setup;

import io.skytile.cli.run.ClientSettings;
import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.TextFiles;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Finds the small text files of a set-up, on this machine's disk or else on the default file
 * system. An application master gets them from its client, so they need not be on the cluster.
 */
public record SetupFiles(Configuration conf) {
  private static final int MAX_BYTES = 1 << 20;
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)}|\\$(\\w+)");

  /**
   * A file's text, with the environment's variables filled in.
   *
   * @param name as messages show it
   */
  public record Text(String name, String content) {
    /** With plain spaces for all kinds, and without DOS's mark of the end. */
    public List<String> lines() {
      return content
          .replace("\u001a", "")
          .replaceAll("\\h", " ")
          .replace('\u2212', '-')
          .lines()
          .toList();
    }

    /** A name that counts from this file's folder. */
    public String beside(String relative) {
      String folder = name.substring(0, name.lastIndexOf('/') + 1);
      return (folder.startsWith("/") ? "file:" : "") + folder + relative;
    }
  }

  public Text read(String name) throws IOException {
    return find(name)
        .orElseThrow(() -> new BadInputException(name, "no such file", "Check the path."));
  }

  Optional<Text> find(String name) throws IOException {
    String key = "file " + name;
    if (ClientSettings.inMaster(conf)) {
      return ClientSettings.get(conf, key)
          .map(sent -> sent.split("\0", 2))
          .map(parts -> new Text(parts[0], parts[1]));
    }
    Path path =
        Locations.resolve(
            new File(name).exists() ? "file:" + new File(name).getAbsolutePath() : name, conf);
    if (new FileTree(conf).find(path).isEmpty()) {
      return Optional.empty();
    }
    try (ByteSource source = ByteSources.open(path, conf)) {
      Text text = new Text(source.name(), expanded(TextFiles.read(source, MAX_BYTES)));
      ClientSettings.put(conf, key, text.name() + "\0" + text.content());
      return Optional.of(text);
    }
  }

  private static String expanded(String text) {
    return VARIABLE
        .matcher(text)
        .replaceAll(
            match -> {
              String value = System.getenv(match.group(match.group(1) == null ? 2 : 1));
              return Matcher.quoteReplacement(value == null ? match.group() : value);
            });
  }
}
