package coda.cli.console;

import coda.support.Prose;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The commands of the console. */
enum Verb {
  HOST("host", "FILE", true, "Sets the host, and starts the app again on it."),
  LOAD("load", "APP", true, "Links, verifies and starts an app."),
  RELOAD("reload", "", true, "Loads the app's file again. If that is rejected, the old app stays."),
  TELL(
      "tell",
      "[app] A, …",
      true,
      "Adds facts to the host, or to the app, as one change. `not A` retracts."),
  RETRACT("retract", "[app] A, …", true, "Removes facts; `_` stands for any value."),
  EMIT("emit", "Name {json}", true, "Delivers an event."),
  ADVANCE("advance", "5s", true, "Moves the clock, and runs the timers that fall due."),
  ASK("?-", "G", false, "Answers a goal."),
  WHY("why", "[not] A", false, "Proves a goal, or shows what is missing."),
  EXPECT(
      "expect",
      "G",
      false,
      "Asserts a goal, or: output \"text\", emitted Name {json}, running, suspended."),
  EVAL("eval", "e", true, "Verifies and runs an expression in the app's scope."),
  TYPE("type", "e", false, "Gives the type of an expression."),
  FACTS("facts", "", false, "Lists the context."),
  CASES("cases", "", false, "Shows the case that each dispatch would take now."),
  SEED("seed", "N", true, "Sets what Random draws from now on."),
  UNDO("undo", "", false, "Takes back the last change, and all that followed from it."),
  SAVE("save", "FILE", false, "Writes the commands so far as a scenario."),
  HELP("help", "", false, "Shows this."),
  QUIT("quit", "", false, "Leaves; so does Ctrl-D.");

  final String word;
  final String argument;

  /** Whether it may change the simulation, and so can be undone. */
  final boolean changes;

  private final String purpose;

  Verb(String word, String argument, boolean changes, String purpose) {
    this.word = word;
    this.argument = argument;
    this.changes = changes;
    this.purpose = purpose;
  }

  static List<String> words() {
    return Arrays.stream(values()).map(verb -> verb.word).toList();
  }

  static String help(Set<Verb> verbs) {
    return Prose.table(
        verbs.stream()
            .map(verb -> List.of(verb.word + " " + verb.argument, verb.purpose))
            .toList());
  }
}
