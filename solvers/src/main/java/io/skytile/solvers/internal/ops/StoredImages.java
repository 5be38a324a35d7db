package io.skytile.solvers.internal.ops;

import io.skytile.formats.internal.image.ImageSource;
import java.io.IOException;

/** Opens images that an operation reads beside its inputs, such as master frames. */
public interface StoredImages {
  /** The image of a file at a qualified path. It stays valid as long as the operation's inputs. */
  ImageSource open(String path, int index) throws IOException;
}
