package coda.host.simulation;

import coda.context.DiagnosticException;
import java.nio.file.Path;
import java.util.List;

/** Writes the steps of a simulation as a scenario. The console does that, as it knows the files. */
public interface ScenarioSaver {
  /**
   * A scenario that has been written.
   *
   * @param failures what running it has reported, or nothing if it passes
   */
  record Saved(Path file, String text, String failures) {}

  /** Tells whether a file is there already. */
  boolean exists(String file);

  /** Throws {@link DiagnosticException} if the file cannot be written. */
  Saved save(String file, List<TakenStep> steps);
}
