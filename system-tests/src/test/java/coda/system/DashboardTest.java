package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The page in a real browser, worked by the keyboard alone. */
class DashboardTest {
  private static final Path HOME = Commands.ROOT.resolve("apps/cottage");
  private static final String MARKUP = "<img src=x onerror=document.title=1>";

  @TempDir Path directory;

  @Test
  void showsAndChangesAHost() throws Exception {
    try (Browser browser = new Browser();
        RunningHost host =
            new RunningHost(
                directory,
                "--host",
                Files.copy(HOME.resolve("house.dl"), directory.resolve("house.dl"))
                    .toFile()
                    .getName())) {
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
      browser.driver.get(host.url);
      browser.press("#token", "wrong", Keys.ENTER);
      browser.see("#sign-in-error", "token");
      browser.photograph("sign-in");
      browser.press("#token", Keys.chord(Keys.CONTROL, "a"), host.token, Keys.ENTER);
      browser.see("#no-apps", "No app is deployed");

      host.coda("deploy " + HOME.resolve("home.coda"));
      browser.see("#apps", "running", "home");
      changesTheContext(browser, host);
      drawsTheGraph(browser);
      browser.photograph("running");
      deploys(browser);
      showsTroubleFirstAndAsText(browser, host);

      browser.look(360, "dark");
      assertThat(browser.script("document.documentElement.scrollWidth <= innerWidth"))
          .isEqualTo(true);
      assertThat(browser.script("getComputedStyle(document.body).backgroundColor"))
          .isEqualTo("rgb(13, 17, 23)");
      browser.photograph("phone-dark");
      browser.look(1100, "dark");

      browser.press("#sign-out", Keys.ENTER);
      browser.press(
          "#token", Files.readString(directory.resolve("data/read-token")).strip(), Keys.ENTER);
      browser.see("#link", "read only");
      browser.on("[name=lock_online]", toggle -> assertThat(toggle.isEnabled()).isFalse());
      browser.on("[value=deploy]", button -> assertThat(button.isEnabled()).isFalse());
      browser.photograph("read-only");
      assertThat(browser.complaints()).isEmpty();

      host.stop();
      browser.see("#link", "does not answer");
    }
  }

  private static void changesTheContext(Browser browser, RunningHost host) throws Exception {
    browser.press("[name=occupied]", Keys.ENTER);
    browser.see("#explanation", "phone(ada)");
    browser.press("[name='phone(ada)']", Keys.SPACE);
    browser.see("#derived", "not occupied");
    browser.see("#explanation", "phone(_)");

    browser.press("select[name='door(shut)']", Keys.DOWN);
    browser.see("#change-error", "door(open), not occupied");
    browser.on(
        "select[name='door(shut)']",
        door -> assertThat(door.getDomProperty("value")).isEqualTo("0"));
    browser.press("input[type=range]", Keys.HOME);
    RunningHost.eventually(() -> assertThat(host.rows(null, "lux(L)")).isEqualTo("[[0]]"));
    host.tell("phone(bob)", "celsius(12)");
    browser.on("[name='phone(bob)']", toggle -> assertThat(toggle.isSelected()).isTrue());
    browser.see(".output", "heater");
  }

  private static void drawsTheGraph(Browser browser) throws Exception {
    browser.press("#graph-app", "home");
    browser.see("#graph-note", "drawn as one");
    String width = "document.querySelector('#graph img').naturalWidth";
    RunningHost.eventually(() -> assertThat((Long) browser.script(width)).isPositive());
    Object before = browser.script(width);
    browser.press("#picks input:not(:checked)", Keys.SPACE);
    RunningHost.eventually(() -> assertThat(browser.script(width)).isNotIn(before, 0L));
  }

  private static void deploys(Browser browser) throws Exception {
    browser.press(
        "#source",
        "context { system window(string), lock_online. }\non window(open) -> adapt { | lock_online -> () }");
    browser.press("#name", "latch", Keys.ENTER);
    browser.see(".blamed", "2  on window(open)");
    browser.see(".remark", "no case of this adapt applies", "lock_online");
    browser.photograph("rejected");
  }

  private void showsTroubleFirstAndAsText(Browser browser, RunningHost host) throws Exception {
    Path app =
        Files.writeString(
            directory.resolve("watch.coda"),
            "let main () = println \""
                + MARKUP
                + "\"\non hall(motion) -> adapt { | not intruder -> () }\ncontext { system intruder, hall(string). }");
    browser.press("#file", app.toString());
    browser.see("#verdict", "watch.coda is ready");
    browser.press("[value=deploy]", Keys.ENTER);
    browser.see("#verdict", "watch is deployed, and is running");
    browser.press("#fact", "intruder", Keys.ENTER);
    browser.see(".app", "suspended", "watch", "no case of this adapt applies", MARKUP);
    host.put("crash", "let main () = abort \"" + MARKUP + "\"");
    browser.see(".app", "failed", "crash", MARKUP);
    browser.press("#graph-app", "watch");
    browser.on(
        "#graph img", picture -> assertThat(picture.getDomAttribute("alt")).endsWith("watch"));
    host.tell("note(\"" + MARKUP + "\")");
    browser.press("details:has(#stated) summary", Keys.ENTER);
    browser.see("#stated", MARKUP);
    assertThat(browser.driver.getTitle()).isEqualTo("Coda");
    browser.photograph("trouble");
  }

  @Test
  void servesASimulationWithItsOwnClock() throws Exception {
    Files.writeString(directory.resolve("bell.coda"), "every 1m -> println \"ring\"");
    try (Browser browser = new Browser()) {
      Process console = RunningHost.launch(List.of(), directory, "console", "bell.coda", "--web");
      try {
        console.getOutputStream().close();
        browser.driver.get(console.inputReader().readLine().replace("the dashboard is at ", ""));
        browser.see("#link", "simulated");
        browser.see("#apps", "running", "bell");
        assertThat(browser.driver.getCurrentUrl()).doesNotContain("token");
        browser.press("#seconds", Keys.chord(Keys.CONTROL, "a"), "130", Keys.ENTER);
        browser.on(".output", output -> assertThat(output.getText()).isEqualTo("ring\nring"));
        browser.photograph("simulation");
      } finally {
        console.destroy();
      }
      assertThat(console.waitFor()).isZero();
    }
  }
}
