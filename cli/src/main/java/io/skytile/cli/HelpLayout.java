package io.skytile.cli;

import io.skytile.cli.cluster.YarnSubmitter;
import io.skytile.cli.run.Session;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Groups the list of commands, and keeps the cluster's options out of a command's help. */
final class HelpLayout {
  /** Asks for a command's help with the options of a run on YARN. */
  static final String WITH_CLUSTER = "--help-cluster";

  private HelpLayout() {}

  /** The heading under which each of these commands, and those after it in Commands, is listed. */
  private static Map<String, String> headings() {
    return Map.of(
        "demo", "Start here",
        "calibrate", "Sky surveys",
        "filter", "Maps and other rasters",
        "pipe", "Several steps, and files as they arrive",
        "convert", "Files and tile sets",
        "pca", "Learning and restoring",
        "plan", "Clusters");
  }

  /** The options of a run on YARN show under {@code yarn jar}, or on request. */
  static void apply(CommandLine parser, Session session) {
    parser.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING, help -> "");
    parser.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, HelpLayout::commands);
    if (!session.arguments().contains(WITH_CLUSTER)
        && !(session.runner() instanceof YarnSubmitter)) {
      hideClusterOptions(parser);
    }
  }

  /** They are the only options in a group. */
  private static void hideClusterOptions(CommandLine command) {
    if (command.getCommandSpec().findOption("--queue") != null) {
      command
          .getHelpSectionMap()
          .put(
              UsageMessageSpec.SECTION_KEY_OPTION_LIST,
              help ->
                  help.optionListExcludingGroups(
                          help.commandSpec().options().stream()
                              .filter(option -> option.group() == null)
                              .toList())
                      + "%nFor the options of a run on YARN, use %s.%n".formatted(WITH_CLUSTER));
    }
    command.getSubcommands().values().forEach(HelpLayout::hideClusterOptions);
  }

  private static String commands(Help help) {
    Map<String, String> headings = headings();
    StringBuilder text = new StringBuilder();
    help.subcommands()
        .forEach(
            (name, command) -> {
              if (headings.containsKey(name)) {
                text.append("%n%s:%n".formatted(headings.get(name)));
              }
              String summary = command.commandSpec().usageMessage().description()[0];
              text.append("  %-12s%s%n".formatted(name, summary));
            });
    return text.toString();
  }
}
