package io.skytile.solvers.internal.extract;

import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;

/** The regions of one image, from top to bottom, wherever their work is done. */
interface FramePasses {
  /** One region's part of a pass. It, its input and its result may travel between processes. */
  interface Step<I, R> extends Serializable {
    R apply(RegionWork region, I input) throws IOException;
  }

  Window image();

  List<Window> rows();

  /** Runs a pass with one input for each region, and returns one result for each. */
  <I, R> List<R> map(List<I> inputs, Step<I, R> step) throws IOException;

  /** Runs a pass with the same input for all. */
  default <I, R> List<R> mapAll(I input, Step<I, R> step) throws IOException {
    return map(Collections.nCopies(rows().size(), input), step);
  }

  /** The same regions of the image on which objects are detected. */
  default FramePasses onDetectionImage() {
    FramePasses measured = this;
    return new FramePasses() {
      @Override
      public Window image() {
        return measured.image();
      }

      @Override
      public List<Window> rows() {
        return measured.rows();
      }

      @Override
      public <I, R> List<R> map(List<I> inputs, Step<I, R> step) throws IOException {
        return measured.map(inputs, (region, input) -> step.apply(region.detection(), input));
      }
    };
  }

  /** A whole image, worked on by the calling thread. */
  static FramePasses of(RegionWork whole) {
    return new FramePasses() {
      @Override
      public Window image() {
        return whole.image();
      }

      @Override
      public List<Window> rows() {
        return List.of(whole.rows());
      }

      @Override
      public <I, R> List<R> map(List<I> inputs, Step<I, R> step) throws IOException {
        return List.of(step.apply(whole, inputs.get(0)));
      }
    };
  }
}
