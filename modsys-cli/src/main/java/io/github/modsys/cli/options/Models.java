package io.github.modsys.cli.options;

import io.github.modsys.Device;
import java.util.Iterator;

/** The models that a shell offers to complete. */
public final class Models implements Iterable<String> {
  @Override
  public Iterator<String> iterator() {
    return Device.models().keySet().iterator();
  }
}
