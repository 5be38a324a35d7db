package io.skytile.solvers.internal.extract;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.solvers.internal.extract.Extraction.Share;
import io.skytile.solvers.internal.extract.catalogue.CheckImage;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Writes one image's check images region by region. They wait in a folder, under names that follow
 * from the image alone, so that a resumed run finds them.
 */
final class CheckImageWriter implements Serializable {
  /** The HISTORY by which a resumed run knows the files that it may replace. */
  static final String MARK = "skytile extract: check image";

  private static final long serialVersionUID = 1;
  private static final int STRIP_PIXELS = 1 << 20;

  private final String inputPath;
  private final ImageInfo image;
  private final ExtractSettings settings;
  private final String folder;
  private final String attempt;

  CheckImageWriter(String inputPath, ImageInfo image, ExtractSettings settings, String folder) {
    this.inputPath = inputPath;
    this.image = image;
    this.settings = settings;
    this.folder = folder;
    this.attempt = settings.checkImages().isEmpty() ? "" : UUID.randomUUID().toString();
  }

  /** Where the check image with this place in the settings waits. */
  static Path waiting(String folder, Path input, int hdu, int check) {
    String file = ByteSources.displayName(input);
    UUID name = UUID.nameUUIDFromBytes(file.getBytes(StandardCharsets.UTF_8));
    return new Path(folder, name + "-" + hdu + "-" + check + ".fits");
  }

  /** One receipt for each check image. */
  List<Receipt> paint(Configuration conf, RegionWork work, Share share) throws IOException {
    List<Receipt> receipts = new ArrayList<>();
    Window rows = work.rows();
    int height = Math.max(1, STRIP_PIXELS / rows.width());
    for (int check = 0; check < settings.checkImages().size(); check++) {
      CheckImage.Kind kind = settings.checkImages().get(check).kind();
      CheckPainter painter = work.painter(share, settings);
      try {
        OutputStore.of(conf, growing(check)).makeFolders(new Path(folder));
      } catch (IOException failure) {
        throw OutputException.of(settings.checkImages().get(check).name(), failure);
      }
      try (RunWriter out = output(check).open(conf, rows.y(), rows.height())) {
        for (int y = rows.y(); y < rows.bottom(); y += height) {
          Window strip = new Window(0, y, rows.width(), Math.min(height, rows.bottom() - y));
          out.write(strip, painter.paint(kind, strip));
        }
        receipts.add(out.finish());
      }
    }
    return receipts;
  }

  /** Takes what {@link #paint} gave for each region. */
  void finish(Configuration conf, List<List<Receipt>> regions) throws IOException {
    for (int check = 0; check < settings.checkImages().size(); check++) {
      List<Receipt> receipts = new ArrayList<>();
      for (List<Receipt> region : regions) {
        receipts.add(region.get(check));
      }
      output(check).assemble(conf, receipts);
      OutputStore.of(conf, growing(check))
          .replace(growing(check), waiting(folder, new Path(inputPath), image.index(), check));
    }
  }

  private Path growing(int check) {
    return new Path(folder, attempt + "-" + check + ".fits");
  }

  private ImageOutput output(int check) throws OutputException {
    CheckImage wanted = settings.checkImages().get(check);
    ImageSpec floats = ImageSpec.floatsLike(image);
    Metadata metadata = floats.metadata().withHistory(MARK);
    Encoding encoding = floats.encoding();
    if (wanted.kind() == CheckImage.Kind.SEGMENTATION) {
      List<String> cards =
          metadata.cards().stream().filter(card -> !card.startsWith("BUNIT ")).toList();
      metadata = metadata.withUnit("").withCards(cards);
      encoding = Encoding.of(SampleType.INT32);
    }
    ImageSpec spec = ImageSpec.of(image.width(), image.height(), 1, encoding, metadata);
    return ImageOutput.create(wanted.name(), growing(check), new Path(folder), spec);
  }
}
