package io.skytile.solvers.internal.extract.detect;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** What leaves a task after labelling: finished objects, and runs of components on a seam. */
public final class TileDetections implements Serializable {
  private static final long serialVersionUID = 1;

  public final List<Detection> objects = new ArrayList<>();

  /** Coordinates alone, in no order. */
  public final Runs fragments = new Runs();
}
