package io.skytile.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.testing.Run;
import io.skytile.formats.testing.Shared;
import io.skytile.tiling.internal.simd.VectorSupport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DoctorTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"doctor ~/new/deeper", "doctor ~ -Dspark.ui.enabled=false"})
  void checksThisMachineAndLeavesNothing(String line) {
    assertThat(Run.in(folder, line).ends(0).out())
        .containsPattern("ok +Java +" + System.getProperty("java.version"))
        .containsPattern("kernels +" + (VectorSupport.ENABLED ? "vector" : "plain"))
        .containsPattern("ok +Zstandard +loads")
        .containsPattern("ok +storage +" + folder + "\\S* takes a lock and parts");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aFolderThatCannotBeWrittenIsAProblem() throws IOException {
    Files.createFile(folder.resolve("file"));

    assertThat(Run.in(folder, "doctor ~/file/out").ends(1, "Some jobs would fail").out())
        .containsPattern("problem +storage +Cannot write .*/file is not a folder");
  }

  @Test
  void knowsAnObjectStore() throws IOException {
    MemoryBucket bucket = MemoryBucket.empty();
    String line = "doctor " + MemoryBucket.ROOT + "/out " + MemoryBucket.OPTION;

    Run.in(folder, line).ends(0, "the driver joins by an upload");
    assertThat(bucket.files()).isEmpty();
    bucket.hideFromListings(key -> true);
    Run.in(folder, line).ends(1, "does not list a file that was just written");
  }

  @Test
  void saysWhatToChangeWhereNoLibraryCanBeUnpacked() throws Exception {
    Path blocked = Files.createFile(folder.resolve("file")).resolve("tmp");
    List<Object> java =
        List.of(
            Testbed.JAVA,
            "@" + Shared.ROOT.resolve("conf/jvm.options"),
            "-Djava.io.tmpdir=" + blocked,
            "-Dskytile.kernels=scalar",
            "-Dskytile.algebra=java",
            "-cp",
            System.getProperty("java.class.path"));

    assertThat(
            Command.start(Map.of(), java, "io.skytile.cli.Main", "doctor", folder).endWith(1).out())
        .containsPattern("warning +kernels +plain.* Remove -Dskytile.kernels=scalar")
        .containsPattern("warning +OpenBLAS +.*-Dskytile.algebra=java is set")
        .containsPattern("problem +Zstandard +.*java.io.tmpdir")
        .containsPattern("problem +temporary files +cannot be written");
  }
}
