package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * A test of the panel in a Chromium that all share. Screenshots go to the module's target folder.
 */
@Tag("interop")
abstract class InChromium {
  static final String CUTTER = "[aria-label=cutter] ";
  static final String COUNT = CUTTER + "[data-point=count] .digits";
  static final String NOTICE = ".notice";
  static final String CONFIRM = "#dialog-confirm";
  static final String TOKEN = "0123456789abcdef";

  static Browser browser;

  @RegisterExtension
  static final BeforeAllCallback ONE_BROWSER =
      context ->
          browser =
              context
                  .getRoot()
                  .getStore(ExtensionContext.Namespace.GLOBAL)
                  .getOrComputeIfAbsent(Browser.class, type -> Browser.chromium(), Browser.class);

  final Rig rig = new Rig();

  @BeforeEach
  void sitAtADesk() {
    browser.resize(1280, 800);
    browser.speak("en-US");
  }

  @AfterEach
  void stop() throws Exception {
    browser.clear();
    rig.close();
  }

  PlantServer serve(Plant.Builder plant, boolean allowWrites) {
    return rig.start(PlantServer.builder(plant.build()).allowWrites(allowWrites));
  }

  PlantServer show(Plant.Builder plant, boolean allowWrites) {
    PlantServer server = serve(plant, allowWrites);
    browser.open(server.url().toString());
    awaitAllOnline();
    return server;
  }

  Relay showThroughARelay(Plant.Builder plant) throws IOException {
    Relay relay = rig.own(new Relay(serve(plant, true).url().getPort()));
    browser.open("http://127.0.0.1:" + relay.port() + "/");
    awaitAllOnline();
    return relay;
  }

  static void awaitAllOnline() {
    eventually(() -> assertThat(browser.text("#summary")).matches("([1-9][0-9]*) of \\1 online.*"));
  }

  static void assertNothingOverflows() {
    assertThat(
            browser.script(
                "return [...document.querySelectorAll('html, .card, .display, .value, .cell, .tile, dialog[open], td, th')]"
                    + ".filter(e => e.scrollWidth > e.clientWidth).map(e => e.className)"))
        .isEqualTo(List.of());
  }
}
