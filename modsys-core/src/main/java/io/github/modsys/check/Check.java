package io.github.modsys.check;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.drivers.Drivers;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.Examination;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tests whether real devices behave as their drivers expect, measures their line, and tells by
 * which names to read them. Unless {@link #allowWrites} is called, it sends nothing that changes a
 * device. There is one exception. If a CE2AR00 in one-character mode is not named and its reply is
 * not heard, the search goes on, and the CE2AR00 takes one of those bytes as a reset.
 *
 * <pre>{@code
 * for (CheckedDevice device : Check.on(bus).run()) {
 *   System.out.println(device.spec().orElse("no name") + " " + device.advice());
 * }
 * }</pre>
 */
public final class Check {
  /** The person who stands at the devices. */
  @FunctionalInterface
  public interface Owner {
    /** Returns the answer to a question, which is blank for a bare Enter, or nothing to skip it. */
    Optional<String> answer(String question) throws InterruptedException;
  }

  /** Is told the progress of a check, on the checking thread. */
  @FunctionalInterface
  public interface Listener {
    /** Called for each finding as it is made, with the device's {@link CheckedDevice#id}. */
    void onFinding(String device, Finding finding);

    /** Called as the search for devices goes on, with words for what it is trying. */
    default void onSearch(String trying, int done, int total) {}

    /**
     * Called after the search, with a sentence for each kind of device that it did not look for.
     */
    default void onUntried(String sentence) {}
  }

  private record Planned(String id, DeviceSpec spec, Consumer<Examination> work) {}

  private final Bus bus;
  private final List<Planned> named = new ArrayList<>();
  private @Nullable Owner guide;
  private @Nullable Owner approver;
  private boolean thorough;
  private Listener listener = (device, finding) -> {};

  private Check(Bus bus) {
    this.bus = bus;
  }

  /**
   * Begins a check of these devices, named as for {@link Device#on}. With none, it finds out what
   * is there. Sends nothing.
   *
   * @throws IllegalArgumentException if a model, an address or an option is wrong
   */
  public static Check on(Bus bus, String... devices) {
    Check check = new Check(Objects.requireNonNull(bus, "bus"));
    for (String device : devices) {
      check.named.add(check.plan(device));
    }
    return check;
  }

  /** Returns the {@link CheckedDevice#id} of each device that was named. */
  public List<String> devices() {
    return named.stream().map(Planned::id).toList();
  }

  /**
   * Runs the slow steps of the search, for other speeds and other protocols, even if a device has
   * already been found. They take some minutes. There is no search if devices were named.
   */
  public Check thorough() {
    thorough = true;
    return this;
  }

  /** Asks the owner to switch the inputs and to type what the display shows. */
  public Check guided(Owner owner) {
    guide = Objects.requireNonNull(owner, "owner");
    return this;
  }

  /**
   * Offers the experiments that change a device, and may switch its relays. Each is made only if
   * the owner answers {@code yes} or {@code y} to it.
   */
  public Check allowWrites(Owner owner) {
    approver = Objects.requireNonNull(owner, "owner");
    return this;
  }

  /** Sets who is told the progress of the check. */
  public Check listener(Listener listener) {
    this.listener = Objects.requireNonNull(listener, "listener");
    return this;
  }

  /**
   * Checks each device in turn. A device that fails is a finding, not an exception.
   *
   * @return the devices that were named, or else those that were found
   * @throws io.github.modsys.PortException if the port fails
   * @throws io.github.modsys.CallInterruptedException if the thread is interrupted, once what an
   *     experiment changed has been put back
   */
  public List<CheckedDevice> run() {
    List<Planned> devices =
        named.isEmpty()
            ? new Search(bus, listener).run(thorough).stream().map(this::plan).toList()
            : named;
    List<CheckedDevice> checked = new ArrayList<>();
    for (Planned device : devices) {
      checked.add(
          new DeviceCheck(bus, device.id(), device.spec(), guide, approver, listener)
              .run(device.work()));
    }
    return List.copyOf(checked);
  }

  @Override
  public String toString() {
    return "check on " + bus.name();
  }

  /**
   * Asks the driver, which may add its default address. It refuses a name that lacks an option
   * which the check is to find.
   */
  private String idOf(DeviceSpec spec) {
    try {
      return Device.on(bus, spec.toString()).id();
    } catch (IllegalArgumentException incomplete) {
      return spec.toString().split(",", 2)[0];
    }
  }

  private Planned plan(String device) {
    DeviceSpec spec = DeviceSpec.parse(device);
    return new Planned(idOf(spec), spec, Drivers.of(spec.model()).check(bus, spec));
  }

  private Planned plan(Search.Candidate candidate) {
    if (candidate instanceof Search.Unknown unknown) {
      String id = "unknown@" + unknown.address();
      return new Planned(
          id,
          DeviceSpec.parse(id),
          check -> {
            check.held("something answers at this address", "bytes came");
            check.differs("it is one device, of a known model", unknown.seen());
            check.withholdName(
                "Read its label. If it is a model that has a driver, check it by name, as in p211@"
                    + unknown.address()
                    + ". Another ModSystems model can be declared in a file, and named modsystems@"
                    + unknown.address()
                    + ",map=FILE.");
          });
    }
    return plan(((Search.Named) candidate).spec());
  }
}
