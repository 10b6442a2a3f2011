package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** Refusals and graphs, on the page and in the API behind it. */
class DashboardVerdictTest extends BrowserTest {
  private static final String HOUSE =
      """
      oneof window(shut), window(open).  window(shut).
      volatile online.  online.
      volatile motion(1..200).
      oneof inside(0..40).  inside(20).
      oneof outside(0..40).  outside(10).
      output heater(on).
      never heater(on), window(open).
      output fan(on), fan(off).
      never fan(on), fan(off).
      """;

  @TempDir static Path directory;
  private static RunningHost host;

  @BeforeAll
  static void startHost() throws Exception {
    Files.writeString(directory.resolve("house.dl"), HOUSE);
    host = new RunningHost(directory, "--host", "house.dl");
  }

  @BeforeEach
  void loadThePage() {
    browser.driver.get(host.url);
  }

  @AfterAll
  static void stopHost() {
    host.close();
  }

  @Test
  void walksTheFailureOfASuspendedApp() throws Exception {
    host.deploy(
        "latch",
        """
        context { system window(string), jammed. }
        on window(open) -> (tell aired; adapt { | not jammed -> () | not aired -> () }) // %s
        """
            .formatted(MARKUP));
    host.tell("jammed");
    RunningHost.eventually(
        () -> assertThat(host.get("/v1/apps/latch").json().containsKey("verdict")).isTrue());
    browser.open(host.url, host.readToken(), "#/apps/latch");
    browser.see(".excerpt", "line 2", MARKUP, "No case of this adapt applies");
    browser.see(".excerpt mark", "adapt");
    browser.see(".reasons", "not jammed");
    browser.see(".graph .note", "follows the steps");
    browser.see(".node.here", "window(shut)");

    browser.click("[aria-label='Next step']");
    browser.see(".chips .come", "window(open)");
    browser.see(".chips .gone", "window(shut)");
    browser.see(".node.here", "window(open)");
    browser.press(".step[aria-current]", Keys.END);
    browser.see(".node.here", "failure");
    browser.see(".chips", "aired", "window(open)");
    browser.look(Browser.PHONE, "dark");
    browser.fitsAPhone();
  }

  @Test
  void drawsARunningAppOnThePickedFacts() throws Exception {
    host.deploy(
        "airing", "context { system window(string), online. } on window(open) -> tell aired");
    browser.open(host.url, host.token, "#/apps/airing?tab=graph");
    browser.see(".node.here", "window(shut)");
    browser.click(".picker summary");
    browser.press(".picker [value=online]", Keys.SPACE);
    browser.see(".node.here", "online");
    host.patch("retract", "online");
    browser.on(".node.here", node -> assertThat(node.getText()).doesNotContain("online"));
    host.tell("online");

    browser.press(".window", "-".repeat(10));
    browser.on(
        ".sheet", sheet -> assertThat(sheet.getDomAttribute("style")).contains("scale(0.85)"));
    assertThat(browser.script("getComputedStyle(document.querySelector('.window')).touchAction"))
        .isEqualTo("pan-y");
    browser.look(Browser.PHONE, "dark");
    browser.fitsAPhone();
  }

  @Test
  void eachKindOfFailureHasItsFactsAndAWalk() {
    String system = "context { system window(string), online, motion(int). ";
    refused("adaptation", system + "} on motion(7) -> adapt { | online -> () }", "motion(7)");
    refused("invariant", system + ":- wet, online. } on window(open) -> tell wet", "wet");
    refused("never", system + "never lit, window(shut). } on window(open) -> tell lit", "lit");
    refused("policy", system + "output heater(string). heater(on) :- online. }", "heater(on)");
    refused(
        "cycle",
        system
            + "own lost. never lost. } on window(open), not up -> tell up \n on up -> retract up",
        "up");
  }

  @Test
  void aWalkHasTheOutputsOfARival() {
    host.deploy("rival", "context { system online. output fan(string). fan(off) :- online. }");
    refused(
        "policy",
        "context { system motion(int). output fan(string). fan(on) :- motion(3). }",
        "fan(on)");
  }

  private static void refused(String kind, String source, String fact) {
    RunningHost.Answer verdict = host.put("draft", source);
    assertThat(verdict.status()).as(verdict.body()).isEqualTo(422);
    JsonObject failure = verdict.json().getJsonArray("failures").getJsonObject(0);
    int steps = failure.getJsonArray("trace").size();
    assertThat(failure.getString("kind")).isEqualTo(kind);
    assertThat(failure.getJsonArray("changes")).hasSize(steps);
    assertThat(failure.getJsonArray("changes").encode()).contains("\"" + fact + "\"");

    JsonObject states = host.call("POST", "/v1/apps/draft/states", source).json();
    assertThat(states.getJsonArray("walk")).as(states.encode()).hasSize(steps + 1);
    assertThat(states.getJsonArray("nodes").encode())
        .contains("\"" + fact + "\"", "\"failure\":true");
    assertThat(host.get("/v1/apps/draft").status()).isEqualTo(404);
  }

  @Test
  void aRunningAppsGraphHasNoFailure() {
    List<String> apps =
        List.of(
            // Its start would fail if it ran again.
            "let main () = adapt { | not done -> tell done }",
            // Only linear arithmetic proves this.
            """
            context { system inside(int), outside(int). }
            every 1h -> adapt { | inside(I), outside(O), I > O -> () | inside(I), outside(O), I <= O -> () }
            """);
    for (String source : apps) {
      host.deploy("proved?fresh=true", source);
      for (String drawing : List.of("graph", "states")) {
        RunningHost.Answer answer = host.get("/v1/apps/proved/" + drawing);
        assertThat(answer.body()).contains("\"nodes\"").doesNotContain("\"failure\":true");
      }
    }
  }
}
