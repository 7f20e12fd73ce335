package io.github.modsys.server.text;

/** The log that all parts of the server write to. */
public final class ServerLog {
  /** The logger is named after the public class, which an application knows. */
  public static final System.Logger LOG = System.getLogger("io.github.modsys.server.PlantServer");

  private ServerLog() {}
}
