package io.skytile.tiling.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.Block;
import io.skytile.tiling.internal.placement.BlockMap;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.HostPacker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PlanningTest {
  @Property(seed = "1", tries = 500)
  void coresPartitionTheImage(
      @ForAll @IntRange(min = 1, max = 60) int width,
      @ForAll @IntRange(min = 1, max = 60) int height,
      @ForAll @IntRange(min = 1, max = 70) int tileWidth,
      @ForAll @IntRange(min = 1, max = 70) int tileHeight,
      @ForAll @IntRange(max = 100) int halo,
      @ForAll @IntRange(min = 1, max = 5000) int blockSize,
      @ForAll @IntRange(max = 6000) int header,
      @ForAll @IntRange(min = 1, max = 3) int planes) {
    Window image = new Window(0, 0, width, height);
    RowLayout layout = new RowLayout(header, 4L * width, height, planes);
    BlockMap blocks = onThreeHosts(header + 4L * width * height * planes, blockSize);

    int[] owners = new int[width * height];
    long bytes = 0;
    for (Region region : RegionPlanner.plan(image, layout, blocks, blockSize)) {
      bytes += region.footprint().bytes();
      TileGrid grid =
          new TileGrid(image, region.rows(), new TileSize(tileWidth, tileHeight), halo, halo);
      for (int index = 0; index < grid.size(); index++) {
        Tile tile = grid.get(index);
        Window core = tile.core();
        assertThat(tile.padded())
            .isEqualTo(
                Window.between(
                    Math.max(0, core.x() - halo),
                    Math.max(0, core.y() - halo),
                    Math.min(width, core.right() + halo),
                    Math.min(height, core.bottom() + halo)));
        assertThat(grid.indexAt(core.right() - 1, core.bottom() - 1)).isEqualTo(index);
        for (int pixel = 0; pixel < core.area(); pixel++) {
          owners[(core.y() + pixel / core.width()) * width + core.x() + pixel % core.width()]++;
        }
      }
    }
    assertThat(owners).containsOnly(1);
    assertThat(bytes).isEqualTo(4L * width * height * planes);
  }

  @Property(seed = "2", tries = 300)
  void aRegionLiesInOneBlockButForTheEndOfItsLastRow(
      @ForAll @IntRange(min = 1, max = 100) int rowBytes,
      @ForAll @IntRange(min = 1, max = 300) int height,
      @ForAll @IntRange(min = 100, max = 3000) int blockSize,
      @ForAll @IntRange(max = 6000) int header) {
    BlockMap blocks = onThreeHosts(header + (long) rowBytes * height, blockSize);
    RowLayout layout = new RowLayout(header, rowBytes, height, 1);

    List<Integer> used = new ArrayList<>();
    for (Region region :
        RegionPlanner.plan(new Window(0, 0, 1, height), layout, blocks, blockSize)) {
      int block = (header + region.rows().y() * rowBytes) / blockSize;
      assertThat((header + (region.rows().bottom() - 1) * rowBytes) / blockSize).isEqualTo(block);
      assertThat(region.footprint().remoteBytes()).isLessThan(rowBytes);
      used.add(block);
    }
    assertThat(used).doesNotHaveDuplicates();
  }

  @Example
  void unevenBlocksBeyondFourGigabytesKeepTheirHosts() {
    long seam = 5L << 30;
    BlockMap blocks =
        new BlockMap(
            List.of(
                new Block(0, seam, List.of("a", "b")), new Block(seam, 1L << 30, List.of("c"))));
    List<Region> regions =
        RegionPlanner.plan(
            new Window(0, 0, 1 << 18, 6144), new RowLayout(0, 1 << 20, 6144, 1), blocks, seam);

    assertThat(regions).extracting(region -> region.rows().height()).containsExactly(5120, 1024);
    assertThat(regions)
        .extracting(region -> region.footprint().hosts())
        .containsExactly(List.of("a", "b"), List.of("c"));
  }

  @Example
  void smallFilesArePackedByHostAndReplicasShareTheLoad() {
    List<Footprint> files =
        IntStream.range(0, 90)
            .mapToObj(
                i -> new Footprint(1 << 20, Map.of("h0", 1L << 20, "h" + (1 + i % 2), 1L << 20)))
            .toList();

    List<List<Footprint>> packs = HostPacker.pack(files, file -> file, 11 << 20);

    assertThat(packs).hasSize(9).allSatisfy(pack -> assertThat(pack).hasSize(10));
    assertThat(packs).allSatisfy(pack -> assertThat(Footprint.sum(pack).remoteBytes()).isZero());
  }

  private static BlockMap onThreeHosts(long length, int blockSize) {
    return new BlockMap(
        BlockMap.local(length, blockSize).blocks().stream()
            .map(b -> new Block(b.offset(), b.length(), List.of("h" + b.offset() / blockSize % 3)))
            .toList());
  }
}
