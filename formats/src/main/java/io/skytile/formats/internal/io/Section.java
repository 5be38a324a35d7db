package io.skytile.formats.internal.io;

import io.skytile.formats.BadInputException;
import io.skytile.tiling.Window;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/**
 * A rectangle of an image, written after its file's name as in CFITSIO: {@code [17:528,1:520]}. It
 * counts from 1 and includes both ends, and {@code *} is a whole axis.
 *
 * <p>A section stays at the end of its file's path. So it reaches every task that opens the file,
 * and shows wherever the input is named.
 */
public record Section(Range columns, Range rows) {
  /** The pixels from {@code first} to {@code last} of one axis; a last of 0 is the axis's end. */
  public record Range(int first, int last) {
    private static final Range ALL = new Range(1, 0);

    private int end(int length) {
      return last == 0 ? length : last;
    }

    @Override
    public String toString() {
      return last == 0 ? "*" : first + ":" + last;
    }
  }

  /** Also what is malformed or unsupported, so that it is not taken for a glob or an HDU. */
  private static final Pattern SUFFIX = Pattern.compile("\\[(?=[^\\]]*[:*])[-+.\\d\\s:,*]+]");

  private static final Pattern RANGE = Pattern.compile("(\\d{1,9}):(\\d{1,9})(:1)?");
  private static final Pattern STEP = Pattern.compile("(-?\\*|\\d+:\\d+):\\d+");

  /** The section at the end of a name, in its brackets; else empty. */
  public static String suffixOf(String name) {
    int open = name.endsWith("]") ? name.lastIndexOf('[') : 0;
    return open > 0 && SUFFIX.matcher(name.substring(open)).matches() ? name.substring(open) : "";
  }

  /** A name without its section. */
  public static String strip(String name) {
    return name.substring(0, name.length() - suffixOf(name).length());
  }

  /** The path of the file itself. */
  public static Path strip(Path path) {
    URI uri = path.toUri();
    return suffixOf(uri.getPath()).isEmpty()
        ? path
        : new Path(uri.getScheme(), uri.getAuthority(), strip(uri.getPath()));
  }

  /** The section at the end of a name, if there is one. */
  public static Optional<Section> of(String name) throws BadInputException {
    String suffix = suffixOf(name).replaceAll("[\\s\\[\\]]", "");
    if (suffix.isEmpty()) {
      return Optional.empty();
    }
    List<Range> axes = new ArrayList<>();
    for (String axis : suffix.split(",", -1)) {
      axes.add(range(name, axis));
    }
    if (!axes.stream().skip(2).allMatch(Range.ALL::equals)) {
      throw new BadInputException(
          name,
          "a section cuts only columns and rows",
          "Pick bands with \"skytile calc\", as in 'a[3]'.");
    }
    return Optional.of(new Section(axes.get(0), axes.size() > 1 ? axes.get(1) : Range.ALL));
  }

  private static Range range(String name, String text) throws BadInputException {
    if (text.equals("*") || text.equals("*:1")) {
      return Range.ALL;
    }
    Matcher ends = RANGE.matcher(text);
    int first = ends.matches() ? Integer.parseInt(ends.group(1)) : 0;
    int last = ends.matches() ? Integer.parseInt(ends.group(2)) : 0;
    if (first >= 1 && last >= first) {
      return new Range(first, last);
    }
    String reason = "'" + text + "' is no range of pixels";
    if (text.equals("-*") || (last >= 1 && first > last)) {
      reason = "a section cannot flip an axis, as '" + text + "' would";
    } else if (!ends.matches() && STEP.matcher(text).matches()) {
      reason = "a section cannot have a step, as in '" + text + "'";
    }
    throw new BadInputException(
        name, reason, "Write it as [17:528,1:520] or [*,1:520], counting from 1.");
  }

  /** Its pixels in an image of this size; empty if it reaches beyond the image. */
  public Optional<Window> within(int width, int height) {
    int right = columns.end(width);
    int bottom = rows.end(height);
    return right > width || bottom > height
        ? Optional.empty()
        : Optional.of(Window.between(columns.first() - 1, rows.first() - 1, right, bottom));
  }

  /** This section of an input. */
  public InputFile cut(InputFile whole) {
    return new InputFile(
        whole.entry().withSection(toString()), whole.selector(), whole.relativeName(), whole.set());
  }

  @Override
  public String toString() {
    return "[" + columns + "," + rows + "]";
  }
}
