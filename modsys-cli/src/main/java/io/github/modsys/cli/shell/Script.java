package io.github.modsys.cli.shell;

import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.EvalException;
import jdk.jshell.JShell;
import jdk.jshell.JShellException;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis.Completeness;
import jdk.jshell.SourceCodeAnalysis.CompletionInfo;
import jdk.jshell.UnresolvedReferenceException;
import jdk.jshell.VarSnippet;

/** A file of Java snippets that stops at its first failure, as plain JShell does not. */
public final class Script implements AutoCloseable {
  /** A line such as "- 20;". JShell would take it for a new snippet, and not for a continuation. */
  private static final Pattern CONTINUES_EXPRESSION =
      Pattern.compile("(?!\\+\\+|--|/[a-z*])[-+*/%.?:&|^<>=].*|(!=|instanceof\\b).*");

  private static final Pattern CONTINUES_STATEMENT = Pattern.compile("(else|catch|finally)\\b.*");
  private static final Pattern EXIT = Pattern.compile("/exit( +[0-9]{1,3})?");

  /** A snippet, its first line, and whether it was left without a semicolon to show its value. */
  private record Step(String source, int line, boolean shown) {}

  private final String name;
  private final JShell shell = JShell.builder().executionEngine("local").build();
  private final List<Step> steps = new ArrayList<>();
  private int lastStatus = Exit.DONE;

  /**
   * Cuts the text into snippets, and runs none.
   *
   * @throws IllegalArgumentException if it holds a command of JShell's other than /exit
   */
  public Script(String name, String text) {
    this.name = name.equals("-") ? "standard input" : name;
    shell.addToClasspath(System.getProperty("java.class.path"));
    try {
      split(text.lines().toList());
    } catch (IllegalArgumentException e) {
      shell.close();
      throw e;
    }
  }

  /** Runs the snippets of the set-up and then its own, and returns the exit status. */
  public int run(Host host, List<String> setUp) {
    List<Step> all = new ArrayList<>();
    setUp.forEach(snippet -> all.add(new Step(snippet, 0, false)));
    all.addAll(steps);
    for (Step step : all) {
      for (SnippetEvent event : shell.eval(step.source())) {
        Optional<String> failure = failure(step, event);
        if (failure.isPresent()) {
          host.err().println(failure.get());
          return Exit.FAILED;
        }
        if (step.shown() && isExpression(event.snippet()) && event.value() != null) {
          host.out().println(event.value());
        }
      }
    }
    return lastStatus;
  }

  @Override
  public void close() {
    shell.close();
  }

  private void split(List<String> lines) {
    String pending = "";
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      if (pending.isEmpty() && EXIT.matcher(line).matches()) {
        lastStatus = line.length() > 5 ? Integer.parseInt(line.substring(5).strip()) : Exit.DONE;
        return;
      }
      if (pending.isEmpty() && line.matches("/[a-z!?].*")) {
        throw new IllegalArgumentException(
            at(i + 1) + "a script takes Java and /exit [STATUS], but not " + line);
      }
      if (i > 0 || !line.startsWith("#!")) {
        pending = takeSnippets(pending + lines.get(i) + "\n", i + 1, nextCode(lines, i + 1));
      }
    }
    if (!pending.isEmpty()) {
      throw new IllegalArgumentException(
          at(firstLine(pending, lines.size()))
              + "the script ends in the middle of what begins here");
    }
  }

  /** Moves each snippet that is complete to the steps, and returns the rest. */
  private String takeSnippets(String text, int lastLine, String next) {
    String rest = text;
    while (!rest.isBlank()) {
      CompletionInfo found = shell.sourceCodeAnalysis().analyzeCompletion(rest);
      boolean lacksSemicolon = false;
      switch (found.completeness()) {
        case EMPTY -> {
          return "";
        }
        case DEFINITELY_INCOMPLETE, CONSIDERED_INCOMPLETE -> {
          return rest;
        }
        case COMPLETE_WITH_SEMI -> lacksSemicolon = true;
        case COMPLETE, UNKNOWN -> lacksSemicolon = !endsStatement(found.source());
      }
      boolean last = isEmpty(found.remaining());
      if (last
          && (lacksSemicolon ? CONTINUES_EXPRESSION : CONTINUES_STATEMENT)
              .matcher(next)
              .matches()) {
        return rest;
      }
      steps.add(new Step(found.source(), firstLine(rest, lastLine), lacksSemicolon));
      rest = last ? "" : found.remaining();
    }
    return "";
  }

  private boolean isEmpty(String text) {
    return shell.sourceCodeAnalysis().analyzeCompletion(text).completeness() == Completeness.EMPTY;
  }

  /** Tells whether a snippet is a whole statement, so that one more semicolon starts a new one. */
  private boolean endsStatement(String source) {
    return shell.sourceCodeAnalysis().analyzeCompletion(source + "\n;").remaining().contains(";");
  }

  private Optional<String> failure(Step step, SnippetEvent event) {
    if (event.causeSnippet() != null) {
      return Optional.empty(); // This event is about an earlier declaration.
    }
    Snippet snippet = event.snippet();
    if (event.exception() != null) {
      return Optional.of(at(step.line()) + describe(event.exception()));
    }
    if (event.status() == Snippet.Status.REJECTED) {
      Optional<Diag> error = shell.diagnostics(snippet).filter(Diag::isError).findFirst();
      int position = error.map(diag -> (int) Math.max(0, diag.getPosition())).orElse(0);
      String before = snippet.source().substring(0, Math.min(position, snippet.source().length()));
      String message = error.map(diag -> diag.getMessage(Locale.ROOT)).orElse("this is not Java");
      return Optional.of(
          at(step.line() + newlines(before))
              + message
                  .replaceAll("\\s*\\n\\s*location: class\\s*$", "")
                  .replaceAll("\\s*\\n\\s*", "; ")
                  .replaceAll(" +", " "));
    }
    if (snippet instanceof VarSnippet variable && !event.status().isDefined()) {
      return Optional.of(at(step.line()) + undeclared(variable));
    }
    return Optional.empty();
  }

  private String describe(JShellException exception) {
    if (exception instanceof UnresolvedReferenceException unresolved) {
      return undeclared(unresolved.getSnippet());
    }
    String type = exception instanceof EvalException thrown ? thrown.getExceptionClassName() : "";
    String simple = type.substring(Math.max(type.lastIndexOf('.'), type.lastIndexOf('$')) + 1);
    String message = exception.getMessage();
    return message == null || message.isEmpty() ? simple : simple + ": " + message;
  }

  private String undeclared(DeclarationSnippet declaration) {
    List<String> missing = shell.unresolvedDependencies(declaration).toList();
    return declaration.name() + " needs " + String.join(", ", missing) + ", which nothing declares";
  }

  private String at(int line) {
    return name + ":" + line + ": ";
  }

  private static boolean isExpression(Snippet snippet) {
    return snippet.subKind() == Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND
        || snippet.subKind() == Snippet.SubKind.VAR_VALUE_SUBKIND;
  }

  private static String nextCode(List<String> lines, int from) {
    return lines.subList(from, lines.size()).stream()
        .map(String::strip)
        .filter(line -> !line.isEmpty() && !line.startsWith("//"))
        .findFirst()
        .orElse("");
  }

  /** Returns the number of a text's first line, where the text ends with the given line's end. */
  private static int firstLine(String text, int lastLine) {
    return lastLine - newlines(text) + 1;
  }

  private static int newlines(String text) {
    return (int) text.chars().filter(character -> character == '\n').count();
  }
}
