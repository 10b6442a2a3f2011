package coda.cli.console;

import coda.context.Diagnostic;
import coda.context.Source;
import coda.support.Escapes;
import coda.support.text.SourceFiles;
import coda.vm.Internals;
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
  private final List<Program> programs;

  /**
   * Takes the programs that may be loaded. They are not compiled again, so the places of their
   * errors can be compared.
   */
  ScriptedRun(
      SimulatedSession.Setup setup, List<String> hostFiles, List<Program> programs, long maxSteps) {
    this.programs = programs;
    this.session = new SimulatedSession(setup.withMaxSteps(maxSteps), this);
    session.open(hostFiles, List.of());
  }

  @Override
  public void crashed(Diagnostic error) {
    errors.add(error);
  }

  /** Runs a command, and tells whether it was accepted. */
  boolean run(String command) {
    return programIn(command, programs)
        .map(
            program ->
                command.startsWith("deploy ")
                    ? session.add(program)
                    : type(recorded(command, programs).text()))
        .orElseGet(() -> type(command));
  }

  private boolean type(String line) {
    return session.run(new Source("<trial>", line), Path.of(""));
  }

  /**
   * Returns a command of a trace as a scenario has it. A trace names an app by its source, which
   * may be inside a bundle.
   */
  static RecordedCommand recorded(String command, List<Program> programs) {
    return programIn(command, programs)
        .map(
            program ->
                command.startsWith("deploy ")
                    ? new RecordedCommand("deploy", List.of(program.name()))
                    : new RecordedCommand(
                        "unload "
                            + RecordedCommand.quotedIfNeeded(
                                SourceFiles.appNameOf(program.name()))))
        .orElseGet(() -> new RecordedCommand(command));
  }

  private static Optional<Program> programIn(String command, List<Program> programs) {
    if (!command.startsWith("deploy ") && !command.startsWith("unload ")) {
      return Optional.empty();
    }
    String written = command.substring(command.indexOf(' ') + 1);
    return programs.stream()
        .filter(
            program -> {
              String source = Internals.definition(program).compiled().source().name();
              return written.equals(source) || written.equals(Escapes.quoted(source));
            })
        .findFirst();
  }

  /**
   * Runs the commands {@code before}, loads some programs, and runs the commands {@code after}.
   * Tells whether a wanted error occurred, and stops there.
   */
  boolean reaches(
      List<String> before, List<Program> loaded, List<String> after, Predicate<Diagnostic> wanted) {
    before.forEach(this::run);
    if (!loaded.isEmpty()) {
      session.open(loaded);
    }
    for (int i = 0; i < after.size() && errors.stream().noneMatch(wanted); i++) {
      errors.clear();
      run(after.get(i));
    }
    return errors.stream().anyMatch(wanted);
  }
}
