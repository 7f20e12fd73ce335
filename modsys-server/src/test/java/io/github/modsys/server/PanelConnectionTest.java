package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Card24edEmulator;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The way from the page to its server: outages, the token, a proxy and another browser. */
class PanelConnectionTest extends InChromium {
  @TempDir Path folder;

  @Test
  void aPageThatLosesItsServerSaysSoAndFindsItAgain() throws IOException {
    Plant.Builder plant = rig.plant();
    PlantServer server = show(plant, true);

    server.close();
    browser.awaitText("#lost", "Nothing here is live");
    browser.awaitText(CUTTER + ".alarm", "No server: last value");
    assertThat(browser.all(".card button:not([aria-disabled=true])")).isEmpty();
    browser.screenshot("panel-lost");

    rig.cutter.setCount(777);
    rig.own(PlantServer.builder(plant.build()).port(server.url().getPort()).start());
    browser.awaitText(COUNT, "7.77");
    assertThat(browser.text("#lost")).isEmpty();
  }

  @Test
  void aPageNoticesAConnectionThatLagsOrFallsSilentWithoutClosing() throws IOException {
    Relay relay = showThroughARelay(rig.plant());

    relay.slowDown();
    eventually(() -> assertThat(browser.text(CUTTER + ".status")).matches("[4-9] s ago|Stale"));

    relay.dropEverything();
    browser.awaitText(CUTTER + ".alarm", "No server: last value");
  }

  @Test
  void aReconnectionKeepsTheFocusAndTheScrollPosition() throws IOException {
    browser.resize(390, 720);
    Relay relay =
        showThroughARelay(
            rig.plant()
                .device("looms", rig.alone(new Card24edEmulator(3), ",latency=0"), Rig.EVERY));
    String reset = "[aria-label=looms] [data-action=reset]";
    browser.script("arguments[0].focus()", browser.one(reset));
    long scrolled = (Long) browser.script("return Math.round(scrollY)");
    assertThat(scrolled).isGreaterThan(720);

    relay.dropEverything();
    browser.awaitText("#lost", "Nothing here is live");
    relay.mend();
    awaitAllOnline();

    browser.await(
        reset, "e === document.activeElement && Math.abs(scrollY - %s) < 3".formatted(scrolled));
  }

  @Test
  void theTokenIsAskedForOrTakenFromTheAddress() throws IOException {
    URI url =
        rig.start(PlantServer.builder(rig.plant().build()).token(TOKEN).allowWrites(true)).url();

    browser.open(url.toString());
    browser.awaitText("#login", "needs its token");
    browser.type("wrong", Keys.ENTER);
    browser.awaitText("#login-error", "not this server's token");
    assertThat(browser.barriers()).isEmpty();
    browser.one("#token").sendKeys(TOKEN, Keys.ENTER);
    browser.click(CUTTER + "[data-edit=preset2]");
    browser.type("3", Keys.ENTER);
    eventually(() -> assertThat(rig.cutter.preset2()).isEqualTo(300));

    browser.clear();
    browser.open(url.toString());
    browser.awaitText("#login", "needs its token");
    browser.open(url + "#token=" + TOKEN);
    browser.awaitText("#summary", "2 of 2 online");
    assertThat(browser.script("return location.href")).isEqualTo(url.toString());
  }

  @Test
  void aWallWhoseTokenWasRefusedKeepsTrying() {
    Plant plant = rig.plant().build();
    PlantServer mistaken = rig.start(PlantServer.builder(plant).token(TOKEN + "0"));
    browser.open(mistaken.url() + "?view=wall#token=" + TOKEN);
    browser.awaitText("#login-error", "not this server's token");

    mistaken.close();
    rig.own(PlantServer.builder(plant).token(TOKEN).port(mistaken.url().getPort()).start());

    awaitAllOnline();
    assertThat(browser.text("#login")).isEmpty();
  }

  @Test
  void firefoxReadsSetsAndConfirms() throws IOException {
    rig.cutter.setCount(420);
    Browser firefox = rig.own(Browser.firefox());
    firefox.open(serve(rig.plant(), true).url().toString());

    readSetAndConfirm(firefox);
    firefox.screenshot("panel-firefox");
  }

  @Test
  void thePageWorksBehindTheTlsProxyOfTheDocs() throws Exception {
    rig.cutter.setCount(420);
    Path file = folder.resolve("plant.toml");
    Files.writeString(
        file,
        """
        [web]
        hosts = ["%s"]

        [devices.cutter]
        port = "%s"
        device = "p211@240,decimals=2"
        """
            .formatted(Browser.HOST, rig.own(rig.line.serveTcp(0)).port()));
    URI url = rig.start(PlantServer.builder(Plant.load(file)).token(TOKEN).allowWrites(true)).url();
    Nginx proxy = rig.own(new Nginx(folder, url.getPort()));

    browser.open("https://%s:%s/#token=%s".formatted(Browser.HOST, proxy.port(), TOKEN));

    readSetAndConfirm(browser);
    assertThat(browser.problems()).isEmpty();
  }

  private void readSetAndConfirm(Browser user) {
    user.awaitText(COUNT, "4.20");
    user.click(CUTTER + "[data-edit=preset1]");
    user.type("50,25", Keys.ENTER);
    user.awaitText(NOTICE, "Done");
    assertThat(rig.cutter.preset1()).isEqualTo(5025);

    user.click(CUTTER + "[data-action=reset]");
    user.click(CONFIRM);
    user.awaitText(COUNT, "0.00");
    assertThat(rig.cutter.resets()).isEqualTo(1);
  }
}
