package coda.lang.infer;

import coda.context.Span;
import coda.lang.types.DataType;
import coda.lang.types.Row;
import coda.lang.types.SchemeConstraints;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Checks that the fields of events hold plain data, at any depth.
 *
 * <p>The field of {@code letev Reading x = {value = x}} has a quantified type, so its constraint
 * becomes part of the scheme and is checked again at each use.
 */
final class EventFieldCheck {
  /** A type that must turn out to be plain data. */
  private record PlainConstraint(Type type, String event, Span span) {}

  private final List<PlainConstraint> constraints = new ArrayList<>();

  void requirePlain(Type record, String event, Span span) {
    constraints.add(new PlainConstraint(record, event, span));
  }

  int mark() {
    return constraints.size();
  }

  /**
   * Returns the constraints since a mark that are on quantified variables, for each use to satisfy.
   */
  SchemeConstraints generalise(int mark, Set<Type.Variable> generalised) {
    Map<Type.Variable, PlainConstraint> deferred = new LinkedHashMap<>();
    for (PlainConstraint constraint : constraints.subList(mark, constraints.size())) {
      new ViolationSearch(
              variable ->
                  deferred.put(
                      variable, new PlainConstraint(variable, constraint.event, constraint.span)))
          .firstViolation(constraint.type);
    }
    deferred.keySet().retainAll(generalised);
    return deferred.isEmpty()
        ? SchemeConstraints.NONE
        : (use, substitution) ->
            deferred.forEach(
                (variable, constraint) ->
                    constraints.add(
                        new PlainConstraint(
                            substitution.getOrDefault(variable, variable),
                            constraint.event,
                            use.span())));
  }

  /** Reports each constraint that fails. Call it once all types are known. */
  void finish(DiagnosticCollector diagnostics) {
    for (PlainConstraint constraint : constraints) {
      firstViolation(constraint.type)
          .ifPresent(
              violation -> report(constraint.event, violation, constraint.span, diagnostics));
    }
  }

  /** Describes the first part of a type that an event cannot hold, such as "a function". */
  static Optional<String> firstViolation(Type type) {
    return new ViolationSearch(variable -> {}).firstViolation(type);
  }

  static void report(String event, String violation, Span span, DiagnosticCollector diagnostics) {
    diagnostics.error(
        "event-type",
        span,
        "the event " + event + " would hold " + violation,
        "an event's fields hold numbers, strings and bools, and tuples, lists, records and data types of them");
  }

  private static final class ViolationSearch {
    private final Consumer<Type.Variable> onVariable;
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

    ViolationSearch(Consumer<Type.Variable> onVariable) {
      this.onVariable = onVariable;
    }

    Optional<String> firstViolation(Type type) {
      if (!(type.resolved() instanceof Type.Applied applied)) {
        onVariable.accept((Type.Variable) type.resolved());
        return Optional.empty();
      }
      if (!seen.add(applied)) {
        return Optional.empty();
      } else if (applied.constructor() instanceof TypeConstructor.Fields) {
        Row row = Row.of(applied);
        return first(
                row.slots().entrySet().stream()
                    .map(
                        slot ->
                            firstViolation(slot.getValue())
                                .map(violation -> violation + " in its field " + slot.getKey())))
            .or(() -> firstViolation(row.rest()));
      } else if (applied.constructor() instanceof TypeConstructor.Builtin
          || applied.constructor() instanceof TypeConstructor.Opaque) {
        return Optional.of("a " + applied.constructor().toString().toLowerCase(Locale.ROOT));
      } else if (applied.constructor() instanceof TypeConstructor.Abstract) {
        return Optional.of("a value of an unknown type");
      }
      Stream<Type> payloads =
          applied.constructor() instanceof DataType data && seen.add(data)
              ? data.constructors().stream()
                  .flatMap(constructor -> Stream.ofNullable(constructor.payload()))
              : Stream.of();
      return first(Stream.concat(applied.arguments().stream(), payloads).map(this::firstViolation));
    }

    private static Optional<String> first(Stream<Optional<String>> violations) {
      return violations.flatMap(Optional::stream).findFirst();
    }
  }
}
