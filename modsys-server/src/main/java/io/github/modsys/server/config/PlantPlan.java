package io.github.modsys.server.config;

import io.github.modsys.server.history.HistorySettings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** All of a plant's settings, checked. */
public record PlantPlan(
    List<PlannedDevice> devices,
    WebSettings web,
    Optional<MqttSettings> mqtt,
    Optional<ModbusSettings> modbus,
    Optional<HistorySettings> history) {

  /** Makes the settings of a plant that is served only over HTTP. */
  public PlantPlan(List<PlannedDevice> devices, WebSettings web) {
    this(devices, web, Optional.empty(), Optional.empty(), Optional.empty());
  }

  /** Returns a line for each device, and no secret. */
  @Override
  public String toString() {
    return devices.stream().map(PlannedDevice::toString).collect(Collectors.joining("\n"));
  }
}
