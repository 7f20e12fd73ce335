package io.github.modsys.emulators.junit;

import io.github.modsys.Bus;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.VirtualLine;
import java.lang.reflect.Constructor;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.opentest4j.TestAbortedException;

/**
 * Gives each test a new {@link Bench} in virtual time, an empty {@link VirtualLine} on it and a
 * {@link Bus} over that line, as parameters of the test and of its {@code BeforeEach} and {@code
 * AfterEach} methods. It closes them afterwards. If the test fails, it prints the transcript of
 * each of the bench's lines on standard error.
 *
 * <p>Any exception in a poller's listener fails the test. See {@link
 * Bench#setListenerExceptionsFail}.
 */
public final class BenchExtension implements ParameterResolver, AfterEachCallback {
  private static final Namespace NAMESPACE = Namespace.create(BenchExtension.class);
  private static final Set<Class<?>> TYPES = Set.of(Bench.class, VirtualLine.class, Bus.class);

  /** Creates the extension; {@code @ExtendWith(BenchExtension.class)} does so. */
  public BenchExtension() {}

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return TYPES.contains(parameter.getParameter().getType());
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    if (context.getTestMethod().isEmpty()
        || parameter.getDeclaringExecutable() instanceof Constructor<?>) {
      throw new ParameterResolutionException(
          "each test has a bench of its own: ask for it in the test or in a @BeforeEach method");
    }
    ExtensionContext.Store store = context.getStore(NAMESPACE);
    Setup setup = store.get(Setup.class, Setup.class);
    if (setup == null) {
      setup = new Setup();
      store.put(Setup.class, setup);
    }
    Class<?> type = parameter.getParameter().getType();
    return type == Bench.class ? setup.bench : type == Bus.class ? setup.bus() : setup.line();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Setup setup = context.getStore(NAMESPACE).remove(Setup.class, Setup.class);
    if (setup == null) {
      return;
    }
    try (Bench bench = setup.bench;
        Bus unused = setup.bus) {
      Throwable failure = context.getExecutionException().orElse(null);
      if (failure != null && !(failure instanceof TestAbortedException)) {
        for (VirtualLine line : bench.lines()) {
          System.err.printf(
              "%s failed. Transcript of %s:%n%s%n",
              context.getDisplayName(), line, line.transcript());
        }
      }
    }
  }

  /** The line and the bus are made on demand, so that a test may build its own. */
  private static final class Setup {
    private final Bench bench = new Bench();
    private @Nullable VirtualLine line;
    private @Nullable Bus bus;

    Setup() {
      bench.setListenerExceptionsFail(true);
    }

    VirtualLine line() {
      if (line == null) {
        line = bench.line();
      }
      return line;
    }

    Bus bus() {
      if (bus == null) {
        bus = Bus.over(line());
      }
      return bus;
    }
  }
}
