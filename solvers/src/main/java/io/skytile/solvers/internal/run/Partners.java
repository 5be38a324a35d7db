package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.io.InputFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One file for each frame, such as its weights: by name where the names allow, else by order. Names
 * are compared without the words that a whole group shares, so {@code sci_7} pairs with {@code
 * wht_07}.
 *
 * @param files in the order of the frames
 * @param moved whether the names changed the order
 * @param doubtful whether order decided, though some names point elsewhere
 */
public record Partners(List<InputFile> files, boolean moved, boolean doubtful) {
  private static final Pattern WORD = Pattern.compile("\\p{L}+|[1-9]\\d*|0(?!\\d)");

  /** Takes as many candidates as frames, or none. */
  public static Partners of(List<InputFile> frames, List<InputFile> candidates) {
    List<List<String>> wanted = keys(frames);
    List<List<String>> offered = keys(candidates);
    Map<List<String>, InputFile> byKey = new HashMap<>();
    for (int i = 0; i < candidates.size(); i++) {
      byKey.put(offered.get(i), candidates.get(i));
    }
    if (byKey.size() == frames.size() && byKey.keySet().equals(new HashSet<>(wanted))) {
      return new Partners(wanted.stream().map(byKey::get).toList(), !wanted.equals(offered), false);
    }
    boolean doubtful =
        IntStream.range(0, offered.size())
            .anyMatch(
                i -> byKey.containsKey(wanted.get(i)) && !wanted.get(i).equals(offered.get(i)));
    return new Partners(candidates, false, doubtful);
  }

  /** Takes whether the user named the partners one by one, and so chose their order. */
  public List<String> warnings(boolean ordered) {
    if (doubtful) {
      return List.of(
          "Only some names of the frames and weights pair up, so they are paired by order.");
    }
    return moved && ordered
        ? List.of("The weights are paired with the frames by name, and not in the order given.")
        : List.of();
  }

  private static List<List<String>> keys(List<InputFile> files) {
    List<List<String>> names = files.stream().map(Partners::words).toList();
    if (!names.isEmpty()) {
      for (String word : List.copyOf(names.get(0))) {
        if (names.stream().allMatch(name -> name.contains(word))) {
          names.forEach(name -> name.remove(word));
        }
      }
    }
    return names;
  }

  private static List<String> words(InputFile file) {
    return WORD.matcher(ImageFileNames.stem(file.name()).toLowerCase(Locale.ROOT))
        .results()
        .map(MatchResult::group)
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
