package io.skytile.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.skytile.cli.cluster.Testbed;
import io.skytile.formats.testing.Shared;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs each page's examples in order, in bash, on the jars that are shipped. -Dpages=REGEX picks
 * some pages.
 */
class ExamplesIT {
  @TempDir static Path folder;
  private static Shell shell;
  private static Process server;

  @BeforeAll
  static void startServer() throws Exception {
    Path work = Files.createDirectory(folder.resolve("work"));
    Shared.run("mkfifo", folder.resolve("request"), folder.resolve("reply"));
    Path built = Testbed.JAR.getParent();
    String classPath =
        String.join(
            File.pathSeparator, Testbed.JAR.toString(), built + "/lib/*", built + "/test-classes");
    ProcessBuilder java =
        new ProcessBuilder(
                Testbed.JAVA.toString(),
                "@" + Shared.ROOT.resolve("conf/jvm.options").toAbsolutePath(),
                // On such small inputs, the plain kernels and the quick compiler finish first.
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                CommandServer.class.getName(),
                folder.toString())
            .directory(work.toFile())
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.INHERIT);
    java.environment().remove("HADOOP_CONF_DIR");
    java.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    server = java.start();
    shell = new Shell(work, Map.of("PIPES", folder.toString()), CommandServer.FUNCTIONS);
  }

  @AfterAll
  static void stopServer() throws InterruptedException {
    server.destroyForcibly().waitFor();
  }

  @TestFactory
  Stream<DynamicTest> examplesOnOneMachineWork() throws IOException {
    List<Page> pages = Page.all().stream().filter(page -> !page.onOneMachine().isEmpty()).toList();
    assertThat(pages)
        .map(Page::name)
        .contains(
            "README.md",
            "extract.md",
            "pca.md",
            "tutorial-sky.md",
            "tutorial-scenes.md",
            "pipe.md");
    return pages.stream()
        .filter(page -> page.name().matches(System.getProperty("pages", ".*")))
        .map(page -> dynamicTest(page.name(), () -> run(page)));
  }

  private static void run(Page page) throws Exception {
    String script = String.join("", page.onOneMachine());
    shell.prepare(script);
    shell.run(script);
  }
}
