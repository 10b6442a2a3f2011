package coda.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium. Screenshots go to {@code target/screenshots}. */
final class Browser implements AutoCloseable {
  static final int DESK = 1200;
  static final int PHONE = 360;

  final ChromeDriver driver;

  /**
   * Skips the test if Chromium is not installed, unless {@code CODA_BROWSER} is {@code required}.
   */
  Browser() {
    Optional<File> chromium = installed("chromium");
    Optional<File> bridge = installed("chromedriver");
    if (chromium.isEmpty() || bridge.isEmpty()) {
      String message = "the dashboard is not tested: install chromium and chromium-driver";
      assertThat(System.getenv("CODA_BROWSER")).as(message).isNotEqualTo("required");
      System.err.println(message);
      assumeTrue(false, message);
    }
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium.orElseThrow())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    // Chromium does not start as root with its sandbox on.
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(bridge.orElseThrow()).build(),
            options);
    look(DESK, "light");
  }

  private static Optional<File> installed(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(directory -> new File(directory, program))
        .filter(File::canExecute)
        .findFirst();
  }

  void look(int width, String scheme) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
  }

  /**
   * Waits until an element is there and an action on it succeeds. The page may replace it
   * meanwhile.
   */
  void on(String selector, Consumer<WebElement> action) throws InterruptedException {
    RunningHost.eventually(
        () -> {
          List<WebElement> found = driver.findElements(By.cssSelector(selector));
          assertThat(found).as(selector).isNotEmpty();
          try {
            assertThat(found.get(0).isDisplayed()).as(selector + " is shown").isTrue();
            action.accept(found.get(0));
          } catch (StaleElementReferenceException e) {
            throw new AssertionError(e);
          }
        });
  }

  /** Loads the dashboard afresh, signs in, and goes to a place such as {@code #/apps}. */
  void open(String url, String token, String place) throws InterruptedException {
    driver.get("about:blank");
    driver.get(url + "/#token=" + token);
    see("#connection", "Live");
    go(place);
  }

  void go(String place) {
    driver.executeScript("location.hash = arguments[0]", place);
  }

  void click(String selector) throws InterruptedException {
    on(selector, WebElement::click);
  }

  void press(String selector, CharSequence... keys) throws InterruptedException {
    on(selector, element -> element.sendKeys(keys));
  }

  void see(String selector, String... texts) throws InterruptedException {
    on(selector, element -> assertThat(element.getText()).contains(texts));
  }

  Object script(String expression) {
    return driver.executeScript("return " + expression);
  }

  /**
   * Checks that the page does not scroll sideways, and that each control has a label and is big
   * enough to touch.
   */
  void fitsAPhone() {
    assertThat(script("document.documentElement.scrollWidth <= innerWidth")).isEqualTo(true);
    String faulty =
        """
        [...document.querySelectorAll('button, select, input, summary')]
          .filter(control => control.checkVisibility())
          .filter(control => (control.closest('label') ?? control).getBoundingClientRect().height < 44
            || !(control.ariaLabel || control.labels?.length || control.matches('button, summary') && control.textContent.trim()))
          .map(control => control.outerHTML)""";
    assertThat(script(faulty)).isEqualTo(List.of());
  }

  /** Returns what the page has logged, but for requests that were refused or not answered. */
  List<String> complaints() {
    return driver.manage().logs().get("browser").getAll().stream()
        .map(LogEntry::getMessage)
        .filter(
            message ->
                !message.contains("the server responded with a status")
                    && !message.contains("net::ERR_"))
        .toList();
  }

  void photograph(String name) throws IOException {
    Map<String, Object> page =
        Map.of(
            "x",
            0,
            "y",
            0,
            "scale",
            1,
            "width",
            script("innerWidth"),
            "height",
            script("document.documentElement.scrollHeight"));
    Object picture =
        driver
            .executeCdpCommand(
                "Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", page))
            .get("data");
    Files.write(
        Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
        OutputType.BYTES.convertFromBase64Png((String) picture));
  }

  @Override
  public void close() {
    driver.quit();
  }
}
