package coda.cli.report;

import java.time.Duration;

/** How one scenario went, with the diagnostics that it met. */
public record TestResult(String scenario, ExitCode exit, String messages, Duration time) {
  public boolean passed() {
    return exit == ExitCode.DONE;
  }
}
