package io.skytile.solvers.internal.align;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.sky.RelativeGrid;
import io.skytile.formats.internal.coordinates.sky.WorldMapping;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.extract.Star;
import io.skytile.solvers.internal.extract.StarFinder;
import io.skytile.solvers.internal.ops.align.Align;
import io.skytile.solvers.internal.ops.align.AlignSettings;
import io.skytile.solvers.internal.ops.align.Solution;
import io.skytile.solvers.internal.ops.align.StarField;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageJob;
import io.skytile.solvers.internal.run.ImagePlan;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Regions;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;

/**
 * The reference of a run. A catalogue is read at once, and an image's stars are extracted when the
 * run has its engine; see {@link #before}. Only the stars travel to the tasks.
 */
public final class ReferenceFile implements Align.Reference {
  private static final long serialVersionUID = 1;
  private static final int LEAST_STARS = 5;

  /** So many stars' pixels name the relative grid, which is then the same in every run. */
  private static final int NAMING_STARS = 16;

  /** A chip's stars in its world, with fluxes after its own FLXSCALE. */
  private record Chip(List<Star> stars, String grid, double zeroPoint, String whyRelative)
      implements Serializable {}

  private final transient Configuration conf;
  private final transient InputFile file;
  private final transient List<String> notes = new ArrayList<>();
  private final transient List<String> warnings = new ArrayList<>();
  private final double threshold;
  private List<StarField> fields = List.of();

  /** Takes the name as the user typed it, and how to read it if it is a table. */
  public ReferenceFile(
      Configuration conf, String name, ReferenceCatalogue table, AlignSettings settings)
      throws IOException {
    this.conf = conf;
    this.threshold = settings.threshold();
    List<InputFile> found = InputLister.list(List.of(name), conf);
    if (found.size() != 1) {
      throw new BadInputException(
          name,
          "it names " + found.size() + " files",
          "Give one image or catalogue as the reference.");
    }
    file = found.get(0);
    if (!isImage()) {
      fields = List.of(table.read(file.entry().path(), conf, notes::add, warnings::add));
    } else if (!table.isGuessed()) {
      throw new BadInputException(
          file.name(),
          "it is an image, and has no columns",
          "Leave out the options for a catalogue.");
    }
  }

  private boolean isImage() throws IOException {
    try (ImageFile image = ImageFiles.open(file.entry().path(), conf)) {
      return image.images().stream().anyMatch(each -> each.height() > 1);
    } catch (BadInputException noImage) {
      if (ImageFormat.find(file.name()).isPresent()) {
        throw noImage;
      }
      return false;
    }
  }

  static void requireEnough(String file, int stars) throws BadInputException {
    if (stars < LEAST_STARS) {
      throw new BadInputException(
          file,
          "it has %d star(s), and a reference needs %d".formatted(stars, LEAST_STARS),
          "Give a deeper or wider one.");
    }
  }

  /** For the files that no result may replace. */
  public InputFile file() {
    return file;
  }

  @Override
  public List<StarField> fields() {
    if (fields.isEmpty()) {
      throw new IllegalStateException("The reference's stars have not been extracted");
    }
    return fields;
  }

  /** A job that gets the reference's stars, and then does one that aligns frames with them. */
  public Job before(Job aligning) {
    return new Job() {
      @Override
      public Workload workload() {
        return aligning.workload();
      }

      @Override
      public Optional<Outcome> finished() {
        return aligning.finished();
      }

      @Override
      public List<ImageJob> frameJobs() {
        return aligning.frameJobs();
      }

      @Override
      public Job around(Job joined) {
        return before(joined);
      }

      @Override
      public Outcome run(TaskEngine engine) throws IOException {
        if (fields.isEmpty()) {
          extract(engine);
        }
        int stars = fields.stream().mapToInt(field -> field.stars().size()).sum();
        String told = notes.stream().map(note -> "; " + note).collect(Collectors.joining());
        return aligning
            .run(engine)
            .with("\nThe reference has " + stars + " stars" + told, Map.of("referenceStars", stars))
            .withEarlierWarnings(warnings);
      }
    };
  }

  private void extract(TaskEngine engine) throws IOException {
    List<InputFile> only = List.of(file);
    Ledger ledger =
        Ledger.ofFile(
            conf, file.entry().path(), RunPolicy.plain(true), false, InputStamp.each(only, conf));
    ImagePlan.Needs needs = new ImagePlan.Needs(ImageChoice.SCIENCE, StarFinder.PASSES, 0, 1);
    double level = threshold;
    Map<String, List<Chip>> worlds = new LinkedHashMap<>();
    new ImagePlan(conf, Chain.of(only).wholeFiles(), ledger, needs)
        .<Chip>run(
            engine,
            image -> chip(image, level),
            (input, chips, found) -> {
              chips.forEach(
                  chip ->
                      worlds.computeIfAbsent(chip.grid(), first -> new ArrayList<>()).add(chip));
              warnings.addAll(found);
            });
    List<StarField> usable = new ArrayList<>();
    int most = 0;
    for (List<Chip> chips : worlds.values()) {
      List<Star> stars = chips.stream().flatMap(chip -> chip.stars().stream()).toList();
      most = Math.max(most, stars.size());
      if (stars.size() >= LEAST_STARS) {
        StarField field = StarField.of(stars, chips.get(0).grid(), chips.get(0).zeroPoint());
        usable.add(
            chips.size() > 1 && chips.get(0).grid().isEmpty() ? field.withoutRepeats() : field);
      }
    }
    requireEnough(file.name(), most);
    fields = List.copyOf(usable);
    worlds.values().stream()
        .map(chips -> chips.get(0).whyRelative())
        .filter(why -> !why.isEmpty())
        .findFirst()
        .ifPresent(why -> notes.add("frames get a relative grid, as " + why));
  }

  private static Chip chip(Regions image, double threshold) throws IOException {
    Align.requireFrame(image.info());
    List<Star> found = StarFinder.find(image, threshold);
    Cards header = Cards.of(image.info().metadata().cards());
    double declared = header.number(Solution.FLUX_SCALE_KEY).orElse(1);
    double scale = declared > 0 ? declared : 1;
    StringBuilder whyNot = new StringBuilder();
    WorldMapping world = WorldMapping.of(image.info().metadata(), whyNot::append).orElse(null);
    List<Star> stars = new ArrayList<>();
    for (Star star : found) {
      double[] place =
          world == null ? new double[] {star.x(), star.y()} : world.toWorld(star.x(), star.y());
      double area = world == null ? 1 : world.pixelArea(star.x(), star.y());
      if (Double.isFinite(place[0] + area)) {
        stars.add(
            new Star(
                place[0],
                place[1],
                star.variance() * area,
                star.flux() * scale,
                star.fluxVariance(),
                star.clean()));
      }
    }
    String grid =
        world == null ? gridName(found) : world instanceof RelativeGrid own ? own.name() : "";
    double zeroPoint = header.number(Solution.ZERO_POINT_KEY).orElse(Double.NaN);
    return new Chip(stars, grid, zeroPoint + 2.5 * StrictMath.log10(scale), whyNot.toString());
  }

  private static String gridName(List<Star> stars) {
    String pixels =
        stars.stream()
            .limit(NAMING_STARS)
            .map(star -> Math.round(star.x()) + "," + Math.round(star.y()))
            .sorted()
            .collect(Collectors.joining(" "));
    return UUID.nameUUIDFromBytes(pixels.getBytes(StandardCharsets.US_ASCII)).toString();
  }
}
