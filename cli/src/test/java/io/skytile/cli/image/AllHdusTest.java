package io.skytile.cli.image;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.Relabelled;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of several HDUs through the image commands. */
class AllHdusTest {
  private static final int WIDTH = 120;
  private static final int HEIGHT = 100;
  private static final String PRIMARY = "EXPTIME=30 OBSERVER='Leavitt' SATURATE=900 RADESYS='FK4'";

  @TempDir Path folder;

  /** Each HDU has the given cards, and pixels that rise from a thousand times its index. */
  private void write(String name, String... hdus) throws IOException {
    FitsBuilder file = new FitsBuilder().image(8, FitsBuilder.axes(), new byte[0], PRIMARY);
    for (int i = 0; i < hdus.length; i++) {
      long level = 1000L * (i + 1);
      long[] pixels = LongStream.range(0, WIDTH * HEIGHT).map(at -> level + at % 97).toArray();
      file.image(16, FitsBuilder.axes(WIDTH, HEIGHT), FitsBuilder.samples(16, pixels), hdus[i]);
    }
    Files.write(folder.resolve(name), file.bytes());
  }

  private ImageFile open(String name) throws IOException {
    return ImageFiles.open(
        new org.apache.hadoop.fs.Path(folder.resolve(name).toUri()), new Configuration());
  }

  /** Each image as its index, name, version and first pixel. */
  private List<String> layout(String name) throws IOException {
    List<String> hdus = new ArrayList<>();
    try (ImageFile file = open(name)) {
      for (ImageInfo image : file.images()) {
        float first = file.reader(image).read(image.bounds()).samples()[0];
        hdus.add(
            "%d %s,%s %.0f".formatted(image.index(), image.name(), Planes.version(image), first));
      }
    }
    return hdus;
  }

  private Cards cards(String name, int image) throws IOException {
    try (ImageFile file = open(name)) {
      return Cards.of(
          image < 0 ? file.primaryCards() : file.images().get(image).metadata().cards());
    }
  }

