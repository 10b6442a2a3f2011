package coda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Drives the interactive console through a terminal. */
class TerminalTest {
  private static final String PROMPT = "coda[^>\\n]*> ";

  @Test
  void aUserCompletesRecallsInterruptsAndLeaves() throws Exception {
    try (Keyboard user = new Keyboard(Path.of("src/test/cases/console"), "app.coda", "phone.dl")) {
      assertThat(user.await("is running\\n")).contains("found pen");
      user.await(PROMPT);

      user.type("tel\tdev\tpa\t)\r");
      assertThat(user.await("ran `on device")).contains("tell device(pad)", "found pad");
      user.await(PROMPT);

      user.type("tell battery(5)\r");
      assertThat(user.await("before, .*\\n")).contains("+ low", "would now take `low`");
      user.await(PROMPT);

      user.type(
          "eval retract mode(day); tell mode(night); println \"loop\\u0021\"; let rec f x = f x in f 1\r");
      user.await("loop!");
      user.type("\u0003");
      user.await("stopped; nothing has changed");
      user.await(PROMPT);

      user.type("?- mode(M)\r");
      user.await("\\nday\\n");
      user.await(PROMPT);
      user.type("\u0010\r");
      user.await("\\nday\\n");
      user.await(PROMPT);

      user.type("\u0004");
      assertThat(user.hasLeft()).isTrue();
    }
  }
}
