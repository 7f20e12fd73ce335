package io.github.modsys.emulators.p211;

import static io.github.modsys.emulators.P211Parameter.ADDRESS;
import static io.github.modsys.emulators.P211Parameter.BAUD;
import static io.github.modsys.emulators.P211Parameter.DISABLE_KEY_R;
import static io.github.modsys.emulators.P211Parameter.KEY_R_CLEARS_TOTALISER;
import static io.github.modsys.emulators.P211Parameter.RESET_AT_POWER_ON;

import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator.Alarm;
import io.github.modsys.emulators.P211Key;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Output;
import io.github.modsys.emulators.spi.Timeline;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The state of an emulated P211: its inputs, counter, panel and power. */
public final class Unit {
  /** What the device is doing. */
  enum Mode {
    OFF,
    STARTING,
    RUNNING,
    CONFIGURING,
    ALARMED
  }

  static final long START_UP = Settings.SECOND;
  private static final long HOLD_TO_CLEAR_TOTALISER = 4 * Settings.SECOND;

  /** Every access to this device's state goes through the circuit, which brings it up to date. */
  public final Circuit circuit;

  public final Inputs inputs;

  public final Counter counter;

  public final Output relay1;

  public final Output relay2;

  public final Panel panel;

  public final Registers registers;

  /** How long key R must be down before it acts. */
  public long keyPressNanos;

  private final Set<Alarm> alarms = EnumSet.noneOf(Alarm.class);
  private Settings settings;
  private volatile int address;
  private volatile int baud;
  private Mode mode = Mode.RUNNING;
  private long startedAt;
  private long keyActsAt = Circuit.NEVER;
  private boolean keyResets;
  private boolean inputResets;
  private boolean keyClears;
  private long clearAt = Circuit.NEVER;

  /** Creates a device that is running, with its count where a reset puts it. */
  public Unit(Timeline timeline, P211Config config) {
    settings = new Settings(config);
    circuit = new Circuit(timeline, this::settle);
    inputs = new Inputs(circuit, settings);
    relay1 = circuit.output("the P211's relay 1");
    relay2 = circuit.output("the P211's relay 2");
    counter = new Counter(circuit, relay1, relay2, settings);
    panel = new Panel(this);
    registers = new Registers(this);
    circuit.run(() -> configure(config));
  }

  private long settle(long now) {
    long given = inputs.take(isCounting());
    if (given != 0) {
      counter.add(given);
    }
    panel.checkTimers();
    if (mode == Mode.STARTING && now >= startedAt + START_UP) {
      finishStarting();
    }
    long next = panel.nextTimer();
    if (mode != Mode.RUNNING) {
      return mode == Mode.STARTING ? Math.min(next, startedAt + START_UP) : next;
    }
    counter.checkTimer();
    applyResets(now);
    if (now >= keyActsAt && registers.letKeyClearItself()) {
      applyResets(now);
    }
    next = Math.min(next, keyActsAt > now ? keyActsAt : Circuit.NEVER);
    next = Math.min(next, Math.min(counter.timerEnd(), clearAt));
    next = Math.min(next, inputs.filteredReset.nextEdge());
    next = Math.min(next, inputs.filteredInhibit.nextEdge());
    return isCounting()
        ? Math.min(next, inputs.next(counter.distance(1), counter.distance(-1)))
        : next;
  }

  private boolean isCounting() {
    return mode == Mode.RUNNING
        && !keyResets
        && !inputResets
        && !inputs.filteredInhibit.isActive()
        && !counter.isStopped();
  }

  private void applyResets(long now) {
    boolean forTotaliser = settings.is(KEY_R_CLEARS_TOTALISER) && panel.showsTotaliser();
    boolean byKey = keyActs(now) && !forTotaliser && !settings.is(DISABLE_KEY_R);
    boolean byInput = inputs.filteredReset.isActive();
    if ((byKey && !keyResets) || (byInput && !inputResets)) {
      counter.reset();
    } else if (byKey || byInput) {
      counter.keepLoaded();
    }
    keyResets = byKey;
    inputResets = byInput;

    boolean clears = isKeyRHeld() && forTotaliser;
    if (clears != keyClears) {
      clearAt = clears ? now + HOLD_TO_CLEAR_TOTALISER : Circuit.NEVER;
      keyClears = clears;
    }
    if (now >= clearAt) {
      counter.setTotaliser(0);
      clearAt = Circuit.NEVER;
    }
  }

  /** Tells whether key R has been down for long enough to act. */
  private boolean keyActs(long now) {
    keyActsAt = isKeyRHeld() ? Math.min(keyActsAt, now + keyPressNanos) : Circuit.NEVER;
    return now >= keyActsAt;
  }

  /** Tells whether key R is down, on the panel or in the register. */
  public boolean isKeyRHeld() {
    return panel.isHeld(P211Key.R) || registers.holdsKeyR();
  }

  /** Returns the configuration in force. */
  public P211Config config() {
    return settings.config;
  }

  /** Puts a configuration in force at once. */
  public void configure(P211Config config) {
    settings = new Settings(config);
    address = settings.get(ADDRESS);
    baud = settings.get(BAUD);
    inputs.configure(settings);
    counter.configure(settings);
    panel.showCount();
  }

  /** Returns the counting mode's top speed in hertz. */
  public int topSpeed() {
    return settings.counting.topSpeed;
  }

  /** Returns the address in force. Needs no lock. */
  public int address() {
    return address;
  }

  /** Returns the speed in force. Needs no lock. */
  public int baud() {
    return baud;
  }

  public boolean isPowered() {
    return mode != Mode.OFF;
  }

  /** Tells whether the device counts and answers. */
  public boolean isRunning() {
    return mode == Mode.RUNNING;
  }

  public void powerOff() {
    mode = Mode.OFF;
    counter.suspend();
    registers.forgetKeys();
    alarms.remove(Alarm.INTERNAL);
    keyActsAt = Circuit.NEVER;
    keyResets = false;
    inputResets = false;
    keyClears = false;
    clearAt = Circuit.NEVER;
  }

  /** Cuts the power, if it is on, and gives it back. */
  public void restart() {
    powerOff();
    mode = Mode.STARTING;
    startedAt = circuit.now();
    panel.showCount();
  }

  /** Restarts into an alarm. */
  public void provoke(Alarm alarm) {
    restart();
    alarms.add(alarm);
  }

  private void finishStarting() {
    Alarm alarm = alarm();
    if (alarm == Alarm.CONFIGURATION || (alarm == null && panel.asksForConfiguration())) {
      mode = Mode.CONFIGURING;
      panel.openConfiguration(alarm != null);
    } else if (alarm != null) {
      mode = Mode.ALARMED;
    } else {
      mode = Mode.RUNNING;
      counter.resume(settings.is(RESET_AT_POWER_ON));
    }
  }

  /** Returns the most serious alarm that is pending. */
  @Nullable Alarm alarm() {
    Alarm worst = null;
    for (Alarm alarm : alarms) {
      worst = alarm;
    }
    return worst;
  }

  /** Handles key S during an alarm. */
  void acknowledge() {
    if (alarm() == Alarm.MEMORY) {
      alarms.remove(Alarm.MEMORY);
      counter.erase();
      finishStarting();
    }
  }

  /** Stores a configuration from the panel. */
  void save(P211Config config) {
    alarms.remove(Alarm.CONFIGURATION);
    configure(config);
  }

  Settings settings() {
    return settings;
  }

  Mode mode() {
    return mode;
  }

  long nanosSinceStart() {
    return circuit.now() - startedAt;
  }
}
