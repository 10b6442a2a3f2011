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
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Checks that events are flat: their fields hold plain data, and no records.
 *
 * <p>The field of {@code letev Reading x = {value = x}} has a quantified type, so its constraint
 * becomes part of the scheme and is checked again at each use.
 */
final class EventFieldCheck {
  /**
   * A type that must turn out to be flat.
   *
   * @param isRecord whether it is an event's record or the rest of one, and not a field's type
   */
  private record FlatConstraint(Type type, boolean isRecord, String event, Span span) {}

  private final List<FlatConstraint> constraints = new ArrayList<>();

  void requireFlat(Type record, String event, Span span) {
    constraints.add(new FlatConstraint(record, true, event, span));
  }

  int mark() {
    return constraints.size();
  }

  /**
   * Returns the constraints since a mark that are on quantified variables, for each use to satisfy.
   */
  SchemeConstraints generalise(int mark, Set<Type.Variable> generalised) {
    Map<Type.Variable, FlatConstraint> deferred = new LinkedHashMap<>();
    for (FlatConstraint constraint : constraints.subList(mark, constraints.size())) {
      new ViolationSearch(
              (variable, isRecord) ->
                  deferred.put(
                      variable,
                      new FlatConstraint(variable, isRecord, constraint.event, constraint.span)))
          .firstViolation(constraint.type, constraint.isRecord);
    }
    deferred.keySet().retainAll(generalised);
    return deferred.isEmpty()
        ? SchemeConstraints.NONE
        : (use, substitution) ->
            deferred.forEach(
                (variable, constraint) ->
                    constraints.add(
                        new FlatConstraint(
                            substitution.getOrDefault(variable, variable),
                            constraint.isRecord,
                            constraint.event,
                            use.span())));
  }

  /** Reports each constraint that fails. Call it once all types are known. */
  void finish(DiagnosticCollector diagnostics) {
    for (FlatConstraint constraint : constraints) {
      firstViolation(constraint.type, constraint.isRecord)
          .ifPresent(
              violation -> report(constraint.event, violation, constraint.span, diagnostics));
    }
  }

  /** Describes the first part of a type that an event cannot hold, such as "a function". */
  static Optional<String> firstViolation(Type type, boolean isRecord) {
    return new ViolationSearch((variable, rest) -> {}).firstViolation(type, isRecord);
  }

  static void report(String event, String violation, Span span, DiagnosticCollector diagnostics) {
    diagnostics.error(
        "event-type",
        span,
        "the event " + event + " would hold " + violation,
        "an event is flat: its fields hold numbers, strings and bools, and tuples, lists and data types of them");
  }

  private static final class ViolationSearch {
    private final BiConsumer<Type.Variable, Boolean> onVariable;
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

    ViolationSearch(BiConsumer<Type.Variable, Boolean> onVariable) {
      this.onVariable = onVariable;
    }

    Optional<String> firstViolation(Type type, boolean isRecord) {
      if (!(type.resolved() instanceof Type.Applied applied)) {
        onVariable.accept((Type.Variable) type.resolved(), isRecord);
        return Optional.empty();
      }
      if (applied.constructor() instanceof TypeConstructor.Fields && !isRecord) {
        return Optional.of("a record");
      } else if (applied.constructor() instanceof TypeConstructor.Fields) {
        Row row = Row.of(applied);
        return first(
                row.slots().entrySet().stream()
                    .map(
                        slot ->
                            firstViolation(slot.getValue(), false)
                                .map(violation -> violation + " in its field " + slot.getKey())))
            .or(() -> firstViolation(row.rest(), true));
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
      return seen.add(applied)
          ? first(
              Stream.concat(applied.arguments().stream(), payloads)
                  .map(part -> firstViolation(part, false)))
          : Optional.empty();
    }

    private static Optional<String> first(Stream<Optional<String>> violations) {
      return violations.flatMap(Optional::stream).findFirst();
    }
  }
}
