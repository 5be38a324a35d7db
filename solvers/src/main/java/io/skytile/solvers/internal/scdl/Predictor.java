package io.skytile.solvers.internal.scdl;

import static io.skytile.solvers.internal.scdl.Blocks.WIDTH;

import java.io.Serializable;
import java.util.Arrays;

/** Predicts high samples from low ones. */
record Predictor(Preparation preparation, Coder coder, PackedMatrix highAtoms)
    implements Serializable {
  /** Takes a sample's prediction, whose values lie {@link Blocks#WIDTH} apart from {@code lane}. */
  interface Sink {
    void accept(int id, float[] predicted, float[] affineAlone, int lane);
  }

  static Predictor of(Model model) {
    return new Predictor(
        Preparation.of(model.low().columns(), model.unit(), model.affine()),
        Coder.of(model.low(), model.lambda()),
        PackedMatrix.of(model.high().transposed(), 1));
  }

  int highValues() {
    return highAtoms.rows();
  }

  /** Gathers samples into blocks, and hands their predictions on in the same order. */
  final class Queue {
    private final Sink sink;
    private final int values = preparation.values();
    private final float[] low = Blocks.allocate(values + 1);
    private final float[] shape = Blocks.allocate(values);
    private final float[] contrast = new float[WIDTH];
    private final float[] base = Blocks.allocate(highValues());
    private final float[] predicted = Blocks.allocate(highValues());
    private final Coder.Work work = coder.allocate();
    private final int[] ids = new int[WIDTH];
    private int waiting;

    Queue(Sink sink) {
      this.sink = sink;
      Arrays.fill(low, values * WIDTH, (values + 1) * WIDTH, 1);
    }

    /** Takes the values at {@code start + offsets[i]}, unless one of them is missing. */
    void offer(int id, float[] samples, int start, int[] offsets) {
      for (int i = 0; i < values; i++) {
        float value = samples[start + offsets[i]];
        if (!Float.isFinite(value)) {
          return;
        }
        low[i * WIDTH + waiting] = value;
      }
      ids[waiting++] = id;
      if (waiting == WIDTH) {
        flush();
      }
    }

    void flush() {
      if (waiting == 0) {
        return;
      }
      preparation.split(low, base, contrast, shape);
      Arrays.fill(predicted, 0);
      highAtoms.addProduct(coder.code(shape, work), predicted);
      Blocks.scaleColumns(predicted, contrast);
      float unit = (float) preparation.unit();
      for (int i = 0; i < predicted.length; i++) {
        predicted[i] = unit * (base[i] + predicted[i]);
        base[i] *= unit;
      }
      for (int lane = 0; lane < waiting; lane++) {
        sink.accept(ids[lane], predicted, base, lane);
      }
      waiting = 0;
    }
  }
}
