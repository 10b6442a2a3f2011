package coda.vm.lower;

import coda.lang.code.Code;
import coda.lang.code.Symbol;
import coda.lang.syntax.Pattern;
import coda.vm.exec.Matcher;
import coda.vm.values.Cons;
import coda.vm.values.Data;
import coda.vm.values.RecordValue;
import coda.vm.values.Values;
import java.util.List;

/** Lowers patterns. */
final class Patterns {
  private final Code code;
  private final Variables variables;
  private final Records records;

  Patterns(Code code, Variables variables, Records records) {
    this.records = records;
    this.code = code;
    this.variables = variables;
  }

  Matcher lower(Pattern pattern, boolean isGlobal) {
    if (pattern instanceof Pattern.Variable variable) {
      return variables.declare(variable, isGlobal);
    } else if (pattern instanceof Pattern.Annotated annotated) {
      return lower(annotated.pattern(), isGlobal);
    } else if (pattern instanceof Pattern.Scalar scalar) {
      Object literal = scalar.value();
      return (value, frame) -> Values.compare(literal, value, null) == 0;
    } else if (pattern instanceof Pattern.Tuple tuple) {
      return tuple(lowerAll(tuple.items(), isGlobal));
    } else if (pattern instanceof Pattern.RecordOf record) {
      return record(
          record.fields().stream()
              .map(field -> records.position(field.label()))
              .toArray(Records.Position[]::new),
          lowerAll(record.fields().stream().map(Pattern.Field::pattern).toList(), isGlobal));
    } else if (pattern instanceof Pattern.ListOf list) {
      Matcher[] items = lowerAll(list.items(), isGlobal);
      return list(
          items,
          list.rest() == null
              ? (value, frame) -> ((Cons) value).isEmpty()
              : lower(list.rest(), isGlobal));
    } else if (pattern instanceof Pattern.Construct construct) {
      int tag = ((Symbol.Constructor) code.symbolOf(construct.constructor())).tag();
      Matcher payload =
          construct.payload() == null
              ? (value, frame) -> true
              : lower(construct.payload(), isGlobal);
      return (value, frame) ->
          ((Data) value).constructor().tag() == tag
              && payload.match(((Data) value).payload(), frame);
    }
    return (value, frame) -> true;
  }

  private Matcher[] lowerAll(List<Pattern> patterns, boolean isGlobal) {
    return patterns.stream().map(pattern -> lower(pattern, isGlobal)).toArray(Matcher[]::new);
  }

  private static Matcher tuple(Matcher[] items) {
    return (value, frame) -> {
      for (int i = 0; i < items.length; i++) {
        if (!items[i].match(((Object[]) value)[i], frame)) {
          return false;
        }
      }
      return true;
    };
  }

  private static Matcher record(Records.Position[] positions, Matcher[] fields) {
    return (value, frame) -> {
      for (int i = 0; i < fields.length; i++) {
        if (!fields[i].match(((RecordValue) value).get(positions[i].in(frame)), frame)) {
          return false;
        }
      }
      return true;
    };
  }

  private static Matcher list(Matcher[] items, Matcher rest) {
    return (value, frame) -> {
      Cons list = (Cons) value;
      for (Matcher item : items) {
        if (list.isEmpty() || !item.match(list.head, frame)) {
          return false;
        }
        list = list.tail();
      }
      return rest.match(list, frame);
    };
  }
}
