package io.skytile.formats.internal.write;

import io.skytile.formats.internal.io.InParallel;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** Shares numbered items of work among tasks. */
public interface Spreader {
  /** The work on the items from {@code first} up to {@code end}. It may run in another process. */
  interface Share<R> extends Serializable {
    R apply(Configuration conf, int first, int end) throws IOException;
  }

  /** The results of shares that cover all items in their order. None of them is empty. */
  <R> List<R> spread(int items, Share<R> share) throws IOException;

  /** On this process's own cores. */
  static Spreader here(Configuration conf) {
    return new Spreader() {
      @Override
      public <R> List<R> spread(int items, Share<R> share) throws IOException {
        int shares = Math.min(items, Math.min(4, Runtime.getRuntime().availableProcessors()));
        return InParallel.map(
            IntStream.range(0, shares).boxed().toList(),
            i -> share.apply(conf, i * items / shares, (i + 1) * items / shares));
      }
    };
  }
}
