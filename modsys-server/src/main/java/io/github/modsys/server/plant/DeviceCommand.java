package io.github.modsys.server.plant;

import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Receipt;
import java.util.Map;

/** A change to a device that a client asks for. */
public sealed interface DeviceCommand {
  /** Throws an IllegalArgumentException if the device cannot take it. Sends nothing. */
  void check(Device device);

  /** Tells whether it does more than set presets. Writing a count has the effect of a reset. */
  boolean mayChangeCount(Device device);

  Receipt carryOut(Device device);

  /** Sets points. */
  record Write(Map<String, Object> values) implements DeviceCommand {
    @Override
    public void check(Device device) {
      device.check(values);
    }

    @Override
    public boolean mayChangeCount(Device device) {
      return values.keySet().stream()
          .map(device::point)
          .anyMatch(point -> point.role() != Point.Role.PRESET && point.isWritable());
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

  /** Performs an action. */
  record Action(String name) implements DeviceCommand {
    @Override
    public void check(Device device) {
      if (device.actions().stream().noneMatch(name::equalsIgnoreCase)) {
        throw new IllegalArgumentException(
            "%s has no action \"%s\"; its actions are: %s"
                .formatted(
                    device.id(),
                    name,
                    device.actions().isEmpty() ? "none" : String.join(", ", device.actions())));
      }
    }

    @Override
    public boolean mayChangeCount(Device device) {
      return true;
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
