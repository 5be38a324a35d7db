package io.skytile.formats.internal.write.mapreduce;

import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.write.ImageOutput;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.JobStatus;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/**
 * Commits a task by renaming its file of receipts, and the job by assembling each image from the
 * committed receipts. Until then everything lies in the output folder's _temporary.
 */
public final class ImageCommitter extends OutputCommitter {
  /** Receipts pass through a shared file system, so no other class is made from them. */
  private static final ObjectInputFilter RECEIPT_CLASSES =
      ObjectInputFilter.Config.createFilter(
          "io.skytile.**;java.lang.*;java.util.*;java.net.URI;org.apache.hadoop.fs.Path;!*");

  /**
   * One task's runs of one image.
   *
   * @param source the image that its keys named
   */
  public record Share(String name, String source, ImageOutput output, List<Receipt> receipts)
      implements Serializable {}

  private final Configuration conf;
  private final OutputStore store;
  private final Path folder;
  private final Path temporary;
  private final Path images;
  private final Path scratch;
  private final Path committed;

  public ImageCommitter(Path folder, Configuration conf) throws IOException {
    this.conf = conf;
    this.store = OutputStore.of(conf, folder);
    this.folder = store.qualify(folder);
    this.temporary = new Path(this.folder, "_temporary");
    this.images = new Path(temporary, "images");
    this.scratch = new Path(temporary, "scratch");
    this.committed = new Path(temporary, "committed");
  }

  /** The staged image of this name. */
  public ImageOutput output(String name, ImageSpec spec) throws OutputException {
    String shown = ByteSources.displayName(Locations.child(folder, name));
    return ImageOutput.create(shown, Locations.child(images, name), scratch, spec);
  }

  /** Saves an attempt's receipts. */
  public void record(TaskAttemptContext task, List<Share> shares) throws IOException {
    try (ObjectOutputStream out = new ObjectOutputStream(store.create(receiptsOf(task)))) {
      out.writeObject(shares.toArray(Share[]::new));
    }
  }

  private Path receiptsOf(TaskAttemptContext task) {
    return new Path(scratch, task.getTaskAttemptID().toString());
  }

  @Override
  public void setupJob(JobContext job) throws IOException {
    // A restarted application master runs all tasks again.
    store.delete(temporary);
    for (Path needed : List.of(images, scratch, committed)) {
      store.makeFolders(needed);
    }
  }

  @Override
  public void setupTask(TaskAttemptContext task) {}

  @Override
  public boolean needsTaskCommit(TaskAttemptContext task) throws IOException {
    return store.kind(receiptsOf(task)) == OutputStore.Kind.FILE;
  }

  @Override
  public void commitTask(TaskAttemptContext task) throws IOException {
    String name = task.getTaskAttemptID().getTaskID().toString();
    store.replace(receiptsOf(task), new Path(committed, name));
  }

  @Override
  public void abortTask(TaskAttemptContext task) throws IOException {
    store.delete(receiptsOf(task));
  }

  @Override
  public void commitJob(JobContext job) throws IOException {
    List<Share> shares = new ArrayList<>();
    for (String task : store.list(committed)) {
      shares.addAll(List.of(read(new Path(committed, task))));
    }
    assembleAll(conf, shares, "Give their keys different file names.");
    for (String name : store.list(images)) {
      store.replace(Locations.child(images, name), Locations.child(folder, name));
    }
    store.delete(temporary);
    store.create(new Path(folder, "_SUCCESS")).close();
  }

  /**
   * Completes each staged image from its shares.
   *
   * @param remedy for two images of one name
   */
  public static void assembleAll(Configuration conf, List<Share> shares, String remedy)
      throws OutputException {
    Map<String, List<Share>> byName = new TreeMap<>();
    for (Share share : shares) {
      byName.computeIfAbsent(share.name(), name -> new ArrayList<>()).add(share);
    }
    for (List<Share> own : byName.values()) {
      assemble(conf, own, remedy);
    }
  }

  private static void assemble(Configuration conf, List<Share> shares, String remedy)
      throws OutputException {
    Share first = shares.get(0);
    List<Receipt> receipts = new ArrayList<>();
    for (Share share : shares) {
      if (!share.source().equals(first.source())
          || share.output().spec().bands() != first.output().spec().bands()) {
        throw new OutputException(
            first.name(),
            "two images would get that name: " + first.source() + " and " + share.source(),
            remedy);
      }
      receipts.addAll(share.receipts());
    }
    first.output().assemble(conf, receipts);
  }

  private Share[] read(Path receipts) throws IOException {
    try (ObjectInputStream in =
        new ObjectInputStream(new BufferedInputStream(store.open(receipts)))) {
      in.setObjectInputFilter(RECEIPT_CLASSES);
      return (Share[]) in.readObject();
    } catch (ClassNotFoundException otherVersion) {
      throw new IOException("A task ran another version of skytile than its job", otherVersion);
    }
  }

  @Override
  public void abortJob(JobContext job, JobStatus.State state) throws IOException {
    store.delete(temporary);
    store.deleteIfEmpty(folder);
  }
}
