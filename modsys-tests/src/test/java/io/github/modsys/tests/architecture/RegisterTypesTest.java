package io.github.modsys.tests.architecture;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each mistake stands beside its nearest right statement, so only the mistake can be at fault. */
class RegisterTypesTest {
  @TempDir private Path output;

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          p211.write(P211Registers.PRESET_1, 5) | p211.write(P211Registers.COUNT, 5)
          c113.write(C113Registers.PRESET, 5)   | c113.write(C113Registers.VALUE, 5)
          p211.read(P211Registers.KEY_R)        | p211.write(P211Registers.KEY_R, true)
          p211.read(P211Registers.COUNT)        | p211.read(C113Registers.VALUE)
          p211.write(P211Registers.PRESET_2, 5) | p211.write(C113Registers.PRESET, 5)
          c113.read(C113Registers.RELAY)        | c113.read(P211Registers.RELAY_1)
          p211.read(List.of(P211Registers.COUNT, P211Registers.RELAY_1)) \
            | p211.read(List.of(P211Registers.COUNT, C113Registers.RELAY))
          p211.write(P211Registers.PRESET_1, 1) | p211.write(P211Registers.PRESET_1, true)
          p211.withDecimals(2).setPreset1(BigDecimal.TEN) | p211.withDecimals(2).setPreset1(10)
          """)
  void aMistakeInTypesDoesNotCompile(String right, String wrong) {
    assertThat(errorsIn(right)).isEmpty();
    assertThat(errorsIn(wrong))
        .singleElement()
        .asString()
        .matches("compiler\\.err\\.(cant\\.apply\\.symbols?|prob\\.found\\.req)");
  }

  private List<String> errorsIn(String statement) {
    JavaFileObject source =
        new SimpleJavaFileObject(URI.create("string:///Use.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return """
            import io.github.modsys.c113.*;
            import io.github.modsys.p211.*;
            import java.math.BigDecimal;
            import java.util.List;
            class Use { void use(P211 p211, C113 c113) { %s; } }
            """
                .formatted(statement);
          }
        };
    String classPath =
        Stream.of("modsys-core", "modsys-p211", "modsys-c113")
            .map(module -> Modules.classes(module).toString())
            .collect(joining(File.pathSeparator));
    List<String> options = List.of("-proc:none", "-cp", classPath, "-d", output.toString());
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    ToolProvider.getSystemJavaCompiler()
        .getTask(null, null, found, options, null, List.of(source))
        .call();
    return found.getDiagnostics().stream()
        .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
        .map(Diagnostic::getCode)
        .toList();
  }
}
