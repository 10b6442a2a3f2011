package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** What is around each screen: signing in, the navigation, and the state of the connection. */
class DashboardFrameTest extends BrowserTest {
  @TempDir Path directory;

  @Test
  void signsInAndFollowsTheConnection() throws Exception {
    try (RunningHost host = new RunningHost(directory)) {
      servesOnlyItsOwnFiles(host);
      browser.driver.get(host.url);
      browser.press("#token", "wrong", Keys.ENTER);
      browser.see("#sign-in .message", "That is not a token of this host.");
      browser.photograph("sign-in");
      browser.press("#token", Keys.chord(Keys.CONTROL, "a"), host.token, Keys.ENTER);
      browser.see("#connection", "Live");
      browser.press(".places a[href='#/apps']", Keys.ENTER);
      browser.see("h1", "Apps");

      browser.look(Browser.PHONE, "dark");
      browser.fitsAPhone();
      assertThat(browser.script("getComputedStyle(document.body).backgroundColor"))
          .isEqualTo("rgb(16, 20, 19)");

      browser.press("#sign-out", Keys.ENTER);
      browser.press("#token", host.readToken(), Keys.ENTER);
      browser.see(".top", "read only", "Live");
      host.stop();
      browser.see("#outage", "does not answer");
    }
  }

  private static void servesOnlyItsOwnFiles(RunningHost host) throws Exception {
    assertThat(
            RunningHost.HTTP
                .send(
                    host.request("GET", "/", null, new byte[0]).build(),
                    HttpResponse.BodyHandlers.discarding())
                .headers()
                .firstValue("Content-Security-Policy")
                .orElseThrow())
        .contains("default-src 'none'")
        .doesNotContain("unsafe");
    assertThat(host.get("/page/shell/none.js").status()).isEqualTo(404);
    assertThat(host.get("/page/shell/..%2F..%2Fopenapi.json").status()).isEqualTo(404);
  }
}
