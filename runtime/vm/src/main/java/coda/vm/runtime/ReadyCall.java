package coda.vm.runtime;

import coda.context.DiagnosticException;
import coda.context.syntax.Fact;
import java.util.List;
import coda.lang.code.PlainType;
import coda.context.Span;
/**
 * A prepared function of one version of an app, on one snapshot. It takes and gives Coda values,
 * which must be of this version's types. Any thread may use it.
 */
public final class ReadyCall {
  /** A result, with the cases that were chosen on the way to it. */
  public record Explained(Object value, List<ChosenCase> choices) {}

  /** A case that was chosen, why its goal held, and why those of the cases before it did not. */
  public record ChosenCase(Span place, String goal, Object reasons, List<Object> passedOver) {}

  /** Returns the type of each argument. */
  public List<PlainType> parameters() {
    throw new UnsupportedOperationException();
  }

  public PlainType result() {
    throw new UnsupportedOperationException();
  }

  /**
   * Runs the function on this thread.
   *
   * @throws DiagnosticException if the facts are outside the envelope
   * @throws ActivationException on a run-time error
   */
  public Object call(Object[] arguments, List<Fact> given) {
    throw new UnsupportedOperationException();
  }

  /** Does as {@link #call}, and explains each choice. */
  public Explained explain(Object[] arguments, List<Fact> given) {
    throw new UnsupportedOperationException();
  }
}
