package io.skytile.formats.internal.io;

/** The bytes that the current thread has read from files. A task reports its growth. */
public final class ReadCounter {
  private static final ThreadLocal<ReadCounter> OF_THREAD =
      ThreadLocal.withInitial(ReadCounter::new);

  private long bytes;
  private long remoteBytes;

  private ReadCounter() {}

  public static ReadCounter ofThread() {
    return OF_THREAD.get();
  }

  /** Counts {@code read} bytes, of which {@code remote} came from another host. */
  public void add(long read, long remote) {
    bytes += read;
    remoteBytes += remote;
  }

  public long bytes() {
    return bytes;
  }

  public long remoteBytes() {
    return remoteBytes;
  }
}
