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
    look(1100, "light");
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

  void press(String selector, CharSequence... keys) throws InterruptedException {
    on(selector, element -> element.sendKeys(keys));
  }

  void see(String selector, String... texts) throws InterruptedException {
    on(selector, element -> assertThat(element.getText()).contains(texts));
  }

  Object script(String expression) {
    return driver.executeScript("return " + expression);
  }

  /** Returns what the page has logged, but for the statuses of refused requests. */
  List<String> complaints() {
    return driver.manage().logs().get("browser").getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> !message.contains("the server responded with a status"))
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
