package coda.cli;

import java.time.Duration;

/** How one scenario went, with the diagnostics that it met. */
record TestResult(String scenario, Exit exit, String messages, Duration time) {
  boolean passed() {
    return exit == Exit.DONE;
  }
}
