package io.github.modsys.server;

import io.github.modsys.Device;
import io.github.modsys.Receipt;
import java.util.Map;

/** A change that somebody asks of a device. */
sealed interface Command {
  /** Throws an IllegalArgumentException if the device cannot take it. Sends nothing. */
  void check(Device device);

  Receipt carryOut(Device device);

  record Write(Map<String, Object> values) implements Command {
    @Override
    public void check(Device device) {
      device.check(values);
    }

    @Override
    public Receipt carryOut(Device device) {
      return device.write(values);
    }

    @Override
    public String toString() {
      return "set " + values;
    }
  }

  record Action(String name) implements Command {
    @Override
    public void check(Device device) {
      if (device.actions().stream().noneMatch(name::equalsIgnoreCase)) {
        throw new IllegalArgumentException(
            "%s has no action \"%s\"; its actions are: %s"
                .formatted(device.id(), name, device.actions()));
      }
    }

    @Override
    public Receipt carryOut(Device device) {
      return device.perform(name);
    }

    @Override
    public String toString() {
      return "action " + name;
    }
  }
}
