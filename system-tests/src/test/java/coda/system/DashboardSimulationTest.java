package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The dashboard of {@code coda console --web}. */
class DashboardSimulationTest extends BrowserTest {
  private static final String HOST =
      """
      volatile door, motion, bulb.
      bulb.
      output alarm, rung(_).
      """;

  private static final String BELL =
      """
      context {
        system door, motion.
        output alarm, rung(string).
        alarm :- door for 5m, not motion within 10m.
      }
      event Ring = {who : string, times : int, at : {door : string, floor : int option}, van : {plate : int} option}
      on Ring ring -> tell rung($ring.who)
      every 1h -> println "dong"
      """;

  private static final String LAMP =
      """
      context { system bulb. }
      every day at 07:30 -> adapt { | bulb -> println "up" }
      """;

  @TempDir Path directory;

  @Test
  void takesStepsUndoesThemAndSavesThem() throws Exception {
    Files.writeString(directory.resolve("hall.dl"), HOST);
    Files.writeString(directory.resolve("bell.coda"), BELL);
    Files.writeString(directory.resolve("lamp.coda"), LAMP);
    Process console =
        RunningHost.launch(
            List.of(),
            directory,
            "console",
            "lamp.coda",
            "bell.coda",
            "--host",
            "hall.dl",
            "--zone",
            "Europe/Rome",
            "--web");
    try (PrintWriter prompt = new PrintWriter(console.outputWriter(), true)) {
      browser.driver.get(console.inputReader().readLine().replace("the dashboard is at ", ""));
      opensOnTheRefusal();
      prompt.println("tell door, motion");
      prompt.println("retract motion");
      countsDownAndUndoes();
      sendsAnEvent();
      prompt.println("advance 1d");
      browser.see("#clock", "Tue 2 Jan");
      prompt.println("undo");
      browser.see("#clock", "Mon 1 Jan");
      // With no more input, the console serves the page until a signal.
      console.getOutputStream().close();
      restartsAndSaves();
      startsOver();
    } finally {
      console.destroy();
    }
    assertThat(console.waitFor()).as("the exit code of a rejection").isEqualTo(1);
  }

  private void opensOnTheRefusal() throws Exception {
    browser.see(".refused", "lamp was refused", "this adapt applies", "loses bulb");
    assertThat(browser.driver.getCurrentUrl()).doesNotContain("token");
    browser.photograph("simulation-refused");
    browser.click(".refused .edit");
    browser.on(
        ".CodeMirror",
        editor ->
            browser.driver.executeScript(
                "arguments[0].CodeMirror.setValue(arguments[1])",
                editor,
                LAMP.replace("\"up\" }", "\"up\" | _ -> () }")));
    browser.click("#deploy");
    browser.see("#steps", "deploy bell", "deploy lamp");
    browser.see("#due", "every 1h", "every day at 07:30", "7 h 30 min");
    assertThat(browser.script("document.querySelector('.refused')")).isNull();
  }

  private void countsDownAndUndoes() throws Exception {
    browser.see("#due", "door for 5m", "motion within 10m");
    browser.click("#skip");
    browser.see("#clock", "00:05:00");
    browser.press("#advance input", "soon", Keys.ENTER);
    browser.see("#advance .message", "length of time");
    browser.press("#advance input", Keys.ESCAPE, "5,5 min", Keys.ENTER);
    browser.see("#steps", "advance 330s");

    browser.go("#/apps/bell");
    browser.see("#app-outputs .rows", "alarm");
    browser.press("#undo", Keys.ENTER);
    browser.see("#clock", "00:05:00");
    browser.on("#app-outputs", card -> assertThat(card.getText()).doesNotContain("alarm"));
    browser.go("#/history");
    browser.see("main", "door");
    browser.on("main", history -> assertThat(history.getText()).doesNotContain("alarm"));
    browser.go("#/simulation");
    browser.see("#due li", "motion within 10m", "5 min");
  }

  private void sendsAnEvent() throws Exception {
    browser.press("[data-field=who]", MARKUP);
    browser.press("[data-field='at.door']", "back");
    browser.press("[data-field=times]", "1.5", Keys.ENTER);
    browser.see("#event .message", "times takes a whole number");
    browser.press("[data-field=times]", Keys.BACK_SPACE, Keys.BACK_SPACE, Keys.ENTER);
    browser.see("#event", "Sent to 1 app");
    browser.see("#steps li", "emit Ring", "back", MARKUP);
  }

  private void restartsAndSaves() throws Exception {
    browser.press("#restart input", "2 h", Keys.ENTER);
    browser.see("#clock", "02:05:00");
    browser.press("#scenario input", "../up", Keys.ENTER);
    browser.see("#scenario .message", "letters, digits");
    browser.press("#scenario input", Keys.chord(Keys.CONTROL, "a"), "evening", Keys.ENTER);
    browser.see("#saved", "it passes");
    browser.photograph("simulation");
    browser.look(Browser.PHONE, "dark");
    browser.fitsAPhone();
    browser.photograph("simulation-phone");
    browser.press("#scenario input", Keys.ENTER);
    browser.see("#scenario .message", "evening.scenario already");

    assertThat(directory.resolve("evening.scenario"))
        .content()
        .contains(
            "deploy bell.coda\n",
            "deploy evening.scenario.apps/1/lamp.coda\n",
            "restart after 2h\nin host expect alarm\n")
        .doesNotContain("advance 1d");
    assertThat(Transcript.run("test evening.scenario", directory).out()).startsWith("passed");
  }

  private void startsOver() throws Exception {
    browser.press("#start-over", Keys.ENTER);
    browser.driver.switchTo().alert().accept();
    browser.see("#clock", "00:00:00");
    browser.see(".refused", "lamp was refused");
    browser.on(
        "#undo", undo -> assertThat(undo.getDomAttribute("aria-disabled")).isEqualTo("true"));
  }
}
