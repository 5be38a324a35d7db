package io.skytile.formats;

import io.skytile.tiling.Window;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A window inside a Writable. */
final class WindowCodec {
  private WindowCodec() {}

  static void write(Window window, DataOutput out) throws IOException {
    out.writeInt(window.x());
    out.writeInt(window.y());
    out.writeInt(window.width());
    out.writeInt(window.height());
  }

  static Window read(DataInput in) throws IOException {
    return new Window(in.readInt(), in.readInt(), in.readInt(), in.readInt());
  }
}
