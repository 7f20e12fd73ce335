package io.github.modsys.server.web;

import io.github.modsys.server.plant.DeviceState;
import io.github.modsys.server.plant.RunningPlant;
import io.github.modsys.server.plant.ServedDevice;
import io.github.modsys.server.text.ServerLog;
import java.io.ByteArrayOutputStream;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.util.Callback;

/**
 * Sends changes of state to the open panels. Only one batch at a time is written to a page, and the
 * next batch has only the latest state of each device. So a slow page costs no extra time or
 * memory.
 */
public final class PanelStreams implements AutoCloseable {
  static final int MAX_PAGES = 64;

  private static final long TICK_MILLIS = 25;
  private static final long HEARTBEAT_MILLIS = 500;
  private static final int BATCH_BYTES = 64 * 1024;

  /** A state with its line, which is encoded once for all pages. */
  @SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
  private record EncodedState(DeviceState state, byte[] line, int version) {}

  private final List<ServedDevice> devices;
  private final RunningPlant plant;
  private final boolean writable;
  private final List<EncodedState> latest = new ArrayList<>();
  private final Set<Page> open = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService ticker =
      new ScheduledThreadPoolExecutor(
          1, work -> new Thread(work, "modsys-pages"), new ThreadPoolExecutor.DiscardPolicy());

  public PanelStreams(RunningPlant plant, boolean writable) {
    this.devices = plant.devices();
    this.plant = plant;
    this.writable = writable;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A tick logs its own failures.
  public void start() {
    ticker.scheduleWithFixedDelay(this::tick, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  public int count() {
    return open.size();
  }

  synchronized void open(HttpCall call) {
    if (open.size() >= MAX_PAGES) {
      throw new HttpRefusal(
          503, "this server already has its limit of " + MAX_PAGES + " open pages");
    }
    call.begin(200, "application/x-ndjson");
    call.response().getHeaders().put("X-Accel-Buffering", "no"); // For nginx as a proxy.
    Page page = new Page(call);
    open.add(page);
    call.request().addFailureListener(page::failed);
  }

  @Override
  public void close() {
    ticker.shutdownNow();
  }

  private void tick() {
    try {
      if (!open.isEmpty()) {
        for (int i = 0; i < devices.size(); i++) {
          refresh(i);
        }
        open.forEach(Page::push);
      }
    } catch (RuntimeException e) {
      ServerLog.LOG.log(Level.ERROR, "The panels could not be updated", e);
    }
  }

  private void refresh(int index) {
    ServedDevice served = devices.get(index);
    DeviceState state = served.state();
    if (index == latest.size()) {
      latest.add(new EncodedState(state, PanelLines.state(served, state), 0));
    } else if (!latest.get(index).state().equals(state)) {
      latest.set(
          index,
          new EncodedState(
              state, PanelLines.state(served, state), latest.get(index).version() + 1));
    }
  }

  private final class Page implements Callback {
    private final HttpCall call;

    /**
     * The version of each device's state that was last sent. It is a number, so that a stalled page
     * keeps no old state in memory.
     */
    private final int[] sent = new int[devices.size()];

    private int devicesDescribed;

    /**
     * The device with which the next batch begins, so that full batches skip no device for long.
     */
    private int next;

    private volatile boolean batchWasFull;

    private long lastWrite;
    private volatile boolean writing;

    Page(HttpCall call) {
      this.call = call;
    }

    void push() {
      if (writing) {
        return;
      }
      ByteArrayOutputStream lines = new ByteArrayOutputStream();
      long now = plant.clock().millis();
      if (devicesDescribed == 0) {
        lines.writeBytes(PanelLines.hello(writable, plant, now));
      }
      lines.writeBytes(PanelLines.clock(plant, now));
      int sizeWithoutChanges = lines.size();
      for (int i = 0; i < devicesDescribed && lines.size() < BATCH_BYTES; i++) {
        if (sent[next] != latest.get(next).version()) {
          lines.writeBytes(take(next));
        }
        next = (next + 1) % devicesDescribed;
      }
      for (int limit = lines.size() + BATCH_BYTES;
          devicesDescribed < sent.length && lines.size() < limit;
          devicesDescribed++) {
        lines.writeBytes(PanelLines.device(devices.get(devicesDescribed)));
        lines.writeBytes(take(devicesDescribed));
      }
      batchWasFull = lines.size() >= BATCH_BYTES;
      if (lines.size() > sizeWithoutChanges || now - lastWrite >= HEARTBEAT_MILLIS) {
        lastWrite = now;
        writing = true;
        call.response().write(false, ByteBuffer.wrap(lines.toByteArray()), this);
      }
    }

    private byte[] take(int index) {
      sent[index] = latest.get(index).version();
      return latest.get(index).line();
    }

    @Override
    public void succeeded() {
      writing = false;
      if (batchWasFull) {
        ticker.execute(this::push);
      }
    }

    @Override
    public void failed(Throwable failure) {
      if (open.remove(this)) {
        call.callback().failed(failure);
      }
    }
  }
}
