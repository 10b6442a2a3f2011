package coda.vm.runtime;

import coda.context.DiagnosticException;
/**
 * Where calls enter an app. Any thread may use it, with no lock. An app that replaces another takes
 * over its gate, so a caller may keep one for as long as the app is loaded in any version.
 */
public final class CallGate {
  /**
   * Returns a function of the app as it was at the latest rest.
   *
   * @throws NotViableException if the app is suspended
   * @throws IllegalStateException if it has not started, has failed or is closed
   * @throws DiagnosticException if the function has not been prepared
   */
  public ReadyCall open(String function) {
    throw new UnsupportedOperationException();
  }
}
