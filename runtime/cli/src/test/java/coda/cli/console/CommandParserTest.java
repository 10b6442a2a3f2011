package coda.cli.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Source;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class CommandParserTest {
  private static Command parse(String line) {
    return CommandParser.parse(new CommandScanner(new Source("<test>", line)), Path.of("scripts"));
  }

  @Test
  void aKeywordWithNothingToQualifyIsAPredicate() {
    assertThat(parse("expect output(X)")).isInstanceOf(Command.ExpectGoal.class);
    assertThat(parse("expect emitted")).isInstanceOf(Command.ExpectGoal.class);
    assertThat(parse("expect running, idle")).isInstanceOf(Command.ExpectGoal.class);
    assertThat(parse("tell app(x)"))
        .isInstanceOfSatisfying(
            Command.ChangeFacts.class, change -> assertThat(change.ofApp()).isFalse());
  }

  @Test
  void keywordsChooseTheKindOfExpectation() {
    assertThat(parse("expect output \"on\"")).isInstanceOf(Command.ExpectOutput.class);
    assertThat(parse("expect emitted Relay {}")).isInstanceOf(Command.ExpectEmitted.class);
    assertThat(parse("expect running. % still")).isInstanceOf(Command.ExpectState.class);
  }

  @Test
  void aFileIsNamedFromTheFolderOfTheLine() {
    assertThat(parse("load ../app.coda"))
        .isInstanceOfSatisfying(
            Command.Load.class,
            load -> assertThat(load.files().from(Path.of(""))).containsExactly("app.coda"));
  }

  @Test
  void nothingMayFollowAnEvent() {
    assertThatThrownBy(() -> parse("emit Ring {} again"))
        .hasMessageContaining("expected the end of the line");
  }
}
