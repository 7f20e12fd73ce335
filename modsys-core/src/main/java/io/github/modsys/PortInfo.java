package io.github.modsys;

/** A serial port of this computer, as {@link Bus#ports} lists it. */
public final class PortInfo {
  private final String name;
  private final String description;

  PortInfo(String name, String description) {
    this.name = name;
    this.description = description;
  }

  /** Returns the name to give to {@link Bus#open}. */
  public String name() {
    return name;
  }

  /** Returns what the system calls the port, which often names the adapter. */
  public String description() {
    return description;
  }

  @Override
  public String toString() {
    return name + " (" + description + ")";
  }
}
