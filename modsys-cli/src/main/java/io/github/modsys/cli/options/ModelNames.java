package io.github.modsys.cli.options;

import io.github.modsys.Device;
import java.util.Iterator;

/** The models' names, for completion in bash and zsh. */
public final class ModelNames implements Iterable<String> {
  @Override
  public Iterator<String> iterator() {
    return Device.models().keySet().iterator();
  }
}
