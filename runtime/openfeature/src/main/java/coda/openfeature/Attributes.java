package coda.openfeature;

import coda.context.host.GivenPredicates;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.TypedData;
import coda.context.syntax.Variability;
import dev.openfeature.sdk.EvaluationContext;
import dev.openfeature.sdk.Value;
import dev.openfeature.sdk.exceptions.InvalidContextError;
import dev.openfeature.sdk.exceptions.OpenFeatureError;
import dev.openfeature.sdk.exceptions.TargetingKeyMissingError;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An evaluation's context, as the facts of a call. A given predicate takes the attribute of its
 * name, in snake case or in camel case. Other attributes are ignored, since a program has one
 * context for all its flags and hooks.
 */
record Attributes(@Nullable EvaluationContext context, GivenPredicates given) {
  private static final Predicate TARGETING_KEY = new Predicate("targeting_key", 1);

  /** Throws {@link InvalidContextError} for an attribute that has no form as facts. */
  List<Fact> toFacts() {
    List<Fact> facts = new ArrayList<>();
    for (Predicate predicate : given.declarations().keySet()) {
      Value value = attributeFor(predicate);
      if (value != null && !value.isNull()) {
        try {
          rowsOf(value, predicate.arity()).forEach(row -> facts.add(fact(predicate, row)));
        } catch (IllegalArgumentException e) {
          throw new InvalidContextError("for " + predicate + ", " + e.getMessage());
        }
      }
    }
    return facts;
  }

  private @Nullable Value attributeFor(Predicate predicate) {
    if (context == null) {
      return null;
    } else if (predicate.equals(TARGETING_KEY)) {
      String key = context.getTargetingKey();
      return key == null ? null : new Value(key);
    }
    Value exact = context.getValue(predicate.name());
    return exact != null ? exact : context.getValue(camelCase(predicate.name()));
  }

  private static String camelCase(String name) {
    StringBuilder camel = new StringBuilder(name);
    for (int at = camel.indexOf("_");
        at >= 0 && at + 1 < camel.length();
        at = camel.indexOf("_", at)) {
      camel.deleteCharAt(at).setCharAt(at, Character.toUpperCase(camel.charAt(at)));
    }
    return camel.toString();
  }

  /** A list has one fact for each item. With several columns, each item is itself a list. */
  private static List<List<Value>> rowsOf(Value value, int columns) {
    if (columns == 0) {
      if (!value.isBoolean()) {
        throw new IllegalArgumentException("expected true or false");
      }
      return value.asBoolean() ? List.of(List.of()) : List.of();
    }
    List<List<Value>> rows = itemsOf(value).stream().map(Attributes::itemsOf).toList();
    if (rows.stream().anyMatch(row -> row.size() != columns)) {
      throw new IllegalArgumentException(
          columns == 1
              ? "expected a value or a list of values"
              : "expected a list of lists of " + columns + " values");
    }
    return rows;
  }

  private static List<Value> itemsOf(Value value) {
    return value.isList() ? value.asList() : List.of(value);
  }

  private static Fact fact(Predicate predicate, List<Value> row) {
    return new Fact(predicate, row.stream().map(Attributes::constant).toList());
  }

  private static Constant constant(Value value) {
    if (value.isInstant()) {
      return new Constant.Int(value.asInstant().getEpochSecond());
    }
    return TypedData.constant(value.isBoolean() ? value.asBoolean().toString() : value.asObject());
  }

  /** Returns the error for facts that are outside the app's envelope. */
  OpenFeatureError refusal(String reason) {
    return attributeFor(TARGETING_KEY) == null && needsTargetingKey()
        ? new TargetingKeyMissingError(reason)
        : new InvalidContextError(reason);
  }

  private boolean needsTargetingKey() {
    return given.envelope().stream()
        .anyMatch(
            each ->
                each.count() == Variability.Count.ONE
                    && each.members().stream()
                        .allMatch(member -> member.predicate().equals(TARGETING_KEY)));
  }
}
