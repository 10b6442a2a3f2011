package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The House screen: rooms, devices, controls and facts. The last test stops the host. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DashboardHouseTest extends BrowserTest {
  private static final String CELSIUS = "[name='celsius(_)']";
  private static final String LUX = "[name='lux(0..100000)']";
  private static final String ALL = Keys.chord(Keys.CONTROL, "a");

  @TempDir static Path directory;
  private static RunningHost host;

  @BeforeAll
  static void startHost() throws Exception {
    Files.writeString(
        directory.resolve("house.dl"),
        Files.readString(Commands.ROOT.resolve("apps/cottage/house.dl"))
            + "room(den). damp(den, 40). output power(den_lamp, on).");
    host = new RunningHost(directory, "--host", "house.dl");
    host.deploy(
        "heating",
        """
        context {
          system celsius(float).
          output power(string, string).
          cold :- celsius(T), T < 100.0.
          wanted(den_lamp).
          power(den_lamp, on) :- wanted(den_lamp).
        }""");
  }

  @AfterAll
  static void stopHost() {
    host.close();
  }

  private static void open(String place) throws InterruptedException {
    browser.open(host.url, host.token, place);
  }

  private static void awaitRows(String goal, String rows) throws InterruptedException {
    RunningHost.eventually(() -> assertThat(host.rows(null, goal)).isEqualTo(rows));
  }

  private static void seeValue(String field, String value) throws InterruptedException {
    browser.on(field, input -> assertThat(input.getDomProperty("value")).isEqualTo(value));
  }

  /** Has a sensor report, and waits until the page has heard it. */
  private static void report(String fact) throws InterruptedException {
    host.tell(fact);
    browser.see("#controls", fact);
  }

  @Test
  void sendsNothingBeforeTheUserCommits() throws Exception {
    open("#/house/controls");
    browser.press(CELSIUS, ALL, "2");
    report("celsius(19.7)");
    seeValue(CELSIUS, "2");
    assertThat(host.rows(null, "celsius(T)")).isEqualTo("[[19.7]]");
    browser.press(CELSIUS, "5", Keys.ENTER);
    awaitRows("celsius(T)", "[[25]]");

    browser.on(
        "[type=range]", slider -> new Actions(browser.driver).clickAndHold(slider).perform());
    report("lux(7)");
    new Actions(browser.driver).moveByOffset(20, 0).release().perform();
    browser.on(LUX, field -> assertThat(field.getDomProperty("value")).hasSize(5));
    browser.press("[type=range]", Keys.ESCAPE);
    seeValue(LUX, "7");
    assertThat(host.rows(null, "lux(L)")).isEqualTo("[[7]]");
    browser.press("[type=range]", Keys.HOME, Keys.ENTER);
    awaitRows("lux(L)", "[[0]]");
  }

  @Test
  void asksForAValueAndReadsItAsANumber() throws Exception {
    open("#/house/controls");
    browser.press("[name=thermometer_offline]", Keys.ENTER);
    seeValue(CELSIUS, "");
    browser.press(CELSIUS, Keys.ENTER);
    browser.see(".control .message", "Enter a value first.");
    browser.press(CELSIUS, "warm", Keys.ENTER);
    browser.see(".control .message", "Enter a number");
    assertThat(host.rows(null, "celsius(T)")).isEqualTo("[]");
    for (String[] typed : new String[][] {{"21,5", "21.5"}, {".5", "0.5"}, {"21 ", "21"}}) {
      browser.press(CELSIUS, ALL, typed[0], Keys.ENTER);
      browser.see("#controls", "celsius(" + typed[1] + ")");
    }

    browser.press(LUX, ALL, "100001", Keys.ENTER);
    browser.see(".control .message", "Enter a whole number from 0 to 100000.");
    browser.press(LUX, ALL, "49", Keys.ENTER);
    awaitRows("lux(L)", "[[49]]");
  }

  @Test
  void explainsTheFactsOfWhoeverIsChosen() throws Exception {
    host.tell("celsius(12)");
    open("#/house/facts");
    browser.press("[name=occupied]", Keys.ENTER);
    browser.see("#fact-list .explanation", "phone(ada)");
    browser.press("#fact", "phone(ada)");
    browser.click("[value=retract]");
    browser.see("#fact-list .explanation", "does not hold", "phone(_)");

    browser.press("#fact", ALL, "cold", Keys.ENTER);
    browser.see("#ask .explanation", "does not hold", "in the facts of the host");
    browser.press("#whose", "heating");
    browser.see("#ask .explanation", "holds", "in the facts of heating", "celsius(12)");
    browser.see("#fact-list", "wanted(den_lamp)", "power(den_lamp, on)", "cold");

    browser.go("#/house/controls");
    browser.press("[name='door(open)']", Keys.SPACE);
    browser.see(
        ".control:has([name='door(open)'])",
        "door(shut)",
        "door(open) holds; there is no occupied");
    browser.press("[name='phone(ada)']", Keys.SPACE);
    browser.see(".control:has([name='phone(ada)'][aria-checked=true])", "Phone: ada");
  }

  @Test
  void reachesEachFactOfALongList() throws Exception {
    host.tell(IntStream.range(0, 60).mapToObj(n -> "note(" + n + ")").toArray(String[]::new));
    open("#/house/facts");
    browser.press("#fact", "note(\"" + MARKUP + "\")");
    browser.click("[value=tell]");
    browser.press("#fact-list [type=search]", "note");
    browser.see(".pager", "1–25 of 61");
    browser.press("[aria-label='Next page']", Keys.ENTER);
    browser.press("[aria-label='Next page']", Keys.ENTER);
    browser.see("#fact-list", "note(59)", MARKUP);
    browser.look(Browser.PHONE, "dark");
    browser.fitsAPhone();
    assertThat(host.get("/v1/facts?limit=100001").status()).isEqualTo(400);
  }

  @Test
  void showsRoomsAndTheirDevices() throws Exception {
    open("#/house");
    browser.see(".room", "Den", "Damp", "40");
    host.tell(
        "located(den_lamp, den)",
        "switched(den_lamp, off)",
        "located(\"loft/probe\", loft)",
        "temperature(\"loft/probe\", 18.5)");
    browser.see("#rooms", "Lamp", "heating wants on", "Off", "Loft", "Probe", "18.5 °C");
    host.tell("offline(\"loft/probe\")");
    browser.press("[type=search]", "offline");
    browser.on(
        "#rooms", rooms -> assertThat(rooms.getText()).contains("Probe").doesNotContain("Lamp"));

    browser.look(Browser.PHONE, "light");
    browser.press("[type=search]", ALL, "den lamp");
    browser.press("[href$=den_lamp]", Keys.ENTER);
    browser.see("#readings", "Power", "Off");
    browser.on(
        "#wishes .why",
        why ->
            assertThat(why.getDomAttribute("href"))
                .isEqualTo("#/history/why?fact=power%28den_lamp%2C+on%29"));
    browser.fitsAPhone();
  }

  @Test
  void locksTheControlsForAReadOnlyToken() throws Exception {
    browser.open(host.url, host.readToken(), "#/house/controls");
    browser.see("#controls", "can only look");
    assertThat(browser.script("document.querySelectorAll('.control :enabled').length"))
        .isEqualTo(0L);
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void revertsAControlWhileTheHostIsDown() throws Exception {
    host.tell("celsius(18)");
    browser.look(Browser.PHONE, "light");
    open("#/house/controls");
    seeValue(CELSIUS, "18");
    browser.fitsAPhone();
    host.close();
    browser.press("[name=lock_online]", Keys.SPACE);
    browser.see(".control:has([name=lock_online][aria-checked=true]) .message", "does not answer");
    browser.press(CELSIUS, ALL, "30", Keys.ENTER);
    browser.see(".control:has(" + CELSIUS + ") .message", "does not answer");
    seeValue(CELSIUS, "18");
  }
}
