package io.github.modsys.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.firefox.FirefoxDriver;
import org.openqa.selenium.firefox.FirefoxOptions;
import org.openqa.selenium.firefox.GeckoDriverService;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.remote.RemoteWebDriver;

/** A headless browser and its driver, as found on the PATH. It looks up no host. */
final class Browser implements AutoCloseable {
  /** The one name that Chromium knows, and takes for loopback. */
  static final String HOST = "hall2.example.com";

  private final RemoteWebDriver driver;

  private Browser(RemoteWebDriver driver) {
    this.driver = driver;
  }

  static Browser chromium() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium", "chromium-browser", "google-chrome"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP %s 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
                    .formatted(HOST));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox"); // Chromium will not start as root with it.
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
    options.setAcceptInsecureCerts(true); // A test's proxy signs its own.
    return new Browser(
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options));
  }

  /** Starts Firefox, which cannot be resized and tells no {@link #problems}. */
  static Browser firefox() {
    return new Browser(
        new FirefoxDriver(
            new GeckoDriverService.Builder().usingDriverExecutable(onPath("geckodriver")).build(),
            new FirefoxOptions()
                .setBinary(onPath("firefox-esr", "firefox").toPath())
                .addArguments("--headless")
                .addPreference("network.dns.disabled", true)));
  }

  void open(String url) {
    driver.get(url);
  }

  /** Leaves the page, and forgets what it stored and logged. */
  void clear() {
    script("if (location.protocol.startsWith('http')) sessionStorage.clear()");
    open("about:blank");
    problems();
  }

  void reload() {
    driver.navigate().refresh();
  }

  void resize(int width, int height) {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  void downloadTo(Path folder) {
    devTools(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString()));
  }

  List<WebElement> all(String selector) {
    return driver.findElements(By.cssSelector(selector));
  }

  WebElement one(String selector) {
    Client.eventually(() -> assertThat(all(selector)).as(selector).hasSize(1));
    return all(selector).get(0);
  }

  /** Returns the text that is visible in the element, or none if there is no such element. */
  String text(String selector) {
    return String.valueOf(
        script(
            "const e = document.querySelector(arguments[0]); return e?.checkVisibility() ? e.innerText : ''",
            selector));
  }

  void awaitText(String selector, String part) {
    Client.eventually(() -> assertThat(text(selector)).as(selector).contains(part));
  }

  /** Clicks an element once it takes clicks. */
  void click(String selector) {
    await(
        selector,
        "e.scrollIntoView({block: 'center'}), getComputedStyle(e).pointerEvents !== 'none'");
    one(selector).click();
  }

  /** Waits until an expression in JavaScript is true of the element {@code e}. */
  void await(String selector, String condition) {
    String script = "const e = document.querySelector(arguments[0]); return !!e && (%s)";
    Client.eventually(
        () ->
            assertThat(script(script.formatted(condition), selector))
                .as("%s: %s", selector, condition)
                .isEqualTo(true));
  }

  /** Returns the texts of the elements that lie whole in the window with nothing over them. */
  List<String> inSight(String selector) {
    return texts(
        script(
            """
            return [...document.querySelectorAll(arguments[0])].filter(e => {
              const box = e.getBoundingClientRect();
              return [box.top + 3, box.bottom - 3].every(y => e.contains(document.elementFromPoint(box.x + box.width / 2, y)));
            }).map(e => e.innerText)
            """,
            selector));
  }

  /** From now on the page's timeouts run only in {@link #pass}, so that no test races one. */
  void holdTime() {
    script(
        """
        const waiting = new Map();
        let now = 0, last = 1e6;
        window.setTimeout = (run, millis) => (waiting.set(++last, {run, due: now + millis}), last);
        window.clearTimeout = (id) => waiting.delete(id);
        window.pass = (millis) => {
          now += millis;
          waiting.forEach(({run, due}, id) => due <= now && waiting.delete(id) && run());
        };
        """);
  }

  void pass(int millis) {
    script("pass(arguments[0])", millis);
  }

  /** Moves the pointer to the middle of an element, for {@link #tap}. */
  void pointAt(String selector) {
    new Actions(driver).moveToElement(one(selector)).perform();
  }

  /** Clicks whatever is under the pointer. */
  void tap() {
    new Actions(driver).click().perform();
  }

  /** Sets the languages of the browser's user, such as {@code es-MX,en}. */
  void speak(String languages) {
    devTools(
        "Emulation.setUserAgentOverride",
        Map.of("userAgent", script("return navigator.userAgent"), "acceptLanguage", languages));
  }

  /** Sends what a keyboard does while Enter stays down. */
  void repeatEnter() {
    for (int i = 0; i < 7; i++) {
      devTools(
          "Input.dispatchKeyEvent",
          Map.of(
              "type",
              "keyDown",
              "key",
              "Enter",
              "text",
              "\r",
              "windowsVirtualKeyCode",
              13,
              "autoRepeat",
              true));
    }
    devTools("Input.dispatchKeyEvent", Map.of("type", "keyUp", "key", "Enter"));
  }

  /** Returns every breach of an accessibility rule that axe-core finds, with where it is. */
  List<String> barriers() throws IOException {
    try (InputStream axe = Browser.class.getResourceAsStream("/axe.min.js")) {
      script(new String(axe.readAllBytes(), StandardCharsets.UTF_8));
    }
    return texts(
        script(
            "return axe.run({preload: false}).then(found => found.violations.flatMap("
                + "rule => rule.nodes.map(node => `${rule.id} at ${node.target}`)))"));
  }

  /** Types into whatever has the focus. */
  void type(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  Object script(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  /** Returns the errors in the console since the last call, those of the security policy too. */
  List<String> problems() {
    return driver.manage().logs().get("browser").getAll().stream()
        .filter(entry -> entry.getLevel().getName().equals("SEVERE"))
        .map(LogEntry::getMessage)
        .toList();
  }

  void screenshot(String name) throws IOException {
    Files.write(Path.of("target", name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
  }

  @Override
  public void close() {
    driver.quit();
  }

  private void devTools(String command, Map<String, Object> parameters) {
    ((ChromeDriver) driver).executeCdpCommand(command, parameters);
  }

  private static List<String> texts(Object list) {
    return ((List<?>) list).stream().map(String::valueOf).toList();
  }

  static File onPath(String... names) {
    return Stream.of(names)
        .flatMap(
            name ->
                Stream.concat(
                        Stream.of(System.getenv("PATH").split(File.pathSeparator)),
                        Stream.of("/usr/sbin"))
                    .map(folder -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new AssertionError(names[0] + " is not on the PATH"));
  }
}
