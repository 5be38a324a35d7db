package io.skytile.benchmarks.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Ten made-up frames, and any number of hard links to them, which spare the disk. */
public record Frames(List<Path> distinct) {
  private static final int DISTINCT = 10;

  /** Takes options of make_sky.py. At its default size, they exceed any processor cache. */
  public static Frames make(Path folder, Object... options) throws Exception {
    Commands.run(Commands.python("make_sky.py"), folder, "--frames", DISTINCT, List.of(options));
    return new Frames(
        IntStream.range(0, DISTINCT)
            .mapToObj(i -> folder.resolve(String.format(Locale.ROOT, "sky_%04d.fits", i)))
            .toList());
  }

  /** The link's name is its number. */
  public Path link(Path folder, int number) throws IOException {
    Path link = folder.resolve(String.format(Locale.ROOT, "%06d.fits", number));
    return Files.createLink(link, distinct.get(number % distinct.size()));
  }

  public List<Path> links(Path folder, int count) throws IOException {
    Files.createDirectories(folder);
    List<Path> links = new ArrayList<>();
    for (int number = 0; number < count; number++) {
      links.add(link(folder, number));
    }
    return links;
  }

  public long bytesEach() throws IOException {
    return Files.size(distinct.get(0));
  }
}
