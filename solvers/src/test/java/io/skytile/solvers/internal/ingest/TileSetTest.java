package io.skytile.solvers.internal.ingest;

import static io.skytile.formats.testing.StoredImage.CONF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.tileset.Manifest;
import io.skytile.formats.internal.tileset.Manifest.Grid;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.tileset.TileSet;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.testing.Shared;
import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.testing.Engines;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TileSetTest {
  private static final long BLOCK = 32 << 10;
  private static final int HALO = 3;
  private static final Metadata WCS =
      Metadata.ofCards(List.of("CTYPE1  = 'RA---TAN'", "CRPIX1  = 5.5", "CRPIX2  = 70.25"));

  @TempDir Path folder;

  private static StoredImage image(int seed) {
    return StoredImage.random(90, 200, 2, SampleType.UINT16, seed).with(WCS);
  }

  private List<InputFile> list(String... names) throws IOException {
    return InputLister.list(Arrays.stream(names).map(name -> folder + "/" + name).toList(), CONF);
  }

  /** Takes the options as words, and then the inputs. */
  private Outcome ingest(String options, String... inputs) throws IOException {
    boolean pack = options.contains("pack");
    IngestSettings settings =
        new IngestSettings(
            folder + "/set",
            pack,
            options.contains("append"),
            options.contains("overwrite"),
            pack ? null : HALO,
            BLOCK,
            null,
            "skytile ingest");
    return onThreads(Ingest.job(CONF, list(inputs), settings, RunPolicy.plain(false)));
  }

  private static Outcome onThreads(Job job) throws IOException {
    try (TaskEngine engine = new ThreadEngine(CONF, 2)) {
      return job.run(engine);
    }
  }

  private Manifest manifest() throws IOException {
    return TileSet.read(StoredImage.path(folder.resolve("set")), CONF).manifest();
  }

  private Path file(Piece piece) {
    return folder.resolve("set").resolve(piece.file());
  }

  private byte[] samples(String input) throws IOException {
    return StoredImage.read(CONF, list(input).get(0).entry().path()).samples();
  }

  private Outcome verify(List<String> findings) throws IOException {
    return onThreads(new VerifyJob(CONF, folder + "/set", true, findings::add));
  }

  @ParameterizedTest
  @CsvSource({"a.fits.fz, UINT16", "a.tif, COMPLEX_INT16", "a.img, FLOAT64"})
  void shardsAreOrdinaryFilesAndTheSetGivesBackEveryWindow(String name, SampleType type)
      throws IOException {
    StoredImage image = StoredImage.random(45, 300, 2, type, 1).with(WCS);
    image.write(folder.resolve(name));

    ingest("", name);

    Grid grid = manifest().grid();
    assertThat(grid.cores()).hasSizeGreaterThan(2);
    for (int i = 0; i < grid.cores().size(); i++) {
      Path file = file(manifest().pieces().get(i));
      StoredImage shard = StoredImage.read(file);
      assertThat(Files.size(file)).isLessThanOrEqualTo(BLOCK);
      assertThat(shard.samples()).isEqualTo(image.crop(grid.stored(i)));
      assertThat(Cards.of(shard.spec().metadata().cards()).number("CRPIX2"))
          .hasValue(70.25 - grid.stored(i).y());
    }
    assertEveryWindowEqual(image, name);

    ImageTarget back = ImageTarget.of(CONF, folder + "/back.tif", false);
    new ImageSink(Chain.of(list("set")), back, null).job().run(Engines.get());
    StoredImage converted = StoredImage.read(folder.resolve("back.tif"));
    assertThat(converted.samples()).isEqualTo(image.samples());
    assertThat(Cards.of(converted.spec().metadata().cards()).number("CRPIX2")).hasValue(70.25);
  }

  private void assertEveryWindowEqual(StoredImage image, String name) throws IOException {
    Random random = new Random(2);
    try (ImageFile set = ImageFiles.open(list("set").get(0).entry().path(), CONF);
        ImageFile plain = ImageFiles.open(StoredImage.path(folder.resolve(name)), CONF)) {
      ImageReader reader = set.reader(set.images().get(0));
      for (int i = 0; i < 200; i++) {
        int x = random.nextInt(45);
        int y = random.nextInt(300);
        Window window = new Window(x, y, 1 + random.nextInt(45 - x), 1 + random.nextInt(300 - y));
        byte[] stored = new byte[image.crop(window).length];
        reader.readStored(window, 0, 2, stored);
        assertThat(stored).isEqualTo(image.crop(window));
        assertThat(reader.read(window).samples())
            .isEqualTo(plain.reader(plain.images().get(0)).read(window).samples());
      }
    }
  }

  @Test
  void regionsAreTheCoresAndNeedNoOtherShardWithinTheHalo() throws IOException {
    image(1).write(folder.resolve("a.fits"));
    ingest("", "a.fits");
    Grid grid = manifest().grid();
    InputFile input = list("set").get(0);

    assertThat(SplitPlanner.plan(List.of(input), ImageChoice.FIRST, 0, CONF).splits())
        .extracting(split -> split.parts().get(0).rows())
        .isEqualTo(IntStream.range(0, grid.cores().size()).mapToObj(grid::core).toList());
    assertThat(input.haloNote(HALO)).isEmpty();
    assertThat(input.haloNote(HALO + 1)).get().asString().contains("neighbouring shards");

    try (ImageFile set = ImageFiles.open(input.entry().path(), CONF)) {
      Files.delete(file(manifest().pieces().get(0)));
      Files.delete(file(manifest().pieces().get(2)));
      ImageReader reader = set.reader(set.images().get(0));
      for (Tile tile : new TileGrid(grid.bounds(), grid.core(1), new TileSize(90, 1), HALO, HALO)) {
        reader.read(tile.padded());
      }
      assertThatThrownBy(() -> reader.read(grid.core(1).grow(0, HALO + 1, grid.bounds())))
          .hasMessageContaining("00000.fits");
    }
  }

  @Test
  void imagesKeepTheirOrderAndArePickedByName() throws IOException {
    image(1).write(folder.resolve("2024/vv.tif"));
    image(2).write(folder.resolve("2023/vv.tif"));
    image(3).write(folder.resolve("b [new].fits"));
    ingest("", "2024/vv.tif", "2023/vv.tif");
    ingest("append", "b [new].fits");

    assertThat(list("set"))
        .extracting(InputFile::relativeName)
        .containsExactly("2024/vv.tif", "2023/vv.tif", "b [new].fits");
    assertThat(samples("set[2023/vv]")).isEqualTo(image(2).samples());
    assertThat(samples("set[B [new]]")).isEqualTo(image(3).samples());
    assertThat(samples("set/2024/vv.tif")).isEqualTo(image(1).samples());
    assertThatThrownBy(() -> list("set[vv]"))
        .hasMessageEndingWith("Pick one of 2024/vv.tif, 2023/vv.tif.");
    assertThatThrownBy(() -> list("set[vh]")).hasMessageContaining("no image named vh");
  }

  @Test
  void nothingIsReplacedUnasked() throws IOException {
    image(1).write(folder.resolve("a.tif"));
    image(2).write(folder.resolve("new/a.tif"));
    StoredImage.random(90, 199, 1, SampleType.UINT8, 1).write(folder.resolve("short.tif"));
    assertThatThrownBy(() -> ingest("append", "a.tif")).hasMessageContaining("no tile set yet");
    assertThatThrownBy(() -> ingest("", "a.tif", "short.tif"))
        .hasMessageContainingAll("a.tif is 90x200", "short.tif is 90x199");
    Path notes =
        Files.writeString(Files.createDirectory(folder.resolve("set")).resolve("notes"), "x");
    assertThatThrownBy(() -> ingest("overwrite", "a.tif")).hasMessageContaining("other files");
    Files.delete(notes);
    ingest("", "a.tif");
    Files.writeString(notes, "x");

    assertThatThrownBy(() -> ingest("", "new/a.tif")).hasMessageContaining("already exists");
    assertThatThrownBy(() -> ingest("append", "new/a.tif"))
        .hasMessageContaining("an image named a.tif");
    assertThatThrownBy(() -> ingest("append", "short.tif")).hasMessageContaining("one size");
    assertThatThrownBy(() -> ingest("overwrite", "set"))
        .hasMessageContaining("overwrite the input");
    ImageTarget shard = ImageTarget.of(CONF, file(manifest().pieces().get(0)).toString(), true);
    assertThatThrownBy(() -> shard.results(list("set"), list("set")))
        .hasMessageContaining("the input");

    ingest("append overwrite", "new/a.tif");
    assertThat(samples("set")).isEqualTo(image(2).samples());
    ingest("overwrite", "a.tif");
    assertThat(samples("set")).isEqualTo(image(1).samples());
    assertThat(folder.resolve("set").toFile().list())
        .containsExactlyInAnyOrder("0003.shards", "manifest.json", "notes");
  }

  @Test
  void verifyNamesEachDamagedFile() throws IOException {
    image(1).write(folder.resolve("a.fits"));
    ingest("", "a.fits");
    List<String> findings = new ArrayList<>();
    assertThat(verify(findings).summary()).contains("is sound");

    List<Piece> shards = manifest().pieces();
    byte[] bytes = Files.readAllBytes(file(shards.get(0)));
    bytes[4000] ^= 1;
    Files.write(file(shards.get(0)), bytes);
    Files.delete(file(shards.get(1)));
    Files.write(file(shards.get(2)), new byte[10]);

    assertThatThrownBy(() -> verify(findings)).hasMessageContaining("3 damaged files");
    assertThat(findings)
        .satisfiesExactly(
            line -> assertThat(line).contains("00000.fits", "checksum"),
            line -> assertThat(line).contains("00001.fits", "no such file"),
            line -> assertThat(line).contains("00002.fits", "10 bytes"));
  }

  @Test
  void packsFitABlockAndKeepNamesAndHeaders() throws Exception {
    List<StoredImage> frames = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      frames.add(StoredImage.random(30 + i, 20, 1, SampleType.UINT16, i).with(WCS));
      frames
          .get(i)
          .write(folder.resolve("in/f" + (char) ('a' + i) + (i % 2 == 0 ? ".fits" : ".tif")));
    }
    Files.writeString(folder.resolve("in/fb2.fits"), "junk");

    assertThat(ingest("pack", "in").skipped()).hasSize(1);

    assertThat(manifest().packs()).hasSizeBetween(2, 6).allMatch(pack -> pack.bytes() <= BLOCK);
    List<InputFile> inputs = list("set");
    assertThat(inputs).hasSize(12);
    for (int i = 0; i < 12; i++) {
      assertThat(StoredImage.read(CONF, inputs.get(i).entry().path()).samples())
          .isEqualTo(frames.get(i).samples());
    }
    try (ImageFile frame = ImageFiles.open(list("set[fc]").get(0).entry().path(), CONF)) {
      ImageInfo image = frame.images().get(0);
      assertThat(List.of(image.file(), image.index(), image.name()))
          .containsExactly(folder + "/set/fc.fits", 0, "");
      assertThat(Cards.of(image.metadata().cards()).keys())
          .contains("CRPIX2")
          .doesNotContain("PACKFILE", "EXTNAME");
    }
    Path pack = file(manifest().packs().get(0));
    try (ImageFile plain = ImageFiles.open(StoredImage.path(pack), CONF)) {
      assertThat(plain.images()).extracting(ImageInfo::name).startsWith("fa.fits", "fb.tif");
      assertThat(plain.warnings()).isEmpty();
    }
    assertThat(verify(new ArrayList<>()).summary()).contains("12 images in");
  }

  @Test
  void aRealFileWithSeveralImagesIsPackedWhole() throws Exception {
    Path source =
        Files.copy(Shared.path("data/fits/o4sp040b0_raw.fits"), folder.resolve("stis.fits"));

    ingest("pack", "stis.fits");

    try (ImageFile plain = ImageFiles.open(StoredImage.path(source), CONF);
        ImageFile packed = ImageFiles.open(list("set").get(0).entry().path(), CONF)) {
      assertThat(packed.images()).hasSameSizeAs(plain.images()).hasSizeGreaterThan(1);
      for (int i = 0; i < plain.images().size(); i++) {
        ImageInfo before = plain.images().get(i);
        ImageInfo after = packed.images().get(i);
        assertThat(after.index() + after.name()).isEqualTo(before.index() + before.name());
        assertThat(packed.reader(after).read(after.bounds()).samples())
            .isEqualTo(plain.reader(before).read(before.bounds()).samples());
      }
    }
    assertThat(
            Shared.run(Shared.program("fitsverify"), "-q", "-e", file(manifest().packs().get(0))))
        .contains("verification OK");
  }
}
