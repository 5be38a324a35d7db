package io.skytile.solvers.internal.run;

import java.io.IOException;
import java.io.Serializable;

/**
 * What a run does with each image. It runs in a task or in the driver, on many threads at once. A
 * BadInputException leaves the image's whole input out.
 */
public interface ImageWork<R> extends Serializable {
  R apply(Regions image) throws IOException;

  /** How many large images the driver has the memory to steer at once. */
  default int atOnce() {
    return 128;
  }
}
