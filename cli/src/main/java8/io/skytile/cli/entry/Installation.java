package io.skytile.cli.entry;

import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Finds what lies around skytile.jar, in a checkout or a folder that it was copied to. */
public final class Installation {
  /** The name of the site's and the user's defaults. */
  public static final String DEFAULTS = "skytile-yarn.properties";

  private final File jar;
  private final File root;
  private final boolean checkout;

  Installation(File jar) {
    File folder = jar.getParentFile();
    this.jar = jar;
    this.checkout = folder.getPath().endsWith(File.separator + "cli" + File.separator + "target");
    this.root = checkout ? folder.getParentFile().getParentFile() : folder;
  }

  public static Installation locate() throws IOException {
    List<URL> places = new ArrayList<>();
    places.add(Installation.class.getProtectionDomain().getCodeSource().getLocation());
    // RunJar runs an unpacked copy, with the jar itself later on the same class path.
    if (Installation.class.getClassLoader() instanceof URLClassLoader) {
      places.addAll(
          Arrays.asList(((URLClassLoader) Installation.class.getClassLoader()).getURLs()));
    }
    URL place =
        places.stream()
            .filter(url -> !url.getPath().endsWith("/"))
            .findFirst()
            .orElse(places.get(0));
    try {
      return new Installation(new File(place.toURI()).getCanonicalFile());
    } catch (URISyntaxException e) {
      throw new IOException("Cannot find skytile.jar at " + place, e);
    }
  }

  public File lib() {
    return new File(jar.getParentFile(), "lib");
  }

  /** The jar, its runtime, then the connectors' jars that the runtime has in no version. */
  public List<File> jars() throws IOException {
    File[] runtime = lib().listFiles((folder, name) -> name.endsWith(".jar"));
    if (runtime == null || runtime.length == 0) {
      throw new IOException(
          "Cannot find the runtime in " + lib() + ". Keep the lib folder beside the jar.");
    }
    Arrays.sort(runtime);
    List<File> jars = new ArrayList<>(Arrays.asList(runtime));
    jars.add(0, jar);
    Set<String> present = jars.stream().map(Installation::artifact).collect(Collectors.toSet());
    for (File connector : connectors()) {
      if (!present.contains(artifact(connector))) {
        jars.add(connector);
      }
    }
    return jars;
  }

  private File[] connectors() throws IOException {
    String named = variable("SKYTILE_CONNECTORS", "");
    File folder = named.isEmpty() ? new File(root, "connectors") : new File(named);
    File[] jars = folder.listFiles((parent, name) -> name.endsWith(".jar"));
    if (jars == null && !named.isEmpty()) {
      throw new IOException("SKYTILE_CONNECTORS (" + named + ") is not a folder of jars.");
    }
    jars = jars == null ? new File[0] : jars;
    Arrays.sort(jars);
    return jars;
  }

  /** The name without its version, but with a classifier. */
  static String artifact(File jar) {
    return jar.getName().replaceAll("-\\d[\\w.]*", "").replaceFirst("\\.jar$", "");
  }

  public File launcher() {
    return new File(root, checkout ? "skytile" : "bin/skytile");
  }

  /** The folder with the testbed's jar and its own lib. */
  public File testbed() {
    return new File(root, checkout ? "testbed/target" : "testbed");
  }

  /** The site's defaults, then the user's, as far as they exist. */
  public List<File> defaultsFiles() {
    String home = variable("HOME", System.getProperty("user.home"));
    List<File> files = new ArrayList<>();
    files.add(new File(variable("SKYTILE_CONF_DIR", root + "/conf"), DEFAULTS));
    files.add(new File(variable("XDG_CONFIG_HOME", home + "/.config"), "skytile/" + DEFAULTS));
    files.removeIf(file -> !file.isFile());
    return files;
  }

  /** Reads a properties file, also as Windows editors save one. */
  public static Map<String, String> readDefaults(File file) throws IOException {
    Properties properties = new Properties();
    try {
      byte[] bytes = Files.readAllBytes(file.toPath());
      boolean wide = bytes.length >= 2 && (bytes[0] & 0xfe) == 0xfe;
      String text = new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
      properties.load(new StringReader(text.replaceFirst("^\\uFEFF", "").replace('\u00a0', ' ')));
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException("Cannot read " + file + ": " + e + ". Mend or remove the file.", e);
    }
    Map<String, String> values = new TreeMap<>();
    for (String key : properties.stringPropertyNames()) {
      values.put(key, properties.getProperty(key).trim());
    }
    return values;
  }

  private static String variable(String name, String otherwise) {
    String value = System.getenv(name);
    return value == null || value.isEmpty() ? otherwise : value;
  }
}
