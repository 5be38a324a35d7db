package io.skytile.solvers.internal;

import java.util.List;
import java.util.stream.Collectors;

/** Words counts and lists for messages. */
public final class Listing {
  private static final int SHOWN = 10;

  private Listing() {}

  /** Such as "1 stamp" or "3 stamps". */
  public static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  public static String firstFew(List<Integer> numbers) {
    String more = numbers.size() > SHOWN ? " and " + (numbers.size() - SHOWN) + " more" : "";
    return numbers.stream().limit(SHOWN).map(String::valueOf).collect(Collectors.joining(", "))
        + more;
  }
}
