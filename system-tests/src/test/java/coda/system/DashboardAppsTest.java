package coda.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The Apps screen: the list, an app's page, the editor, and deploying. */
class DashboardAppsTest extends BrowserTest {
  private static final String DEPLOY = "#/apps?deploy";
  private static final String EDITOR = "document.querySelector('.CodeMirror').CodeMirror";

  @TempDir static Path directory;
  private static RunningHost host;

  @BeforeAll
  static void startHost() throws IOException {
    Files.writeString(directory.resolve("house.dl"), "volatile online. volatile hall(motion).");
    host = new RunningHost(directory, "--host", "house.dl");
  }

  @AfterAll
  static void stopHost() {
    host.close();
  }

  @Test
  void deploysWhatIsShownAndOnlyOnce() throws Exception {
    browser.open(host.url, host.token, DEPLOY);
    refusesABlankSource();
    takesAnEditedFileAgainAndDeploysItOnce();
    sendsNothingForAFileThatIsNotUnicode();
    sendsABundleAsItIs();
    takesAllDroppedFiles();
    takesAFolder();
  }

  private static void refusesABlankSource() throws Exception {
    browser.press(".app-name", "blank");
    type(Keys.ENTER);
    browser.click("#deploy");
    browser.see("#outcome", "The source is blank");
    assertThat(host.get("/v1/apps/blank").status()).isEqualTo(404);
  }

  private static void takesAnEditedFileAgainAndDeploysItOnce() throws Exception {
    choose(Files.writeString(directory.resolve("hello.coda"), printing("one")));
    browser.see(".editor", "one");
    choose(Files.writeString(directory.resolve("hello.coda"), "\uFEFF" + printing("two")));
    browser.see(".editor", "two");
    browser.on("#deploy", button -> new Actions(browser.driver).doubleClick(button).perform());
    browser.see("#outcome", "hello is deployed, and is running");
    browser.click("#deploy");
    assertThat(host.logOf("hello")).isEqualTo("two\n");
  }

  private static void sendsNothingForAFileThatIsNotUnicode() throws Exception {
    choose(Files.writeString(directory.resolve("latin.coda"), printing("café"), ISO_8859_1));
    browser.see("main", "latin.coda is not Unicode text");
    browser.on("#deploy", button -> assertThat(button.isEnabled()).isFalse());
  }

  private static void sendsABundleAsItIs() throws Exception {
    Files.writeString(directory.resolve("hello.coda"), printing("three"));
    Transcript.run("build hello.coda", directory);
    choose(directory.resolve("hello.cob"));
    browser.see("#bundle", "hello.cob");
    browser.see(".replacement", "This replaces the deployed version of hello");
    assertThat(browser.driver.findElements(By.cssSelector(".editor"))).isEmpty();
    browser.click("#deploy");
    browser.see("#outcome", "hello has replaced its old version, and is running");
    assertThat(host.logOf("hello")).isEqualTo("two\nthree\n");
  }

  private static void takesAllDroppedFiles() throws Exception {
    browser.driver.executeScript(
        """
        const dataTransfer = new DataTransfer();
        arguments[0].forEach(([name, text]) => dataTransfer.items.add(new File([text], name)));
        document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}));""",
        List.of(
            List.of("first.coda", "import SmartHome\nlet main () = println SmartHome.word"),
            List.of("smart_home.coda", "let word = \"shared\""),
            List.of("second.coda", "(* import First *) // import First\n" + printing("2")),
            List.of("third.coda", "let main () = nothing")));
    browser.see("[data-app=first]", "with smart_home.coda");
    browser.click("#deploy");
    browser.see("[data-app=third]", "third is refused");
    browser.see("#batch", "2 of 3 apps deployed", "first is deployed", "second is deployed");
    assertThat(host.logOf("first")).isEqualTo("shared\n");
    browser.look(Browser.PHONE, "dark");
    browser.fitsAPhone();
  }

  private static void takesAFolder() throws Exception {
    Path folder = Files.createDirectories(directory.resolve("wide/more")).getParent();
    Files.writeString(folder.resolve("marked.coda"), "\uFEFF" + printing("café"), UTF_16BE);
    Files.writeString(folder.resolve("more/unmarked.coda"), printing("thé"), UTF_16LE);
    Files.writeString(folder.resolve("notes.txt"), "");
    browser.driver.findElement(By.id("choose-folder")).sendKeys(folder.toString());
    browser.see("#skipped", "1 file is left out");
    browser.press("#deploy", Keys.ENTER);
    browser.see("#batch", "2 of 2 apps deployed");
    assertThat(host.logOf("marked") + host.logOf("unmarked")).isEqualTo("café\nthé\n");
  }

