package io.skytile.formats.internal.registry;

import static io.skytile.formats.internal.Reads.assertRefused;
import static io.skytile.formats.internal.Reads.open;
import static io.skytile.formats.internal.Reads.pixels;
import static io.skytile.formats.testing.FitsBuilder.axes;
import static io.skytile.formats.testing.FitsBuilder.gzip;
import static io.skytile.formats.testing.FitsBuilder.samples;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.Reads;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.ReadCounter;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImageFilesTest {
  private static final byte[] FITS = frame(1);

  @TempDir Path folder;

  private static byte[] frame(int first) {
    return new FitsBuilder().image(16, axes(2, 2), samples(16, first, 2, 3, 4), "").bytes();
  }

  private static byte[] pack(String codec, byte[] bytes) throws IOException {
    if (codec.equals("gzip")) {
      return gzip(bytes);
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream stream = new BZip2CompressorOutputStream(packed)) {
      stream.write(bytes);
    }
    return packed.toByteArray();
  }

  private Path write(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  @Test
  void badInputsAreNamedWithTheirCause() {
    assertRefused(() -> open(folder.resolve("gone.fits")), "gone.fits", "no such file");
    assertRefused(() -> open(folder), folder.toString(), "folder");
    assertRefused(() -> open(write("void.fits", new byte[0])), "void.fits", "empty");
    assertRefused(() -> open(write("page.fits", "<html>".getBytes())), "page.fits", "not a FITS");
    assertRefused(() -> open(write("text.gz", gzip(new byte[99]))), "text.gz", "not a FITS");
    assertRefused(
        () -> open(write("a.fits.Z", new byte[] {31, -99, 0})), "a.fits.Z", "Unix compress");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a b, [c].fits", "2024-01-01T12:30:00.fits", "50%25 #1?.tif", "x.hdr"})
  void theNameDecidesNothing(String name) throws IOException {
    Path path = write(name, FITS);
    ImageFile file = open(path);
    assertThat(file.format()).isEqualTo(Format.FITS);
    assertThat(file.images().get(0).file()).isEqualTo(path.toString());
    assertThat(pixels(file)).containsExactly(1, 2, 3, 4);
  }

  @Test
  void aRemoteFileGoesByItsUri() {
    assertThat(ByteSources.displayName(new org.apache.hadoop.fs.Path("hdfs://nn:1/a b.fits")))
        .isEqualTo("hdfs://nn:1/a b.fits");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "bzip2"})
  void streamsInSeveralMembersWithJunkAfterThemAreRead(String codec) throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.writeBytes(pack(codec, Arrays.copyOf(FITS, 2883)));
    joined.writeBytes(pack(codec, Arrays.copyOfRange(FITS, 2883, FITS.length)));
    joined.writeBytes(new byte[100]);
    ImageFile file = open(write("misnamed.fits", joined.toByteArray()));

    PixelLayout layout = Reads.first(file).layout();
    assertThat(layout.rowStep()).isEqualTo(2);
    assertThat(layout.ranges(0, 2)).containsExactly(new ByteRange(0, joined.size()));
    assertThat(pixels(file)).containsExactly(1, 2, 3, 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "bzip2"})
  void aStreamCutAtAnyByteIsRefused(String codec) throws IOException {
    byte[] packed = pack(codec, FITS);
    for (int length = 5; length < packed.length; length++) {
      Path cut = write("cut" + length, Arrays.copyOf(packed, length));
      assertRefused(() -> open(cut), cut.toString(), codec, "truncated");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "bzip2"})
  void aStreamsChecksumIsChecked(String codec) throws IOException {
    byte[] packed = pack(codec, FITS);
    packed[codec.equals("gzip") ? packed.length - 6 : 11] ^= 1;
    assertRefused(() -> open(write("bad.fits.z", packed)), "bad.fits.z", "corrupt");
  }

  @Test
  void aStreamIsDecompressedOnceUntilItChanges() throws IOException {
    byte[] noise = new byte[1 << 20];
    new Random(1).nextBytes(noise);
    Path path =
        write("a.fits.gz", gzip(new FitsBuilder().image(8, axes(1024, 1024), noise, "").bytes()));
    long before = ReadCounter.ofThread().bytes();
    for (int pass = 0; pass < 3; pass++) {
      assertThat(pixels(open(path))[5]).isEqualTo(noise[5] & 0xff);
    }
    assertThat(ReadCounter.ofThread().bytes() - before).isBetween(1L << 20, 3L << 19);

    assertThat(pixels(open(write("a.fits.gz", gzip(frame(1)))))).containsExactly(1, 2, 3, 4);
    Files.setLastModifiedTime(write("a.fits.gz", gzip(frame(7))), FileTime.fromMillis(1000));
    assertThat(pixels(open(path))).containsExactly(7, 2, 3, 4);
  }

  @Test
  void openStreamsOutliveTheCacheOfClosedOnes() throws IOException {
    List<ImageFile> held = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      held.add(open(write(i + ".fits.gz", gzip(frame(i)))));
    }
    for (int i = 0; i < 30; i++) {
      assertThat(pixels(held.get(i))).containsExactly(i, 2, 3, 4);
    }
  }
}
