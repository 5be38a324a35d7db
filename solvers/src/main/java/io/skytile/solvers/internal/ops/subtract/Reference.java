package io.skytile.solvers.internal.ops.subtract;

import io.skytile.formats.internal.image.ImageInfo;
import java.io.Serializable;
import java.util.List;

/**
 * The stored image that frames are compared with.
 *
 * @param path qualified, as is {@code weightPath}
 * @param chips its science images; a frame's chip takes the one that covers most of it
 * @param weightPath of a file of weights beside it, or empty
 * @param weights the index in that file of each chip's weights
 */
public record Reference(
    String path,
    List<ImageInfo> chips,
    String weightPath,
    List<Integer> weights,
    List<String> warnings)
    implements Serializable {}
