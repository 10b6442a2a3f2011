package coda.vm.exec;

import coda.context.DiagnosticException;
import coda.context.Span;

/**
 * A console expression that is ready to run in an app that has started.
 *
 * @param declarations those of the library modules that the expression needs and the app does not
 */
public record ConsoleEvaluation(
    Activator activator, Routine declarations, Routine body, int frameSize, Span span) {
  /**
   * Runs the declarations and then the expression, each as one activation, and returns the value.
   *
   * @param check runs last in the expression's activation, and may fail it
   * @throws DiagnosticException on a run-time error, once the updates are rolled back
   */
  public Object run(Runnable check) {
    activator.activate(declarations, new Object[frameSize], () -> {});
    activator.machine.lastCallSite = span;
    return activator.activate(body, new Object[frameSize], check);
  }
}
