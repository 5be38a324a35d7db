package io.skytile.benchmarks.scale;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.Iterator;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.util.functional.RemoteIterators;

/**
 * An archive as HDFS would show it to the planner, made up on demand: /survey holds a folder for
 * each thousand files. It answers the calls that planning makes, and counts them.
 */
public final class SimulatedHdfs extends FilterFileSystem {
  static final String SURVEY = "simulated://namenode:8020/survey";

  private static final long BLOCK_BYTES = 128 << 20;
  private static final int FILES_IN_FOLDER = 1000;

  /** The default of dfs.ls.limit: a listing's page ends after so many names, or replicas. */
  private static final int PAGE = 1000;

  private static final String FOLDER = "night-";
  private static final String FILE = "frame-";
  private static final String EXTENSION = ".fits";

  private Topology topology = new Topology(4);
  private Archive archive = Archive.frames(0);
  private final LongAdder calls = new LongAdder();

  /** For Hadoop, which makes one and keeps it. */
  public SimulatedHdfs() {
    super(new RawLocalFileSystem());
  }

  /** Makes {@link #SURVEY} show this archive to whoever uses the configuration. */
  static SimulatedHdfs mount(Topology topology, Archive archive, Configuration conf)
      throws IOException {
    conf.setClass("fs.simulated.impl", SimulatedHdfs.class, FileSystem.class);
    SimulatedHdfs hdfs = (SimulatedHdfs) new Path(SURVEY).getFileSystem(conf);
    hdfs.topology = topology;
    hdfs.archive = archive;
    hdfs.calls.reset();
    return hdfs;
  }

  /** How many requests a NameNode would have had. */
  long calls() {
    return calls.sum();
  }

  @Override
  public URI getUri() {
    return URI.create(SURVEY).resolve("/");
  }

  @Override
  public Path makeQualified(Path path) {
    return path;
  }

  /** By these the planner tells HDFS from an object store. The client knows them without a call. */
  @Override
  public boolean hasPathCapability(Path path, String capability) {
    return capability.equals(CommonPathCapabilities.FS_TRUNCATE)
        || capability.equals(CommonPathCapabilities.FS_SNAPSHOTS);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    calls.increment();
    if (path.depth() > 2 && !path.getName().endsWith(EXTENSION)) {
      throw new FileNotFoundException(path.toString());
    }
    return status(path);
  }

  @Override
  public RemoteIterator<LocatedFileStatus> listLocatedStatus(Path folder) {
    Iterator<LocatedFileStatus> entries;
    if (folder.depth() == 1) {
      int folders = divideUp(archive.files(), FILES_IN_FOLDER);
      calls.add(divideUp(folders, PAGE));
      entries =
          IntStream.range(0, folders)
              .mapToObj(n -> new LocatedFileStatus(status(new Path(folder, FOLDER + n)), null))
              .iterator();
    } else {
      int first = FILES_IN_FOLDER * Integer.parseInt(folder.getName().substring(FOLDER.length()));
      int count = Math.min(FILES_IN_FOLDER, archive.files() - first);
      calls.add(divideUp(count, divideUp(PAGE, blocksInFile() * Topology.REPLICAS)));
      entries = IntStream.range(first, first + count).mapToObj(n -> file(folder, n)).iterator();
    }
    return RemoteIterators.remoteIteratorFromIterator(entries);
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) {
    calls.increment();
    return new FSDataInputStream(new HeaderThenZeros(archive.header()));
  }

  private LocatedFileStatus file(Path folder, int number) {
    SplittableRandom random = new SplittableRandom(number);
    BlockLocation[] blocks = new BlockLocation[blocksInFile()];
    for (int i = 0; i < blocks.length; i++) {
      long offset = i * BLOCK_BYTES;
      long length = Math.min(BLOCK_BYTES, archive.fileBytes() - offset);
      blocks[i] = new BlockLocation(null, topology.replicas(random), offset, length);
    }
    return new LocatedFileStatus(status(new Path(folder, FILE + number + EXTENSION)), blocks);
  }

  private FileStatus status(Path path) {
    boolean folder = path.depth() <= 2;
    return new FileStatus(
        folder ? 0 : archive.fileBytes(), folder, Topology.REPLICAS, BLOCK_BYTES, 0, path);
  }

  private int blocksInFile() {
    return divideUp(archive.fileBytes(), BLOCK_BYTES);
  }

  private static int divideUp(long amount, long parts) {
    return (int) ((amount + parts - 1) / parts);
  }

  private static final class HeaderThenZeros extends FSInputStream {
    private final byte[] header;
    private long position;

    HeaderThenZeros(byte[] header) {
      this.header = header;
    }

    @Override
    public int read() {
      long at = position++;
      return at < header.length ? header[(int) at] : 0;
    }

    @Override
    public void seek(long target) {
      position = target;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public boolean seekToNewSource(long target) {
      return false;
    }
  }
}
