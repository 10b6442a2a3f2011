package coda.context.syntax;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Resolves the names of predicates in one text. A predicate that a module declares {@code private}
 * gets a qualified name: {@code left} in the module {@code Timer} is {@code Timer.left}. No other
 * file can write that name, so nothing after the parser needs to know of privacy.
 */
public interface PredicateScope {
  /** Takes each name as it is. A user who inspects an app may ask about any of its predicates. */
  PredicateScope OPEN = (written, place) -> written;

  /**
   * Returns the predicate that a name stands for.
   *
   * @throws DiagnosticException if the text may not use the name
   */
  Predicate resolve(Predicate written, Span place);

  /**
   * Returns the scope of a file.
   *
   * @param declared has the private predicates of that module, by their qualified names
   */
  static PredicateScope of(String module, Set<Predicate> declared) {
    return (written, place) -> {
      Predicate qualified = written.module().isEmpty() ? written.in(module) : written;
      if (declared.contains(qualified) && qualified.module().orElseThrow().equals(module)) {
        return qualified;
      }
      return HOST.resolve(written, place);
    };
  }

  /**
   * Returns this scope, in a file that imports {@code Clock}.
   *
   * @param taken the names that the file declares, which keep their meaning
   * @param onUse hears of the uses of the clock's predicates
   */
  default PredicateScope withClock(Set<Predicate> taken, Consumer<PredicateDeclaration> onUse) {
    return (written, place) -> {
      Optional<ClockPredicate> clock = ClockPredicate.writtenAs(written);
      if (clock.isEmpty() || taken.contains(written)) {
        return resolve(written, place);
      }
      onUse.accept(clock.get().declaredAt(place));
      return clock.get().predicate();
    };
  }

  /**
   * Returns this scope, in which some {@code given} predicates are {@linkplain Predicate#ofCall of
   * a call}.
   */
  default PredicateScope inCall(Set<Predicate> given) {
    return (written, place) -> {
      Predicate meant = resolve(written, place);
      return given.contains(meant) ? new Predicate(meant.name(), meant.arity(), null, true) : meant;
    };
  }

  /** The scope of a host's file, which has no private predicates. */
  PredicateScope HOST =
      (written, place) -> {
        if (written.module().isPresent()) {
          throw new DiagnosticException(
              Diagnostic.error(
                  "unknown-predicate",
                  place,
                  "only the module "
                      + written.module().orElseThrow()
                      + " can use "
                      + written
                      + ", and only if it declares it `private`",
                  "a predicate that is not private has no prefix: write `"
                      + written.unqualified().name()
                      + "`"));
        }
        return written;
      };
}
