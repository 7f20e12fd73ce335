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
      "`modsys COMMAND --help` tells more.",
      "Exit status: 0 done, 1 the device or the line failed, 2 wrong usage."
    })
public final class Commands {
  private static final List<String> NAMES =
      List.of(
          "demo",
          "ports",
          "scan",
          "check",
          "listen",
          "read",
          "set",
          "reset",
          "restart",
          "do",
          "watch",
          "backup",
          "apply",
          "peek",
          "poke",
          "find",
          "emulate",
          "shell",
          "serve",
          "report",
          "completion");

  private Commands() {}

  public static List<String> names() {
    return NAMES;
  }

  /** Returns a parser of the one command that is named, since reading them all takes time. */
  public static CommandLine forArguments(String... arguments) {
    String first = arguments.length == 0 ? "" : arguments[0].toLowerCase(Locale.ROOT);
    return parserOf(NAMES.contains(first) ? List.of(first) : NAMES);
  }

  static CommandLine parserOf(List<String> names) {
    CommandLine root = withCommonOptions(new Commands());
    for (String name : names) {
      root.addSubcommand(name, withCommonOptions(create(name)));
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

  private static Subcommand create(String name) {
    return switch (name) {
      case "demo" -> new DemoCommand();
      case "ports" -> new PortsCommand();
      case "scan" -> new ScanCommand();
      case "check" -> new CheckCommand();
      case "listen" -> new ListenCommand();
      case "read" -> new ReadCommand();
      case "set" -> new SetCommand();
      case "reset" -> new ActionCommand.Reset();
      case "restart" -> new ActionCommand.Restart();
      case "do" -> new ActionCommand.Do();
      case "watch" -> new WatchCommand();
      case "backup" -> new BackupCommand();
      case "apply" -> new ApplyCommand();
      case "peek" -> new PeekCommand();
      case "poke" -> new PokeCommand();
      case "find" -> new FindCommand();
      case "emulate" -> new EmulateCommand();
      case "shell" -> new ShellCommand();
      case "serve" -> new ServeCommand();
      case "report" -> new ReportCommand();
      case "completion" -> new CompletionCommand();
      default -> throw new IllegalStateException("no class is named for " + name);
    };
  }

  private static CommandLine withCommonOptions(Object command) {
    CommandLine parser = new CommandLine(command);
    parser
        .getCommandSpec()
        .addOption(
            OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .order(30)
                .description("Shows this.")
                .build())
        .addOption(
            OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .order(31)
                .hidden(command instanceof Subcommand)
                .description("Shows the version.")
                .build());
    UsageMessageSpec usage = parser.getCommandSpec().usageMessage();
    usage.sortOptions(false).sortSynopsis(false);
    usage.descriptionHeading("%n").parameterListHeading("%n").commandListHeading("%nCommands:%n");
    usage.footerHeading("%n").optionListHeading("%n");
    return parser;
  }
}
