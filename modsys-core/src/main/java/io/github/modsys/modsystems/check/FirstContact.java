package io.github.modsys.modsystems.check;

import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.LineFormat.Parity;
import io.github.modsys.Link;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.WrongDeviceException;
import io.github.modsys.drivers.Drivers;
import io.github.modsys.modsystems.IdentityFields;
import io.github.modsys.modsystems.codec.Reply;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.Examination;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds out in which format, and with which identity, a ModSystems device answers. */
public final class FirstContact {
  private final Bus bus;
  private final DeviceSpec spec;
  private final Model model;
  private final int address;
  private final LineFormat given;

  /** Takes the device that the model's provider has created from the spec. Sends nothing. */
  public FirstContact(Device named, DeviceSpec spec, Model model) {
    this.bus = named.bus();
    this.spec = spec;
    this.model = model;
    this.address = named.address().orElseThrow();
    this.given =
        LineFormat.of(
            spec.intOption("baud", 50, 4_000_000).orElse(model.usual().baud()),
            spec.parityOption("parity").orElse(model.usual().parity()));
  }

  /** Looks for the model's memory at the given speed, as a provider's {@code find} does. */
  public Optional<String> find(Duration timeout) {
    for (Prober prober : probers(List.of(given.baud()), List.of(Parity.ODD, Parity.EVEN))) {
      if (prober.ask(Duration.ZERO, timeout).isPresent() || prober.garbled().isPresent()) {
        return prober.canReadAllMemory(timeout) ? nameOf(prober, timeout) : Optional.empty();
      }
    }
    return Optional.empty();
  }

  /**
   * Runs the checks that all ModSystems models share.
   *
   * @return the device as it was found to work, or nothing if the check cannot go on
   */
  public Optional<ModSystemsDevice.Builder> examine(Examination check) {
    List<Prober> probers = probers(model.speeds(), List.of(Parity.ODD, Parity.EVEN, Parity.NONE));
    Duration timeout = probers.get(0).busTimeout();
    Optional<Prober> answering = firstThatAnswers(probers, timeout);
    if (answering.isEmpty()) {
      reportSilence(check, probers);
      return Optional.empty();
    }
    Prober prober = answering.get();
    if (!new ReplyTiming(check, prober, timeout).fitsBusSettings()) {
      check.withholdName("It needs more time than the port's settings give it.");
      return Optional.empty();
    }
    reportFormat(check, prober.format(), timeout);
    // One late reply must not use up the tries, or the device would seem to lack a function.
    Duration longTimeout = timeout.plusSeconds(1);
    Optional<Boolean> checkModel = checkIdentity(check, prober, longTimeout);
    if (checkModel.isEmpty() || !checkMemory(check, prober, longTimeout)) {
      return Optional.empty();
    }
    ModSystemsDevice.Builder device =
        ModSystemsDevice.builder(bus, address, prober.format())
            .model(spec.model())
            .checkModel(checkModel.get())
            .harmlessToRead(model.registers().get(0));
    model.reference().ifPresent(device::onlyReference);
    return Optional.of(device);
  }

  /** Returns a prober for the given format, and then for each other that the link can set. */
  private List<Prober> probers(List<Integer> speeds, List<Parity> parities) {
    List<LineFormat> formats = new ArrayList<>(List.of(given));
    if (setsFormat()) {
      for (int baud : speeds) {
        Stream.concat(Stream.of(model.usual().parity()), parities.stream())
            .forEach(parity -> formats.add(LineFormat.of(baud, parity)));
      }
    }
    return formats.stream().distinct().map(this::prober).toList();
  }

  private Prober prober(LineFormat format) {
    return new Prober(bus, model, spec.model() + "@" + address, address, format);
  }

  private boolean setsFormat() {
    return bus.carries() == Link.Carries.BYTES_AND_FORMAT;
  }

  private static Optional<Prober> firstThatAnswers(List<Prober> probers, Duration timeout) {
    Prober first = probers.get(0);
    if (first.ask(Duration.ZERO, ReplyTiming.EXTRA_WAIT.plus(timeout)).isPresent()) {
      return Optional.of(first);
    }
    // On a link that ignores formats, a slow device seems to need a later one. So the first is
    // retried.
    return probers.stream()
        .filter(prober -> prober.answers(timeout))
        .findFirst()
        .map(
            other ->
                first.ask(ReplyTiming.EXTRA_WAIT, ReplyTiming.EXTRA_WAIT.plus(timeout)).isPresent()
                    ? first
                    : other);
  }

  private void reportSilence(Examination check, List<Prober> probers) {
    Optional<BadReplyException> garbled =
        probers.stream().flatMap(prober -> prober.garbled().stream()).findFirst();
    if (garbled.isPresent()) {
      check.differs("it answers", String.valueOf(garbled.get().getMessage()));
      check.withholdName(
          "Bytes come, but no reply. Look for two devices at this address, a second master, or a"
              + " device that sends unasked.");
      return;
    }
    check.differs(
        "it answers",
        setsFormat()
            ? "nothing was heard, in any parity at " + model.speeds() + " baud"
            : "nothing was heard");
    check.withholdName(
        "Check its power and its address, and swap the A and B wires."
            + (setsFormat() ? "" : " The serial server must be set to " + given + ".")
            + " `modsys check` with only a port looks at every address.");
  }

