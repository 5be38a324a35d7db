package io.skytile.formats.internal.image;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A file that is another one but for what it overrides. */
public interface ForwardingFile extends ImageFile {
  ImageFile content();

  @Override
  default Format format() {
    return content().format();
  }

  @Override
  default List<ImageInfo> images() throws IOException {
    return content().images();
  }

  @Override
  default String storage(ImageInfo image) throws IOException {
    return content().storage(image);
  }

  @Override
  default List<String> primaryCards() {
    return content().primaryCards();
  }

  @Override
  default Map<Integer, String> otherHdus() {
    return content().otherHdus();
  }

  @Override
  default void copyHdu(int index, OutputStream out) throws IOException {
    content().copyHdu(index, out);
  }

  @Override
  default Optional<ImageReader> mask() throws IOException {
    return content().mask();
  }

  @Override
  default List<String> warnings() {
    return content().warnings();
  }

  @Override
  default void close() throws IOException {
    content().close();
  }
}
