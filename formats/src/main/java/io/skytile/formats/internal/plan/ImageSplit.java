package io.skytile.formats.internal.plan;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.Region;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.mapreduce.InputSplit;

/** One task's input: the region of an image that lies in one block, or small files of one host. */
public final class ImageSplit extends InputSplit implements Writable {
  private List<Part> parts;

  /** For Hadoop, which then calls {@link #readFields}. */
  public ImageSplit() {
    this(List.of());
  }

  public ImageSplit(List<Part> parts) {
    this.parts = List.copyOf(parts);
  }

  public List<Part> parts() {
    return parts;
  }

  public Footprint footprint() {
    return Footprint.sum(parts.stream().map(Part::footprint).toList());
  }

  @Override
  public long getLength() {
    return footprint().bytes();
  }

  @Override
  public String[] getLocations() {
    return footprint().hosts().toArray(String[]::new);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(parts.size());
    for (Part part : parts) {
      out.writeInt(part.input());
      Text.writeString(out, part.path());
      Text.writeString(out, part.selector());
      out.writeByte(part.choice().ordinal());
      Window rows = part.rows();
      out.writeBoolean(rows != null);
      if (rows != null) {
        out.writeInt(rows.y());
        out.writeInt(rows.width());
        out.writeInt(rows.height());
      }
      out.writeLong(part.footprint().bytes());
      out.writeInt(part.footprint().bytesByHost().size());
      for (Map.Entry<String, Long> held : part.footprint().bytesByHost().entrySet()) {
        Text.writeString(out, held.getKey());
        out.writeLong(held.getValue());
      }
    }
  }

  @Override
  public void readFields(DataInput in) throws IOException {
    List<Part> read = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      int input = in.readInt();
      String path = Text.readString(in);
      String selector = Text.readString(in);
      ImageChoice choice = ImageChoice.values()[in.readByte()];
      Window rows =
          in.readBoolean() ? new Window(0, in.readInt(), in.readInt(), in.readInt()) : null;
      long bytes = in.readLong();
      Map<String, Long> byHost = new HashMap<>();
      for (int hosts = in.readInt(); hosts > 0; hosts--) {
        byHost.put(Text.readString(in), in.readLong());
      }
      read.add(new Part(input, path, selector, choice, rows, new Footprint(bytes, byHost)));
    }
    parts = List.copyOf(read);
  }

  @Override
  public String toString() {
    return parts.size() == 1 ? parts.get(0).path() : parts.size() + " files";
  }

  /** The rows of a split that is one region. */
  public Region region() {
    return new Region(Objects.requireNonNull(parts.get(0).rows()), footprint());
  }
}
