package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * A test of the dashboard. Chromium is slow to start, so these tests take turns with one instance.
 * Each fails if the page logs an error, which includes a breach of its Content-Security-Policy.
 */
@ResourceLock("browser")
abstract class BrowserTest {
  /** Text that would change the page's title if it were taken for markup. */
  static final String MARKUP = "<img src=x onerror=document.title=1>";

  static Browser browser;

  @BeforeAll
  static void startBrowser() {
    if (browser == null) {
      browser = new Browser();
      Runtime.getRuntime().addShutdownHook(new Thread(browser::close));
    }
  }

  @AfterEach
  void leaveThePage() {
    String title = browser.driver.getTitle();
    browser.driver.get("about:blank");
    browser.look(Browser.DESK, "light");
    assertThat(browser.complaints()).isEmpty();
    assertThat(title).endsWith("Coda");
  }
}
