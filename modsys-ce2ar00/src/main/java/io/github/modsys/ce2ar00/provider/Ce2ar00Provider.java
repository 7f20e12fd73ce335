package io.github.modsys.ce2ar00.provider;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.ce2ar00.Ce2ar00;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import java.util.List;

/** Makes a CE2AR00 from text such as {@code ce2ar00,setting4=0103}. */
public final class Ce2ar00Provider implements DriverProvider {
  @Override
  public String model() {
    return "ce2ar00";
  }

  @Override
  public String usage() {
    return "ce2ar00,setting4=ABCD: metre counter, alone on its port; it shows the four digits after"
        + " five presses of *";
  }

  @Override
  public Device create(Bus bus, DeviceSpec spec) {
    spec.allowOnly(List.of("setting4"));
    if (spec.address().isPresent()) {
      throw new IllegalArgumentException(
          "a ce2ar00 has no address, and needs a port to itself: write ce2ar00,setting4=ABCD");
    }
    String setting =
        spec.option("setting4")
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "ce2ar00 needs option setting4, as in ce2ar00,setting4=0103: the four"
                            + " digits that it shows after five presses of *. They place the"
                            + " decimal point, so there is no default"));
    return Ce2ar00.on(bus, setting).asDevice();
  }
}
