package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The screens that say whether all is well, and what happened and why. */
class DashboardHistoryTest extends BrowserTest {
  private static RunningHost host;

  @BeforeAll
  static void startHost(@TempDir Path directory) throws Exception {
    Files.writeString(
        directory.resolve("host.dl"),
        """
        oneof celsius(0..40), broken.  celsius(21).
        volatile note(_).
        output power(heater, on).
        camera.
        """);
    host = new RunningHost(directory, "--host", "host.dl");
    host.deploy(
        "heating",
        """
        context {
          system celsius(int).
          output power(string, string).
          power(heater, on) :- celsius(T), T < 18.
          never power(heater, on), celsius(T), T > 25.
        }
        """);
  }

  @AfterAll
  static void stopHost() {
    host.close();
  }

  @Test
  void theHeadlineFollowsTheAppsAndNoticesAFrozenHost() throws Exception {
    host.deploy(
        "shutter",
        "context { system camera. }  event Shot = {n : int}  on Shot s -> adapt { camera -> () }");
    browser.open(host.url, host.readToken(), "#/");
    browser.see("#headline", "All is well", "2 apps are running");
    browser.see("#overview-apps", "heating", "Proved to keep 1 promise");

    host.patch("retract", "camera");
    browser.see("#headline", "1 thing needs attention", "1 app is suspended");
    browser.see("#attention", "shutter is suspended", "no case of this adapt applies");
    browser.look(Browser.PHONE, "dark");
    browser.fitsAPhone();
    browser.press(".recent [data-kind=suspension]", Keys.ENTER);
    browser.see("#causes", "camera stopped being true");

    host.tell("camera");
    browser.go("#/");
    browser.see("#headline", "All is well");
    signal("STOP");
    try {
      browser.see("#headline", "No word from the host");
    } finally {
      signal("CONT");
    }
    browser.see("#headline", "All is well");
  }

  private static void signal(String name) throws Exception {
    String command = "kill -" + name + " " + host.process.pid();
    assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).isZero();
  }

  @Test
  void twoTapsSayWhyTheHeaterCameOn() throws Exception {
    host.tell("broken");
    host.tell("celsius(16)");
    browser.look(Browser.PHONE, "light");
    browser.open(host.url, host.readToken(), "#/apps");
    browser.click(".places a[href='#/history']");
    browser.click(".day [data-kind=output]");
    browser.see("h1", "heating asked for heater on");
    browser.see("#causes", "because", "celsius(16) became true");
    browser.on(".plot canvas", canvas -> {});
    browser.press(".chart summary", Keys.ENTER);
    browser.see(".chart .rows", "16", "unknown");
    browser.fitsAPhone();

    browser.go("#/history/why?fact=power(heater, on)");
    browser.see("#causes", "celsius(16) became true");
    browser.go("#/history/999999");
    browser.see(".empty", "no such entry");
  }

  @Test
  void theTimelineIsSearchedAndPaged() throws Exception {
    host.tell("note(\"" + MARKUP + "\")");
    for (int i = 0; i < 55; i++) {
      host.tell("note(" + i + ")");
    }
    browser.look(Browser.PHONE, "light");
    browser.open(host.url, host.token, "#/history");
    browser.press("#history-filters [type=search]", "note");
    RunningHost.eventually(
        () -> assertThat(browser.script("location.hash")).isEqualTo("#/history?about=note"));
    browser.press("#older", Keys.ENTER);
    browser.see("main", "note(54)", MARKUP);
    assertThat(browser.script("document.querySelectorAll('.day li').length")).isEqualTo(56L);
    browser.fitsAPhone();

    browser.go("#/history?at=2001-01-01T03:12");
    browser.see(".empty", "Nothing matches");
  }
}
