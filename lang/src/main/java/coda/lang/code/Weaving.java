package coda.lang.code;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.lang.syntax.Statement;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a run needs for advice and for tests of types. All of it is empty in an app that has
 * neither.
 *
 * @param joinPoints the functions that advice or a stack may see, by the place of their lambda
 * @param testedTypes by their spans: the type of what a {@code typecase} tests, and what each case
 *     and each probe takes
 * @param tests the probes that apply only where their type fits
 * @param arguments the types that each use of a name passes, after its indexes
 * @param abstractions the types that a statement takes, by its identity
 */
public record Weaving(
    Map<Span, JoinPoint> joinPoints,
    Map<Span, RuntimeType> testedTypes,
    Set<Span> tests,
    Map<Span, List<RuntimeType>> arguments,
    Map<Statement, RecordLayout.Abstraction> abstractions,
    boolean keepsStack) {
  /**
   * A named function.
   *
   * @param id the place of its name
   * @param hasAfter whether advice may follow it, so that its last call is no tail call
   */
  public record JoinPoint(
      Span id, String name, RuntimeType argument, RuntimeType result, boolean hasAfter) {}

  public RuntimeType typeAt(Span place) {
    return requireNonNull(testedTypes.get(place));
  }

  /** Tells whether code that was lowered for another weaving is right for this one too. */
  public boolean agreesWith(Weaving other) {
    return RecordLayout.agree(joinPoints, other.joinPoints)
        && RecordLayout.agree(testedTypes, other.testedTypes)
        && RecordLayout.agree(arguments, other.arguments);
  }
}
