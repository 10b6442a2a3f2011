package coda.cli.console;

import coda.support.Prose;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The first word of each {@link Command}, with its line in {@code help}. */
enum Verb {
  HOST("host", "FILE", "Sets the host, and starts the apps again on it."),
  LOAD("load", "APP, …", "Links, verifies and starts apps, in place of all that are loaded."),
  DEPLOY("deploy", "APP, …", "Does so beside the other apps, in place of any of the same name."),
  REPLACE("replace", "APP, …", "Does as `deploy`, and keeps the old version's facts and timers."),
  UNLOAD("unload", "[NAME]", "Takes an app away, with its outputs."),
  RELOAD(
      "reload",
      "[NAME]",
      "Loads an app's file again, or all. If that is rejected, the old apps stay."),
  RESTART(
      "restart",
      "[after 5m] [with A, …]",
      "Starts the apps again on their facts, as a host does after being down."),
  IN("in", "NAME COMMAND", "Runs a command for one of several apps, or for the `host`."),
  TELL(
      "tell",
      "[app] A, …",
      "Adds facts to the host, or to the app, as one change. `not A` retracts."),
  RETRACT("retract", "[app] A, …", "Removes facts; `_` stands for any value."),
  PRETEND("pretend", "A, …", "Does as `tell`, and takes outputs as published by some other app."),
  EMIT("emit", "Name {json}", "Delivers an event."),
  ADVANCE("advance", "5s [with A, …]", "Moves the clock, and runs the timers that fall due."),
  CLOCK(
      "clock",
      "TIME [ZONE] [LAT,LON]",
      "Sets the date and time, such as 2027-03-28T01:30, and the place."),
  ASK("?-", "G", "Answers a goal."),
  WHY("why", "[not] A", "Proves a goal, or shows what is missing."),
  EXPECT(
      "expect",
      "G",
      "Asserts a goal, or: output \"text\", emitted Name {json}, running, suspended."),
  CALL(
      "call",
      "f [JSON] [with A, …]",
      "Calls a function with facts of its own. `why` or `expect` may go first."),
  EVAL("eval", "e", "Verifies and runs an expression in the app's scope."),
  TYPE("type", "e", "Gives the type of an expression."),
  FACTS("facts", "", "Lists the context."),
  OUTPUTS("outputs", "", "Lists the outputs, with the apps that publish them."),
  CASES("cases", "", "Shows the case that each dispatch would take now."),
  SEED("seed", "N", "Sets what Random draws from now on."),
  UNDO("undo", "", "Takes back the last change, and all that followed from it."),
  SAVE("save", "FILE", "Writes the commands so far as a scenario."),
  HELP("help", "", "Shows this."),
  QUIT("quit", "", "Leaves; so does Ctrl-D.");

  final String word;
  final String argument;

  private final String purpose;

  Verb(String word, String argument, String purpose) {
    this.word = word;
    this.argument = argument;

    this.purpose = purpose;
  }

  /** Tells whether the verb cannot stand alone. What is in square brackets may be left out. */
  boolean needsArgument() {
    return !argument.matches("(\\[[^]]*] ?)*");
  }

  /** Tells whether it does the same whichever app is chosen, so that `in` cannot go before it. */
  boolean ignoresApp() {
    return switch (this) {
      case UNLOAD,
          RELOAD,
          TELL,
          RETRACT,
          ASK,
          WHY,
          EXPECT,
          CALL,
          EVAL,
          TYPE,
          FACTS,
          OUTPUTS,
          CASES ->
          false;
      default -> true;
    };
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
