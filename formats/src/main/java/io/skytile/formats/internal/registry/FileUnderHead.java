package io.skytile.formats.internal.registry;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.sky.HeadFile;
import io.skytile.formats.internal.coordinates.sky.LookupTables;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ForwardingFile;
import io.skytile.formats.internal.image.ForwardingReader;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.io.Closing;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * A FITS file whose images are described by more than their own headers: by a {@link HeadFile}, or
 * by the {@link LookupTables} of their WCS.
 */
record FileUnderHead(ImageFile content, List<ImageInfo> images, List<String> flaws)
    implements ForwardingFile {

  /** The file itself if it has neither. On failure it is closed. */
  static ImageFile of(ImageFile file, Path path, Configuration conf) throws IOException {
    try {
      boolean applies = file.format() == Format.FITS && !file.images().isEmpty();
      Optional<Path> head = applies ? HeadFile.beside(path, conf) : Optional.empty();
      ImageFile whole = applies ? withTables(file) : file;
      return head.isEmpty() ? whole : of(whole, HeadFile.read(head.get(), conf));
    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, file);
      throw failure;
    }
  }

  private static ImageFile withTables(ImageFile file) throws IOException {
    if (file.images().stream().noneMatch(LookupTables::isTable)) {
      return file;
    }
    List<ImageInfo> images = new ArrayList<>();
    for (ImageInfo image : file.images()) {
      images.add(image.withMetadata(LookupTables.attached(image, file)));
    }
    return new FileUnderHead(file, List.copyOf(images), List.of());
  }

  /** The blocks go to all images in turn, or to the science images if they are as many. */
  private static ImageFile of(ImageFile file, HeadFile head) throws IOException {
    List<ImageInfo> images = new ArrayList<>(file.images());
    List<ImageInfo> science = images.stream().filter(ImageChoice::isScience).toList();
    int blocks = head.blocks().size();
    List<ImageInfo> described = blocks == science.size() ? science : List.copyOf(images);
    String counts = "has %d block(s) of cards for %d image(s)".formatted(blocks, described.size());
    if (blocks > described.size()) {
      throw new BadInputException(
          images.get(0).file(),
          head.name() + " " + counts,
          "Give it one block, up to END, for each image.");
    }
    for (int block = 0; block < blocks; block++) {
      ImageInfo own = described.get(block);
      images.set(
          images.indexOf(own),
          own.withMetadata(HeadFile.override(own.metadata(), head.blocks().get(block))));
    }
    String flaw = head.name() + ": it " + counts + ", so the last keep their own headers";
    return new FileUnderHead(
        file, Planes.attach(images), blocks < described.size() ? List.of(flaw) : List.of());
  }

  @Override
  public ImageReader reader(ImageInfo image) throws IOException {
    ImageReader inner = content.reader(image);
    ImageInfo overridden = ImageChoice.at(images, image.index()).orElseThrow();
    return new ForwardingReader(overridden, inner, inner.layout());
  }

  @Override
  public List<String> warnings() {
    List<String> all = new ArrayList<>(content.warnings());
    all.addAll(flaws);
    return all;
  }
}
