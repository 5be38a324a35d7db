package io.skytile.formats.internal.io;

import io.skytile.formats.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** A file on a local disk, read without Hadoop's buffers and checksum files. */
final class LocalFile extends StoredFile {
  /** The JDK stages each read in a native buffer of its size, which should stay in the cache. */
  private static final int MAX_READ_BYTES = 256 << 10;

  private final FileChannel channel;
  private final BasicFileAttributes attributes;

  private LocalFile(String name, FileChannel channel, BasicFileAttributes attributes) {
    super(name, attributes.size());
    this.channel = channel;
    this.attributes = attributes;
  }

  static LocalFile open(String name) throws IOException {
    try {
      Path path = Path.of(name);
      BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
      if (attributes.isDirectory()) {
        throw ByteSources.folder(name);
      }
      if (!attributes.isRegularFile()) {
        throw new BadInputException(name, "it is a pipe or a device", "Save it to a file first.");
      }
      return new LocalFile(name, FileChannel.open(path), attributes);
    } catch (NoSuchFileException absent) {
      throw ByteSources.missing(name);
    } catch (AccessDeniedException denied) {
      throw ByteSources.denied(name);
    } catch (FileSystemException refused) {
      throw ByteSources.isLasting(refused)
          ? new BadInputException(name, String.valueOf(refused.getReason()), "Check the path.")
          : refused;
    } catch (InvalidPathException unmappable) {
      throw ByteSources.unspeakable(name);
    }
  }

  @Override
  public void read(long position, ByteBuffer out) throws IOException {
    int length = out.remaining();
    int end = out.limit();
    ByteSources.requireRange(this, position, length);
    for (int done = 0, got; done < length; done += got) {
      out.limit(end - Math.max(0, length - done - MAX_READ_BYTES));
      got = channel.read(out, position + done);
      if (got < 0) {
        throw ByteSources.truncated(name(), position, length, channel.size());
      }
    }
    ReadCounter.ofThread().add(length, 0);
  }

  @Override
  String version() {
    return attributes.fileKey() + " " + attributes.lastModifiedTime();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
