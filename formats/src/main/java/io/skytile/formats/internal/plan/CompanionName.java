package io.skytile.formats.internal.plan;

import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.io.Section;
import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/**
 * Names the image that goes with each frame, such as its weights. File names are as {@link
 * InputFile#name} has them, and nothing here touches a file.
 *
 * @param file empty for the frame's own file; {@code OLD=NEW} to change a part of its name; a path
 *     with {@link #NAME}, which counts from the frame's folder; or one file for all frames
 * @param selector an HDU index or EXTNAME, or empty
 */
public record CompanionName(String file, String selector) implements Serializable {
  /** Stands for a frame's file name without its extensions. */
  public static final String NAME = "{name}";

  private static final Pattern SELECTOR = Pattern.compile("(?s)(.*)\\[([^\\[\\]/]+)]");
  private static final Pattern CHANGE = Pattern.compile("([^/={]+)=([^/={]+)");
  private static final Pattern ABSOLUTE = Pattern.compile("/|[A-Za-z][A-Za-z0-9+.-]*:/");

  public static CompanionName parse(String text) {
    Matcher selected = SELECTOR.matcher(Section.strip(text));
    return selected.matches()
        ? new CompanionName(selected.group(1) + Section.suffixOf(text), selected.group(2).strip())
        : new CompanionName(text, "");
  }

  /** The path of a name that {@link #fileOf} gave. One without a scheme is on the local disk. */
  public static Path path(String name) {
    return name.startsWith("/") ? new Path("file", null, name) : new Path(name);
  }

  public boolean isAbsolute() {
    return ABSOLUTE.matcher(file).lookingAt();
  }

  /** Whether all frames share one file. */
  public boolean isShared() {
    return !file.isEmpty() && !file.contains(NAME) && !CHANGE.matcher(file).matches();
  }

  /**
   * The companion's file. It is the frame's own if a part that should change is not there. It is
   * cut to the frame's section, unless it has one of its own.
   */
  public String fileOf(String frame) {
    String companion = wholeFileOf(Section.strip(frame));
    return Section.suffixOf(companion).isEmpty() ? companion + Section.suffixOf(frame) : companion;
  }

  private String wholeFileOf(String frame) {
    String folder = frame.substring(0, frame.lastIndexOf('/') + 1);
    String name = frame.substring(folder.length());
    Matcher change = CHANGE.matcher(file);
    if (change.matches()) {
      int at = name.lastIndexOf(change.group(1));
      return at < 0
          ? frame
          : folder + name.substring(0, at) + change.group(2) + name.substring(at + change.end(1));
    }
    if (!file.contains(NAME)) {
      return file.isEmpty() ? frame : file;
    }
    String path = file.replace(NAME, ImageFileNames.stem(name));
    return isAbsolute() ? path : folder + path;
  }

  /** Whether a file is named like a companion, even if its frame is not there. */
  public boolean matches(String input) {
    String candidate = Section.strip(input);
    Matcher change = CHANGE.matcher(file);
    if (change.matches()) {
      String name = candidate.substring(candidate.lastIndexOf('/') + 1);
      return name.contains(change.group(2))
          && (change.group(2).contains(change.group(1)) || !name.contains(change.group(1)));
    }
    if (!file.contains(NAME)) {
      return candidate.equals(file);
    }
    String tail = file.replaceFirst("^(\\.\\.?/)+", "");
    // Such a name may fit every frame too: only its folder or an HDU tells them apart.
    if (ImageFileNames.stem(tail).equals(NAME) && (file.startsWith("../") || !selector.isEmpty())) {
      return false;
    }
    String pattern = Pattern.quote(tail).replace(NAME, "\\E[^/]+\\Q");
    return candidate.matches((isAbsolute() ? "" : "(?s).*/") + pattern);
  }

  @Override
  public String toString() {
    return selector.isEmpty() ? file : file + "[" + selector + "]";
  }
}
