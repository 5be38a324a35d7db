package io.skytile.formats.internal.plan;

import java.io.IOException;
import java.util.Collection;

/** Reports several bad inputs as one failure. */
public final class BadInputs {
  private BadInputs() {}

  /** The first, with the others suppressed by it, where the command line finds them. */
  public static <E extends IOException> E together(Collection<E> faults) {
    E first = faults.iterator().next();
    faults.stream().skip(1).filter(other -> !first.equals(other)).forEach(first::addSuppressed);
    return first;
  }
}
