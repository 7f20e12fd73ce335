package io.github.modsys.benchmarks.simulation;

import static java.time.Duration.ofSeconds;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.card24ed.Framing;
import io.github.modsys.emulators.Fault;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** One protocol on one kind of link: its devices, and the faults that it must withstand. */
public enum Scenario {
  MODSYSTEMS("P211 and C113"),
  MODSYSTEMS_WITHOUT_IDENTITY("P211 and C113, `checkModel(false)`"),
  RFC_2217("P211 and C113 through RFC 2217"),
  GATEWAY("P211 and C113 through a Modbus TCP gateway"),
  GATEWAY_WITHOUT_IDENTITY("the same, `checkModel(false)`"),
  CARDS("three 24EDs"),
  ONE_CARD("one 24ED, any delay"),
  CE2AR00_CONTINUOUS("CE2AR00, continuous"),
  CE2AR00_THREE_CHARACTERS("CE2AR00, three-character commands"),
  CE2AR00_ONE_CHARACTER("CE2AR00, one-character commands"),
  BRIDGED("two devices through the j2mod bridge"),
  MAPPED("two register maps with a fence"),
  MAPPED_THROUGH_GATEWAY("the same through a Modbus TCP gateway");

  private final String label;

  Scenario(String label) {
    this.label = label;
  }

  /** Returns what tables call it. */
  public String label() {
    return label;
  }

  /** Puts the devices on the plant's line. */
  List<SimulatedDevice> devices(Plant plant) {
    return switch (this) {
      case MODSYSTEMS, RFC_2217 -> modSystems(plant, true, LineFormat.Parity.EVEN);
      case MODSYSTEMS_WITHOUT_IDENTITY -> modSystems(plant, false, LineFormat.Parity.EVEN);
      case GATEWAY -> modSystems(plant, true, LineFormat.Parity.ODD);
      case GATEWAY_WITHOUT_IDENTITY -> modSystems(plant, false, LineFormat.Parity.ODD);
      case MAPPED, MAPPED_THROUGH_GATEWAY ->
          List.of(new SimulatedMappedUnit(plant, 3), new SimulatedMappedUnit(plant, 6));
      case CARDS -> cards(plant, List.of(0, 3, 4));
      case ONE_CARD -> cards(plant, List.of(3));
      case CE2AR00_CONTINUOUS -> metreCounter(plant, 0);
      case CE2AR00_THREE_CHARACTERS -> metreCounter(plant, 1);
      case CE2AR00_ONE_CHARACTER -> metreCounter(plant, 2);
      case BRIDGED ->
          List.of(new SimulatedBridgedUnit(plant, 3), new SimulatedBridgedUnit(plant, 6));
    };
  }

  /** Returns a new process's link to the line. */
  Link link(Plant plant) {
    return switch (this) {
      case RFC_2217 -> plant.line.throughRfc2217();
      case GATEWAY, GATEWAY_WITHOUT_IDENTITY, MAPPED_THROUGH_GATEWAY ->
          plant.line.throughGateway(plant.gateway());
      default -> plant.line;
    };
  }

  /**
   * Returns the adapter's echo, which lasts for a whole seed. A gateway does not hear itself, and
   * only a CRC can tell a reply from what is left of an echo.
   */
  Optional<Fault> echo(long seed) {
    Optional<Fault> whole = seed % 2 == 0 ? Optional.of(Fault.echo()) : Optional.empty();
    return switch (this) {
      case GATEWAY, GATEWAY_WITHOUT_IDENTITY, MAPPED_THROUGH_GATEWAY -> Optional.empty();
      case MODSYSTEMS, MODSYSTEMS_WITHOUT_IDENTITY, RFC_2217, BRIDGED, MAPPED ->
          seed % 6 == 2 ? Optional.of(Fault.cutEcho()) : whole;
      default -> whole;
    };
  }

  /** Injects the faults of a new spell. */
  Weather weather(Plant plant) {
    return switch (this) {
      case MODSYSTEMS, MODSYSTEMS_WITHOUT_IDENTITY, RFC_2217, MAPPED -> Weather.fenced(plant, true);
      case GATEWAY, GATEWAY_WITHOUT_IDENTITY, MAPPED_THROUGH_GATEWAY ->
          Weather.behindGateway(plant);
      case CARDS, ONE_CARD -> Weather.cards(plant, this == ONE_CARD);
      case CE2AR00_CONTINUOUS, CE2AR00_THREE_CHARACTERS, CE2AR00_ONE_CHARACTER ->
          Weather.metreCounter(plant, this == CE2AR00_CONTINUOUS);
      case BRIDGED -> Weather.bridged(plant);
    };
  }

  /** Returns a time after which every late reply has come, and every device has started. */
  Duration calm() {
    return ofSeconds(this == CE2AR00_CONTINUOUS ? 2 : 3_600);
  }

  /** Returns how long after a killed process the next may start, if the promise is to hold. */
  Duration restartTime() {
    return Duration.ofMillis(this == BRIDGED ? 1_300 : 0);
  }

  /** The addresses look like function codes and like a stray FF. */
  private static List<SimulatedDevice> modSystems(
      Plant plant, boolean checkModel, LineFormat.Parity ofTheC113) {
    return List.of(
        new SimulatedP211(plant, 3, checkModel),
        new SimulatedP211(plant, 240, checkModel),
        new SimulatedP211(plant, 255, checkModel),
        new SimulatedC113(plant, 17, checkModel, ofTheC113),
        new SimulatedDeclaredModel(plant, 16, checkModel, ofTheC113));
  }

  private static List<SimulatedDevice> cards(Plant plant, List<Integer> addresses) {
    Framing framing =
        plant.oneIn(2) ? Framing.named("high-xor-data") : plant.anyOf(Framing.builtIn());
    return addresses.stream()
        .<SimulatedDevice>map(address -> new Simulated24ed(plant, address, framing))
        .toList();
  }

  /** Either resolution, any format, and 4800 or 9600 baud. */
  private static List<SimulatedDevice> metreCounter(Plant plant, int mode) {
    SplittableRandom random = plant.random;
    String setting4 =
        "0" + (mode + 4 * random.nextInt(2)) + random.nextInt(3) + random.nextInt(2, 4);
    return List.of(new SimulatedCe2ar00(plant, setting4));
  }
}
