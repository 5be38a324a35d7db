package io.skytile.cli.sky;

import io.skytile.cli.sky.setup.ColumnRequests;
import io.skytile.cli.sky.setup.SetupFiles;
import io.skytile.cli.sky.setup.SextractorSetup;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.extract.catalogue.CheckImage;
import io.skytile.solvers.internal.extract.catalogue.ColumnList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what an extraction writes. */
final class ColumnOptions {
  private static final int ORDER = 2;

  /** What SCAMP and PSFEx read, beyond the standard columns. */
  private static final String FOR_LDAC =
      "XWIN_IMAGE,YWIN_IMAGE,ERRAWIN_IMAGE,ERRBWIN_IMAGE,ERRTHETAWIN_IMAGE,FLUX_RADIUS,SNR_WIN,"
          + "ELONGATION,VIGNET(35,35)";

  @Option(
      names = "--columns",
      paramLabel = "LIST",
      order = ORDER + 1,
      description =
          "The columns, as NUMBER,XWIN_IMAGE,MAG_AUTO or a .param file. With + in front, they are"
              + " added to the usual ones.")
  private @Nullable String requests;

  @Option(
      names = "--segmentation",
      paramLabel = "FILE.fits",
      order = ORDER + 2,
      description =
          "Also write each pixel's object NUMBER. With many inputs, {name} stands for each one's.")
  private @Nullable String segmentation;

  private boolean ofScenes;

  /** The inputs lie on a map, so the usual columns also hold its coordinates. */
  void expectScenes() {
    ofScenes = true;
  }

  /** Rows of several files always say which file and HDU they are from. */
  ColumnList columns(
      SetupFiles files, @Nullable SextractorSetup setup, TableFormat format, boolean oneFile)
      throws IOException {
    ColumnList columns;
    if (requests != null && requests.toLowerCase(Locale.ROOT).endsWith(".param")) {
      columns = ColumnRequests.read(files.read(requests));
    } else if (requests != null && !requests.startsWith("+")) {
      columns = ColumnRequests.add(ColumnList.NONE, requests);
    } else {
      Optional<ColumnList> listed = setup == null ? Optional.empty() : setup.columns();
      columns = listed.isPresent() ? listed.get() : usual(format);
      columns = ofScenes && listed.isEmpty() ? columns.with("X_WORLD").with("Y_WORLD") : columns;
      columns = requests == null ? columns : ColumnRequests.add(columns, requests.substring(1));
    }
    if (columns.isEmpty()) {
      throw new IllegalArgumentException("--columns names no column");
    }
    if (oneFile || format == TableFormat.LDAC || columns.has("FILE")) {
      return columns;
    }
    return columns.with("EXT_NUMBER").with("FILE");
  }

  /** Readers of SExtractor's text expect numbers, so a name comes last, and only if it must. */
  private static ColumnList usual(TableFormat format) {
    return switch (format) {
      case LDAC -> ColumnRequests.add(ColumnList.STANDARD, FOR_LDAC);
      case CAT, ASCII -> ColumnList.STANDARD.without("FILE");
      default -> ColumnList.STANDARD;
    };
  }

  /** The configuration's check images and the segmentation map, each named in full. */
  List<CheckImage> checkImages(Configuration conf, @Nullable SextractorSetup setup, boolean oneFile)
      throws IOException {
    List<CheckImage> asked = new ArrayList<>(setup == null ? List.of() : setup.checkImages());
    if (segmentation != null) {
      asked.removeIf(image -> image.kind() == CheckImage.Kind.SEGMENTATION);
      asked.add(new CheckImage(CheckImage.Kind.SEGMENTATION, segmentation, true));
    }
    List<CheckImage> images = new ArrayList<>();
    for (CheckImage image : asked) {
      String name = image.name();
      if (name.endsWith("/")) {
        name += CompanionName.NAME + "." + image.kind().name().toLowerCase(Locale.ROOT) + ".fits";
      } else if (!oneFile && !name.contains(CompanionName.NAME)) {
        int folder = name.lastIndexOf('/') + 1;
        name = name.substring(0, folder) + CompanionName.NAME + "." + name.substring(folder);
      }
      if (!name.toLowerCase(Locale.ROOT).matches("(?s).*\\.(fits?|fts)")) {
        throw new IllegalArgumentException("A check image's name must end in .fits: " + name);
      }
      String full = ByteSources.displayName(Locations.resolve(name, conf));
      images.add(new CheckImage(image.kind(), full, image.demanded()));
    }
    return images;
  }
}
