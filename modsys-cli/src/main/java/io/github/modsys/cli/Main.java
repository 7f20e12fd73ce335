package io.github.modsys.cli;

import io.github.modsys.ModSysException;
import io.github.modsys.cli.command.Commands;
import io.github.modsys.cli.command.Subcommand;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.cli.system.SystemHost;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.ServiceConfigurationError;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Starts the modsys command, and turns whatever goes wrong into one message and a status. */
public final class Main {
  private static final String LOG_FORMAT = "java.util.logging.SimpleFormatter.format";

  private Main() {}

  /** Runs a command and ends the process with its status. */
  public static void main(String[] arguments) {
    System.getProperties().putIfAbsent(LOG_FORMAT, "%1$tFT%1$tT%1$tz %4$s %5$s%6$s%n");
    // From JDK 24 on, the MQTT client's use of sun.misc.Unsafe would draw a warning.
    System.getProperties().putIfAbsent("io.netty.noUnsafe", "true");
    NativeCodeFolder.use();
    SystemHost.writeFilesInUtf8();
    System.exit(run(new SystemHost(), arguments));
  }

  static int run(Host host, String... arguments) {
    int status = runAndExplainFailure(host, arguments);
    if (host.out().checkError() && !host.outIsPipe()) {
      host.err().println("The output could not be written. Check that the disk is not full.");
      return Exit.FAILED;
    }
    return status;
  }

  private static int runAndExplainFailure(Host host, String... arguments) {
    try {
      host.variable("MODSYS_CLASSPATH").ifPresent(path -> checkClassPath(host, path));
      return dispatch(host, Commands.forArguments(arguments).parseArgs(arguments));
    } catch (ParameterException e) {
      return fail(host, explain(e), Exit.USAGE);
    } catch (IllegalArgumentException e) {
      return fail(host, e.getMessage() + localeAdvice(e), Exit.USAGE);
    } catch (ModSysException | IOException e) {
      return fail(host, String.valueOf(e.getMessage()), Exit.FAILED);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Exit.INTERRUPTED;
    } catch (ServiceConfigurationError | LinkageError e) {
      String cause = e.getCause() == null ? "" : " (" + e.getCause() + ")";
      return fail(host, "A class on the class path cannot be loaded: " + e + cause, Exit.FAILED);
    } catch (RuntimeException e) {
      String where = e.getStackTrace().length == 0 ? "" : ", in " + e.getStackTrace()[0];
      return fail(host, "This is a fault of modsys itself: " + e + where, Exit.FAILED);
    }
  }

  /** The launchers add these entries to the class path, where Java ignores a mistyped one. */
  private static void checkClassPath(Host host, String path) {
    for (String entry : path.split(File.pathSeparator, -1)) {
      if (!Files.exists(host.file(entry.replaceFirst("\\*$", "")))) {
        throw new IllegalArgumentException(
            "MODSYS_CLASSPATH names " + entry + ", which does not exist");
      }
    }
  }

  private static int dispatch(Host host, ParseResult parsed)
      throws IOException, InterruptedException {
    List<CommandLine> named = parsed.asCommandLineList();
    CommandLine command = named.get(named.size() - 1);
    if (named.stream().anyMatch(CommandLine::isUsageHelpRequested)) {
      host.out().print(Commands.help(command));
      return Exit.DONE;
    }
    if (named.stream().anyMatch(CommandLine::isVersionHelpRequested)) {
      host.out().println(SystemHost.version());
      return Exit.DONE;
    }
    if (command.getCommand() instanceof Subcommand subcommand) {
      return subcommand.run(host);
    }
    host.err().print(Commands.help(command));
    return Exit.USAGE;
  }

  private static String explain(ParameterException e) {
    CommandLine command = e.getCommandLine();
    String problem = String.valueOf(e.getMessage());
    if (e instanceof UnmatchedArgumentException unmatched
        && command.getParent() == null
        && !unmatched.isUnknownOption()) {
      problem =
          "There is no command \"%s\"; the commands are: %s"
              .formatted(unmatched.getUnmatched().get(0), String.join(", ", Commands.names()));
    }
    return problem + ". See `" + command.getCommandSpec().qualifiedName() + " --help`.";
  }

  /** Java takes the encoding of file names from the locale, and its error does not say so. */
  private static String localeAdvice(@Nullable Throwable failure) {
    if (failure instanceof InvalidPathException path) {
      String encoding = System.getProperty("sun.jnu.encoding", "UTF-8");
      return SystemHost.WINDOWS || Charset.forName(encoding).newEncoder().canEncode(path.getInput())
          ? ""
          : ". The locale's encoding, " + encoding + ", cannot hold this name: set LC_ALL=C.UTF-8.";
    }
    return failure == null ? "" : localeAdvice(failure.getCause());
  }

  private static int fail(Host host, String message, int status) {
    host.err().println(message);
    return status;
  }
}
