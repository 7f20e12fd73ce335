package io.github.modsys.cli.command;

import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** The table of commands, and the parser that is made from it. */
@Command(
    name = "modsys",
    description = "Reads, sets and emulates counters on a serial line.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "Examples:",
      "  modsys demo",
      "  modsys check --port /dev/ttyUSB0",
      "  modsys read --port /dev/ttyUSB0 p211@240 c113@7",
      "  modsys set --port COM3 p211@240 preset1=5000",
      "",
      "`modsys COMMAND --help` gives the options of a command.",
      "Exit status: 0 done, 1 the device or the line failed, 2 wrong usage."
    })
public final class Commands {
  /** In the order of the help. A command's name is its class's name, without "Command". */
  private static final List<Class<? extends Subcommand>> ALL =
      List.of(
          DemoCommand.class,
          PortsCommand.class,
          ScanCommand.class,
          CheckCommand.class,
          ListenCommand.class,
          ReadCommand.class,
          SetCommand.class,
          ActionCommand.Reset.class,
          ActionCommand.Restart.class,
          ActionCommand.Do.class,
          WatchCommand.class,
          BackupCommand.class,
          ApplyCommand.class,
          PeekCommand.class,
          PokeCommand.class,
          FindCommand.class,
          EmulateCommand.class,
          ShellCommand.class,
          ServeCommand.class,
          ReportCommand.class,
          CompletionCommand.class);

  private Commands() {}

  public static List<String> names() {
    return ALL.stream().map(Commands::nameOf).toList();
  }

  /** Returns a parser for the named command alone, since building them all slows every start. */
  public static CommandLine forArguments(String... arguments) {
    String first = arguments.length == 0 ? "" : arguments[0].toLowerCase(Locale.ROOT);
    return parserOf(names().contains(first) ? List.of(first) : names());
  }

  static CommandLine parserOf(List<String> names) {
    CommandLine root = withCommonOptions(new Commands());
    for (Class<?> type : ALL) {
      if (names.contains(nameOf(type))) {
        root.addSubcommand(nameOf(type), withCommonOptions(type));
      }
    }
    return root.setExpandAtFiles(false)
        .setSubcommandsCaseInsensitive(true)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpLongOptionsMaxWidth(24);
  }

  public static String help(CommandLine command) {
    StringBuilder text = new StringBuilder(command.getUsageMessage(Help.Ansi.OFF));
    if (command.getCommand() instanceof Subcommand subcommand) {
      List<String> more = subcommand.moreHelp();
      if (!more.isEmpty()) {
        text.append(System.lineSeparator());
        more.forEach(line -> text.append(line).append(System.lineSeparator()));
      }
    }
    return text.toString();
  }

  private static String nameOf(Class<?> type) {
    return type.getSimpleName().replace("Command", "").toLowerCase(Locale.ROOT);
  }

  private static CommandLine withCommonOptions(Object command) {
    CommandLine parser = new CommandLine(command);
    parser
        .getCommandSpec()
        .addOption(
            OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .order(30)
                .description("Shows this help.")
                .build())
        .addOption(
            OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .order(31)
                .hidden(!(command instanceof Commands))
                .description("Shows the version.")
                .build());
    UsageMessageSpec usage = parser.getCommandSpec().usageMessage();
    usage.sortOptions(false).sortSynopsis(false);
    usage.descriptionHeading("%n").parameterListHeading("%n").commandListHeading("%nCommands:%n");
    usage.footerHeading("%n").optionListHeading("%n");
    return parser;
  }
}
