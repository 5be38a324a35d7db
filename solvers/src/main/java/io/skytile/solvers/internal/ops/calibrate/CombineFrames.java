package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.StoredImages;
import io.skytile.solvers.internal.ops.stack.Clip;
import io.skytile.solvers.internal.ops.stack.Method;
import io.skytile.solvers.internal.ops.stack.Stack;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Combines the raw images of one chip into a master, which {@link FinishMaster} completes.
 *
 * @param origin a digest of the run's calibration frames and settings, for the header
 */
public record CombineFrames(
    MasterFrame.Use use, List<Ingredient> frames, Method method, String origin)
    implements Operation.WithStoredImages {

  /** Wide enough to keep the noise of a few frames, and still far below a cosmic ray. */
  private static final Clip CLIP = new Clip(5, Clip.Deviation.MAD, 1);

  @Override
  public ImageInfo describe(List<ImageInfo> inputs) throws BadInputException {
    return stack().describe(Collections.nCopies(frames.size(), header(inputs.get(0))));
  }

  private ImageInfo header(ImageInfo first) {
    return MasterHeader.describe(first.file(), use, method, origin);
  }

  private Stack stack() {
    return new Stack(method, frames.size(), OutputType.DEFAULT, CLIP, false, List.of());
  }

  @Override
  public ImageSource apply(List<ImageSource> inputs, StoredImages files) throws IOException {
    ImageInfo master = header(inputs.get(0).info());
    Ingredient.Workspace shared = new Ingredient.Workspace(files);
    List<ImageSource> reduced = new ArrayList<>();
    for (int i = 0; i < frames.size(); i++) {
      reduced.add(source(master, frames.get(i).values(inputs.get(i), shared)));
    }
    return stack().apply(reduced);
  }

  /** Unlike a computed image, this holds no tile, as a master may have a thousand frames. */
  private static ImageSource source(ImageInfo info, ExactMedian.Values values) {
    return new ImageSource() {
      @Override
      public ImageInfo info() {
        return info;
      }

      @Override
      public void read(Window window, int firstBand, int bands, float[] out) throws IOException {
        values.read(window, out);
      }

      @Override
      public void readStored(Window window, int firstBand, int bands, byte[] out)
          throws IOException {
        ByteBuffer.wrap(out)
            .order(ByteOrder.LITTLE_ENDIAN)
            .asFloatBuffer()
            .put(read(window).samples());
      }
    };
  }
}
