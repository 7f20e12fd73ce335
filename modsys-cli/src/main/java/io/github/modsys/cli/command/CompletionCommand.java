package io.github.modsys.cli.command;

import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    description = "Prints a completion script for bash and zsh.",
    customSynopsis = "modsys completion",
    footer = {"Example:", "  modsys completion > ~/.modsys-completion", "  . ~/.modsys-completion"})
final class CompletionCommand implements Subcommand {
  @Override
  public int run(Host host) {
    host.out().print(AutoComplete.bash("modsys", Commands.parserOf(Commands.names())));
    return Exit.DONE;
  }
}
