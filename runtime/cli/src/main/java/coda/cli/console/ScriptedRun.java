package coda.cli.console;

import coda.context.Diagnostic;
import coda.context.Source;
import coda.vm.Program;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A silent simulation that runs generated commands and collects their run-time errors. The steps of
 * each activation are limited.
 */
final class ScriptedRun implements SessionListener {
  final SimulatedSession session;
  final List<Diagnostic> errors = new ArrayList<>();

  ScriptedRun(SimulatedSession.Setup setup, List<String> hostFiles, long maxSteps) {
    this.session = new SimulatedSession(setup.withMaxSteps(maxSteps), this);
    session.open(hostFiles, Optional.empty());
  }

  @Override
  public void crashed(Diagnostic error) {
    errors.add(error);
  }

  /** Runs a command, and tells whether it was accepted. */
  boolean run(String command) {
    return session.run(new Source("<trial>", command), Path.of(""));
  }

  /**
   * Runs the commands {@code before}, loads the program, and runs the commands {@code after}. Tells
   * whether a wanted error occurred, and stops there.
   */
  boolean reaches(
      List<String> before, Program program, List<String> after, Predicate<Diagnostic> wanted) {
    before.forEach(this::run);
    session.open(program);
    for (int i = 0; i < after.size() && errors.stream().noneMatch(wanted); i++) {
      errors.clear();
      run(after.get(i));
    }
    return errors.stream().anyMatch(wanted);
  }
}