  private void reportFormat(Examination check, LineFormat format, Duration timeout) {
    LineFormat usual = model.usual();
    if (!setsFormat()) {
      check.held("it answers", "in the format that the serial server is set to");
    } else if (format.equals(usual) && answersInOtherParity(format, timeout)) {
      check.held(
          "it answers at " + usual.baud() + " baud",
          "in either parity, so the port or it ignores that");
    } else if (format.equals(usual)) {
      check.held("it answers at " + usual, "and not in the other parity");
    } else {
      check.differs("it answers at " + usual, "it answers at " + format);
    }
    Map<String, String> options = optionsFor(format);
    Stream.of("baud", "parity").filter(each -> !options.containsKey(each)).forEach(check::drop);
    options.forEach(check::needs);
  }

  private boolean answersInOtherParity(LineFormat format, Duration timeout) {
    Parity other = format.parity() == Parity.ODD ? Parity.EVEN : Parity.ODD;
    return prober(LineFormat.of(format.baud(), other)).ask(Duration.ZERO, timeout).isPresent();
  }

  /** Returns whether the driver may check the model, or nothing if the device is another model. */
  private Optional<Boolean> checkIdentity(Examination check, Prober prober, Duration timeout) {
    String gives = "it gives a ModSystems identity (function 0x11)";
    Optional<Reply.Identified> reply;
    try {
      reply = prober.identity(timeout);
    } catch (WrongDeviceException e) {
      check.differs(gives, String.valueOf(e.getMessage()));
      check.withholdName("Another maker's device has this address.");
      return Optional.empty();
    }
    if (reply.isEmpty()) {
      check.differs(gives, "it, or a gateway on the way, does not");
      return withoutModelCheck(check);
    }
    IdentityFields identity = new IdentityFields(reply.get().identity());
    check.held(gives, identity.toString());
    String counts = "its identity's count byte is 00 or 10";
    String count = HexFormat.of().withUpperCase().toHexDigits((byte) reply.get().countByte());
    if (count.matches("[01]0")) {
      check.held(counts, "it is " + count);
    } else {
      check.differs(counts, "it is " + count + ", which needs no option");
    }
    if (model.reference().isEmpty()) {
      check.advise(
          "Its map names no model. Add reference = \"%s\", so that another model is refused."
              .formatted(identity.model()));
      return Optional.of(true);
    }
    String refers = "its reference is %04X".formatted(model.reference().getAsInt());
    if (model.accepts(identity)) {
      check.held(refers, "it is");
      return Optional.of(true);
    }
    check.differs(refers, "it is %04X".formatted(identity.reference()));
    if (hasDriver(identity)) {
      check.withholdName(
          "The device at this address is a %s: check it as %s@%s."
              .formatted(identity.model(), lowerCase(identity.model()), address));
      return Optional.empty();
    }
    return withoutModelCheck(check);
  }

  private Optional<Boolean> withoutModelCheck(Examination check) {
    check.needs("checkmodel", "false");
    check.advise(
        "Its replies do not prove its model. Read its label, and compare its values with its"
            + " display (--guided) before you rely on them.");
    return Optional.of(false);
  }

  private boolean checkMemory(Examination check, Prober prober, Duration timeout) {
    String assumption = "its memory can be read where the manual says";
    try {
      if (prober.canReadAllMemory(timeout)) {
        check.held(assumption, "it can");
        return true;
      }
      check.differs(assumption, "a read was refused or ignored");
      check.withholdName("It seems to be another model. Read its label.");
    } catch (BadReplyException e) {
      check.differs("one device has this address", "the replies to a read always collide");
      check.withholdName(String.valueOf(e.getMessage()));
    }
    return false;
  }

  private Optional<String> nameOf(Prober prober, Duration timeout) {
    Optional<IdentityFields> identity;
    try {
      identity = prober.identity(timeout).map(reply -> new IdentityFields(reply.identity()));
    } catch (WrongDeviceException e) {
      return Optional.empty();
    }
    Map<String, String> options = new LinkedHashMap<>(spec.options());
    options.keySet().removeAll(List.of("baud", "parity"));
    options.putAll(optionsFor(prober.format()));
    if (identity.filter(model::accepts).isEmpty()) {
      if (identity.filter(FirstContact::hasDriver).isPresent()) {
        return Optional.empty();
      }
      options.put("checkmodel", "false");
    }
    StringBuilder name = new StringBuilder(spec.model() + "@" + address);
    options.entrySet().forEach(option -> name.append(',').append(option));
    return Optional.of(name.toString());
  }

  private Map<String, String> optionsFor(LineFormat format) {
    Map<String, String> options = new LinkedHashMap<>();
    if (format.baud() != model.usual().baud()) {
      options.put("baud", Integer.toString(format.baud()));
    }
    if (format.parity() != model.usual().parity()) {
      options.put("parity", lowerCase(format.parity().name()));
    }
    return options;
  }

  private static boolean hasDriver(IdentityFields identity) {
    return Drivers.all().containsKey(lowerCase(identity.model()));
  }

  private static String lowerCase(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