  private Run run(String line) {
    return Run.in(folder, line);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "o.fits",
        "o.fits.fz",
        "o.fits --engine spark",
        "o.fits.fz -D fs.local.block.size=9000"
      })
  void convertKeepsEveryHduInItsPlace(String output) throws IOException {
    write(
        "a.fits",
        "EXTNAME='SCI' EXTVER=1",
        "EXTNAME='SCI' EXTVER=2",
        "EXTNAME='DQ' EXTVER=1",
        "EXTNAME='DQ' EXTVER=2",
        "EXTNAME='WCSDVARR'");
    assertThat(run("convert --all-hdus ~/a.fits ~/" + output).ends(0).err())
        .doesNotContain("arning");
    String name = output.split(" ", 2)[0];
    assertThat(layout(name)).hasSize(5).isEqualTo(layout("a.fits"));
    assertThat(cards(name, -1).text("OBSERVER")).hasValue("Leavitt");
  }

  @Test
  void chipsAreTheSameHoweverTheyAreCut() throws IOException {
    write("a.fits", "EXTNAME='A'", "EXTNAME='A.MASK'", "EXTNAME='B'", "EXTNAME='B.MASK'");
    run("filter median --all-hdus ~/a.fits -o ~/o.fits -D fs.local.block.size=9000")
        .ends(0, "HDUs MASK");
    run("filter median ~/a.fits[B] -o ~/b.fits").ends(0);
    assertThat(layout("o.fits")).containsExactly("1 A, 1001", "2 B, 3001");
    try (ImageFile file = open("o.fits")) {
      byte[] second = new byte[WIDTH * HEIGHT * file.images().get(1).encoding().type().bytes()];
      file.reader(file.images().get(1)).readStored(file.images().get(1).bounds(), 0, 1, second);
      assertThat(second).isEqualTo(StoredImage.read(folder.resolve("b.fits")).samples());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "convert ~/a.fits",
        "calc a+1 ~/a.fits",
        "filter mean ~/a.fits",
        "background ~/a.fits",
        "stack mean ~/a.fits ~/a.fits"
      })
  void oneChipOfSeveralIsNotTakenInSilence(String command) throws IOException {
    write("a.fits", "EXTNAME='A'", "DES_EXT='WEIGHT'", "EXTNAME='B'");
    run(command + " -o ~/o.fits").ends(0, "first of its 2 images", "--all-hdus", "HDUs WEIGHT");
    assertThat(layout("o.fits")).hasSize(1);
  }

  @Test
  void filesPairByTheNamesOfTheirChips() throws IOException {
    write("a.fits", "EXTNAME='A'", "EXTNAME='B'");
    write("b.fits", "EXTNAME='B'", "EXTNAME='A'");
    write("c.fits", "EXTNAME='B'", "EXTNAME='C'");
    write("d.fits", "EXTNAME='A'");
    run("calc a-b --all-hdus ~/a.fits ~/b.fits -o ~/o.fits").ends(0);
    assertThat(layout("o.fits")).containsExactly("1 A, -1000", "2 B, 1000");
    assertThat(run("calc a-b --all-hdus ~/a.fits ~/c.fits -o ~/p.fits").err())
        .contains("no HDU [A]");
    assertThat(run("calc a-b --all-hdus ~/a.fits ~/d.fits -o ~/p.fits").err())
        .contains("1 science image");
    assertThat(run("convert --all-hdus ~/a.fits ~/p.tif").err()).contains("can hold one");
    run("stack mean --all-hdus ~/a.fits ~/b.fits -o ~/s.fits --coverage ~/n.fits").ends(0);
    assertThat(layout("n.fits")).containsExactly("1 A, 2", "2 B, 2");
  }

  @Test
  void subtractingTheSkyKeepsWeightsExact() throws IOException {
    write("a.fits", "EXTTYPE='MASK'", "EXTTYPE='IMAGE'", "EXTNAME='WEIGHT'");
    run("background --subtract --all-hdus ~/a.fits -o ~/o.fits.fz --quantize 4").ends(0);
    assertThat(layout("o.fits.fz")).hasSize(3).contains("1 , 1000", "3 WEIGHT, 3000");
    try (ImageFile file = open("o.fits.fz")) {
      assertThat(file.images().get(1).planes()).containsOnlyKeys(Planes.WEIGHT, Planes.MASK);
    }
  }

  @Test
  void computedPlanesFollowTheirImageAndComeBack() throws IOException {
    write("one.fits", "EXTNAME='A'");
    write("two.fits", "EXTNAME='A'", "EXTNAME='B'");
    Configuration conf = new Configuration();
    Chain chain =
        Chain.of(InputLister.list(List.of(folder + "/*.fits"), conf))
            .wholeFiles()
            .then(new Flagged());
    try (TaskEngine engine = new ThreadEngine(conf, 2)) {
      new ImageSink(chain, ImageTarget.of(conf, folder + "/out/", false), null).job().run(engine);
    }
    assertThat(layout("out/one.fits"))
        .containsExactly("0 A, 1000", "1 WEIGHT,1 1000", "2 MASK,1 1000");
    assertThat(cards("out/one.fits", 0).text("OBSERVER")).hasValue("Leavitt");
    assertThat(layout("out/two.fits"))
        .containsExactly(
            "1 A, 1000",
            "2 WEIGHT,1 1000",
            "3 MASK,1 1000",
            "4 B, 2000",
            "5 WEIGHT,2 2000",
            "6 MASK,2 2000");
    try (ImageFile file = open("out/two.fits")) {
      assertThat(file.images().get(3).planes().values())
          .extracting(ImageInfo::index)
          .containsExactlyInAnyOrder(5, 6);
    }
    assertThat(run("convert ~/out/one.fits ~/copy.fits.fz").ends(0).err()).doesNotContain("arning");
    assertThat(layout("copy.fits.fz"))
        .containsExactly("1 A, 1000", "2 WEIGHT,1 1000", "3 MASK,1 1000");
    run("convert ~/out/one.fits ~/copy.tif").ends(0, "HDUs MASK, WEIGHT");
  }

  /** Gives an image its own pixels as its mask and weights. */
  private record Flagged() implements Operation {
    @Override
    public ImageInfo describe(List<ImageInfo> inputs) {
      return inputs.get(0);
    }

    @Override
    public ImageSource apply(List<ImageSource> inputs) {
      ImageSource image = inputs.get(0);
      return new Relabelled(image.info(), image, Map.of(Planes.MASK, image, Planes.WEIGHT, image));
    }
  }

  @Test
  void anExtensionInheritsAllOrOnlyWhatTellsOfTheExposure() throws IOException {
    write("a.fits", "INHERIT=T SATURATE=50", "EXTNAME='B'");
    run("convert ~/a.fits[1] ~/all.fits").ends(0);
    run("convert ~/a.fits[2] ~/some.fits").ends(0);
    assertThat(cards("all.fits", 0).text("RADESYS")).hasValue("FK4");
    assertThat(cards("all.fits", 0).number("SATURATE")).hasValue(50);
    assertThat(cards("some.fits", 0).number("EXPTIME")).hasValue(30);
    assertThat(cards("some.fits", 0).keys()).doesNotContain("RADESYS", "SATURATE");
  }

  @Test
  void markedWeightsAreNotSearchedForSources() throws IOException {
    write("a.fits", "DES_EXT='IMAGE'", "DES_EXT='WEIGHT'", "EXTTYPE='MASK'");
    run("extract ~/a.fits -o ~/o.csv").ends(0, "named WEIGHT", "named MASK");
  }
}