  @Test
  void editsStopsAndRemovesAnApp() throws Exception {
    host.deploy(
        "watch", printing(MARKUP) + "\r\ncontext { system online, intruder, hall(string). }\r\n");
    browser.open(host.url, host.token, "#/apps/watch");
    browser.see("#app-log", MARKUP);
    browser.press("#app-edit", Keys.ENTER);
    showsAnErrorAtItsColumnAndKeepsTheEdit();
    saysThatTheOldVersionStillRuns();
    followsTheStateOfWhatItHasDeployed();
    stopsStartsAndRemoves();
  }

  private static void showsAnErrorAtItsColumnAndKeepsTheEdit() throws Exception {
    browser.see(".cm-keyword", "let");
    browser.script(EDITOR + ".replaceRange('let s = \"\\u{1F600}é\" ^ ', {line: 2, ch: 0})");
    type("nothing", Keys.ESCAPE, Keys.TAB);
    assertThat(browser.script("document.activeElement.closest('.editor')")).isNull();
    browser.see(".problems", "line 3, column 16");
    browser.on(".underlined", mark -> assertThat(mark.getText()).isEqualTo("nothing"));
    browser.go("#/apps");
    browser.see("#apps", "edits not deployed");
    browser.go("#/apps/watch/edit");
    browser.see(".editor", "nothing");
  }

  private static void saysThatTheOldVersionStillRuns() throws Exception {
    setThirdLine("on hall(motion) -> adapt { | online -> () }");
    browser.click("#deploy");
    browser.see(
        "#outcome",
        "watch is refused",
        "The old version still runs",
        "No case of this adapt applies");
    browser.see(".blamed-bad", "on hall(motion)");
  }

  private static void followsTheStateOfWhatItHasDeployed() throws Exception {
    setThirdLine("on hall(motion) -> adapt { | not intruder -> () }");
    browser.press("#deploy", Keys.ENTER);
    browser.see("#outcome", "has replaced its old version, and is running");
    host.tell("intruder");
    browser.see("#outcome", "and is suspended");
    browser.click("#outcome a");
    browser.see("#app-reason", "No case of this adapt applies");
  }

  private static void stopsStartsAndRemoves() throws Exception {
    browser.look(Browser.PHONE, "dark");
    browser.click("#app-switch");
    browser.see("h1", "stopped");
    browser.press("#app-switch", Keys.ENTER);
    browser.see("#start-refused", "watch is not started");
    host.patch("retract", "intruder");
    browser.press("#app-switch", Keys.ENTER);
    browser.see("h1", "running");
    browser.fitsAPhone();
    browser.click("#app-remove");
    assertThat(host.state("watch")).isEqualTo("running");
    browser.click("dialog .danger");
    browser.see("h1", "Apps");
    assertThat(host.get("/v1/apps/watch").status()).isEqualTo(404);
  }

  @Test
  void showsTroubleFirstAndOnlyShowsToAReadOnlyToken() throws Exception {
    host.deploy("calm", printing("calm"));
    host.deploy("crash", "let main () = abort \"" + MARKUP + "\"");
    browser.open(host.url, host.readToken(), "#/apps");
    browser.see("#apps li", "crash", "failed", MARKUP);
    browser.go("#/apps/crash/edit");
    browser.see(".editor", "abort");
    assertThat(browser.script(EDITOR + ".isReadOnly()")).isEqualTo(true);
    assertThat(browser.driver.findElements(By.cssSelector("#app-switch, #deploy"))).isEmpty();
  }

  private static String printing(String text) {
    return "let main () = println \"" + text + "\"";
  }

  private static void choose(Path file) {
    browser.driver.findElement(By.id("choose-files")).sendKeys(file.toString());
  }

  /** Types at the end of the source. */
  private static void type(CharSequence... keys) throws InterruptedException {
    browser.on(".CodeMirror", editor -> browser.script(EDITOR + ".focus()"));
    browser.script(EDITOR + ".execCommand('goDocEnd')");
    new Actions(browser.driver).sendKeys(keys).perform();
  }

  private static void setThirdLine(String text) {
    browser.script(EDITOR + ".replaceRange('" + text + "', {line: 2, ch: 0}, {line: 2})");
  }
}
