package io.skytile.solvers.internal.extract;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** What leaves a task after labelling: finished objects, and runs of components on a seam. */
final class Findings implements Serializable {
  private static final long serialVersionUID = 1;

  final List<Detection> objects = new ArrayList<>();

  /** Coordinates alone, in no order. */
  final Runs fragments = new Runs();
}
