package io.skytile.yarn.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.skytile.yarn.internal.ShippedFile;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.function.IOConsumer;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.fs.viewfs.ViewFileSystem;
import org.apache.hadoop.yarn.api.records.LocalResourceType;
import org.apache.hadoop.yarn.api.records.LocalResourceVisibility;

/** Archives on the cluster, named by their content, so that each is uploaded and unpacked once. */
final class ArchiveCache {
  private static final FsPermission FOLDER = new FsPermission((short) 0755);
  private static final FsPermission FILE = new FsPermission((short) 0644);
  private static final int BUFFER_BYTES = 1 << 20;
  private static final int NAME_DIGITS = 32;

  private final FileSystem fs;
  private final Path folder;
  private final Consumer<String> notes;

  ArchiveCache(FileSystem fs, Path folder, Consumer<String> notes) {
    this.fs = fs;
    this.folder = fs.makeQualified(folder);
    this.notes = notes;
  }

  /** One flat zip of the jars. */
  ShippedFile runtime(List<File> jars) throws IOException {
    Map<File, Long> checksums = checksums(jars);
    return cached("runtime-" + digest(checksums) + ".zip", out -> zip(checksums, out));
  }

  /** A local archive as it is; YARN tells its kind by the extension. */
  ShippedFile archive(File archive, String extension) throws IOException {
    String name = "java-" + digest(checksums(List.of(archive))) + extension;
    return cached(name, out -> Files.copy(archive.toPath(), out));
  }

  /**
   * An archive that is on the cluster already. Nodes share it among users if anyone may read it.
   */
  static ShippedFile existing(FileSystem named, Path archive) throws IOException {
    FileStatus file = ShippedFile.behindMounts(named, archive);
    FileSystem fs =
        named instanceof ViewFileSystem ? file.getPath().getFileSystem(named.getConf()) : named;
    boolean anyoneReads = allows(fs, file.getPath(), FsAction.READ);
    for (Path above = file.getPath().getParent(); above != null; above = above.getParent()) {
      anyoneReads &= allows(fs, above, FsAction.EXECUTE);
    }
    // A NodeManager has no key for an encryption zone.
    anyoneReads &= !file.isEncrypted();
    return ShippedFile.of(
        file,
        LocalResourceType.ARCHIVE,
        anyoneReads ? LocalResourceVisibility.PUBLIC : LocalResourceVisibility.PRIVATE);
  }

  private ShippedFile cached(String name, IOConsumer<OutputStream> content) throws IOException {
    Path target = new Path(folder, name);
    if (!fs.exists(target)) {
      notes.accept("Uploading " + target + ", which later jobs will reuse");
      if (!fs.exists(folder)) {
        FileSystem.mkdirs(fs, folder, FOLDER);
      }
      Path part = new Path(folder, "." + UUID.randomUUID() + ".part");
      try {
        try (OutputStream out = FileSystem.create(fs, part, FILE)) {
          content.accept(out);
        }
        // Of two jobs that start together one wins, and HDFS never replaces the winner's file.
        if (!fs.exists(target) && !fs.rename(part, target) && !fs.exists(target)) {
          throw new IOException("cannot rename " + part + " to " + target);
        }
      } finally {
        fs.delete(part, false);
      }
    }
    return existing(fs, target);
  }

  private static boolean allows(FileSystem fs, Path path, FsAction action) throws IOException {
    return fs.getFileStatus(path).getPermission().getOtherAction().implies(action);
  }

  /** A CRC runs at memory speed even in a cold JVM, and the zip needs it anyway. */
  private static Map<File, Long> checksums(List<File> files) throws IOException {
    Map<File, Long> checksums = new LinkedHashMap<>();
    byte[] buffer = new byte[BUFFER_BYTES];
    for (File file : files) {
      CRC32 crc = new CRC32();
      try (InputStream in = new FileInputStream(file)) {
        for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
          crc.update(buffer, 0, read);
        }
      }
      checksums.put(file, crc.getValue());
    }
    return checksums;
  }

  private static String digest(Map<File, Long> checksums) {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      checksums.forEach(
          (file, crc) ->
              sha.update((file.getName() + "/" + file.length() + "/" + crc + "/").getBytes(UTF_8)));
      return HexFormat.of().formatHex(sha.digest()).substring(0, NAME_DIGITS);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every JVM has SHA-256", e);
    }
  }

  private static void zip(Map<File, Long> checksums, OutputStream out) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(out, BUFFER_BYTES))) {
      for (Map.Entry<File, Long> jar : checksums.entrySet()) {
        ZipEntry entry = new ZipEntry(jar.getKey().getName());
        entry.setMethod(ZipEntry.STORED);
        entry.setSize(jar.getKey().length());
        entry.setCrc(jar.getValue());
        zip.putNextEntry(entry);
        Files.copy(jar.getKey().toPath(), zip);
      }
    }
  }
}
