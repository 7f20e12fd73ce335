package io.github.modsys.emulators.card24ed;

import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Timeline;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The state of an emulated 24ED: channels, memory, LEDs and power. */
public final class Card {
  /** The number of inputs. */
  public static final int CHANNELS = 24;

  /** The number of bytes of memory. */
  public static final int MEMORY = 128;

  private static final int LED_TABLE = 16;
  private static final int MASKS = 24;
  private static final int SAVED = 27;
  private static final long SAVE_PERIOD = 60_000_000_000L;

  /** Every access to this device's state goes through the circuit, which brings it up to date. */
  public final Circuit circuit;

  private final List<Channel> channels;
  private final byte[] memory = new byte[MEMORY];
  private long top = 0xFF_FFFF;
  private boolean powered = true;
  private long poweredAt;
  private boolean changed;
  private long saveAt = Circuit.NEVER;
  private long saves;

  /** Creates a card that is powered, with its factory settings. */
  public Card(Timeline timeline) {
    circuit = new Circuit(timeline, this::settle);
    channels = IntStream.range(0, CHANNELS).mapToObj(i -> new Channel(circuit, i)).toList();
    Arrays.fill(memory, LED_TABLE, SAVED, (byte) 0xFF);
  }

  /** Starts the card's time. */
  public void start(long now) {
    poweredAt = now;
    saveAt = Circuit.NEVER;
    circuit.start();
    circuit.run(() -> channels.forEach(Channel::clearTimer));
  }

  private long settle(long now) {
    long nextChange = Circuit.NEVER;
    for (Channel channel : channels) {
      count(channel, channel.settle());
      nextChange = Math.min(nextChange, channel.nextEdge());
    }
    if (powered && changed && now >= saveAt) {
      channels.forEach(this::save);
      changed = false;
      saves++;
    }
    nextChange = changed ? now : Math.max(now, nextChange - 1);
    saveAt =
        !powered || nextChange >= Circuit.NEVER - 1
            ? Circuit.NEVER
            : poweredAt + ((nextChange - poweredAt) / SAVE_PERIOD + 1) * SAVE_PERIOD;
    return saveAt;
  }

  private void count(Channel channel, long pulses) {
    if (powered && pulses > 0) {
      channel.setCounter((channel.counter() + pulses) & top);
      changed = true;
    }
  }

  /** Returns a channel, 0 to 23. */
  public Channel channel(int number) {
    return channels.get(number);
  }

  /** Returns the greatest value of a counter. */
  public long top() {
    return top;
  }

  /** Sets how many bits each counter has, and drops those above. */
  public void setCounterBits(int bits) {
    top = (1L << bits) - 1;
    channels.forEach(channel -> channel.setCounter(channel.counter() & top));
  }

  /** Sets a counter and its saved copy. */
  public void load(Channel channel, long value) {
    channel.setCounter(value);
    save(channel);
  }

  void reset(Channel channel) {
    channel.setCounter(0);
    changed = true;
  }

  /** Returns the saved copy of a counter. */
  public long saved(Channel channel) {
    return Integer.toUnsignedLong(ByteBuffer.wrap(memory).getInt(savedAt(channel)));
  }

  private void save(Channel channel) {
    ByteBuffer.wrap(memory).putInt(savedAt(channel), (int) channel.counter());
  }

  private int savedAt(Channel channel) {
    return SAVED + 4 * channels.indexOf(channel);
  }

  /** Returns how often the counters have been saved. */
  public long saves() {
    return saves;
  }

  /** Returns a byte of memory, 0 to 255. */
  public int peek(int position) {
    return memory[position] & 0xFF;
  }

  /** Writes a byte of memory, which takes effect at once. */
  public void poke(int position, int value) {
    memory[position] = (byte) value;
    for (int i = 0; i < CHANNELS; i++) {
      Channel channel = channels.get(i);
      if (channel.setActiveWhenClosed(((peek(MASKS + i / 8) >> (i % 8)) & 1) == 1)) {
        count(channel, 1);
      }
    }
  }

  /** Tells whether an LED, 0 to 7, is lit. */
  public boolean isLit(int led) {
    int source = peek(LED_TABLE + led) == 255 ? led : peek(LED_TABLE + led);
    if (!powered || source >= 2 * CHANNELS) {
      return false;
    }
    return source < CHANNELS ? channel(source).isActive() : channel(source - CHANNELS).isLatched();
  }

  public boolean isPowered() {
    return powered;
  }

  /** Gives or cuts the power. Either way, all that was not saved is lost. */
  public void setPowered(boolean on) {
    if (on != powered) {
      powered = on;
      poweredAt = circuit.now();
      changed = false;
      for (Channel channel : channels) {
        channel.setCounter(saved(channel) & top);
        channel.clearLatch();
        channel.clearTimer();
      }
    }
  }
}
