package io.skytile.cli.run;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One run of the command line: its words, where it prints, and where its job will run.
 *
 * @param terminal whether {@code err} is a terminal, on which a line can be redrawn
 */
public record Session(
    List<String> arguments, Runner runner, PrintStream out, PrintStream err, boolean terminal) {
  private static final Pattern PLAIN_WORD = Pattern.compile("[\\w@%+=:,./-]+");

  /** A setting such as fs.s3a.secret.key or fs.azure.account.key.NAME, with its value. */
  private static final Pattern SECRET =
      Pattern.compile(
          "(?is)^((?:-D=?)?(?:fs|spark|hadoop|ssl)\\.[^=]*(?:secret|password|token|key)[^=]*)=.*");

  /** The launcher sets the property, since Java cannot ask about standard error alone. */
  public static Session ofProcess(List<String> arguments, Runner runner) {
    return new Session(
        arguments, runner, System.out, System.err, Boolean.getBoolean("skytile.terminal"));
  }

  /** The same, but it prints nothing. */
  public Session silenced() {
    PrintStream nowhere =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    return new Session(arguments, runner, nowhere, nowhere, false);
  }

  /** The command as a shell would take it. */
  public String commandLine() {
    return line(arguments.stream());
  }

  /** The same to record in outputs: without --resume, which must not change their bytes. */
  public String history() {
    return line(arguments.stream().filter(word -> !word.equals("--resume")));
  }

  private static String line(Stream<String> words) {
    return words
        .map(Session::withoutSecret)
        .map(Session::quoted)
        .collect(Collectors.joining(" ", "skytile ", ""));
  }

  /** The line goes into headers, reports and the status page, which others read. */
  private static String withoutSecret(String word) {
    return SECRET.matcher(word).replaceFirst("$1=hidden");
  }

  private static String quoted(String word) {
    return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
