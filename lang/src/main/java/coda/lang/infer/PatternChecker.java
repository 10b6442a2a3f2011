package coda.lang.infer;

import coda.lang.syntax.Expr;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.types.DataType;
import coda.lang.types.Row;
import coda.lang.types.Subtyping;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Checks a pattern against the type of the value that it matches, and finds the types of its
 * variables. Well-typed patterns then go to {@link ExhaustivenessCheck}.
 */
final class PatternChecker {
  private static final String HELP = "a pattern has the type of the value that it takes apart";

  private final InferenceState state;
  private final Map<Name, DataType.Constructor> constructors = new HashMap<>();

  PatternChecker(InferenceState state) {
    this.state = state;
  }

  /** Returns the variables of a pattern that must match every value, with their types. */
  Map<Pattern.Variable, Type> irrefutable(Pattern pattern, Type type) {
    int errors = state.diagnostics.errorCount();
    Map<Pattern.Variable, Type> bound = variables(pattern, type);
    if (state.diagnostics.errorCount() == errors && !(pattern instanceof Pattern.Variable)) {
      new ExhaustivenessCheck(constructors, pattern.span())
          .checkIrrefutable(pattern, state.diagnostics);
    }
    return bound;
  }

  /** Returns the variables of each pattern of a {@code match}, with their types. */
  List<Map<Pattern.Variable, Type>> arms(Expr.Match match, Type subject) {
    int errors = state.diagnostics.errorCount();
    List<Pattern> patterns = match.arms().stream().map(Expr.Arm::pattern).toList();
    List<Map<Pattern.Variable, Type>> bound =
        patterns.stream().map(p -> variables(p, subject)).toList();
    if (state.diagnostics.errorCount() == errors) {
      new ExhaustivenessCheck(constructors, match.span()).checkMatch(patterns, state.diagnostics);
    }
    return bound;
  }

  private Map<Pattern.Variable, Type> variables(Pattern pattern, Type type) {
    Map<Pattern.Variable, Type> bound = new LinkedHashMap<>();
    check(pattern, type, bound);
    checkDistinct(bound.keySet());
    return bound;
  }

  void checkDistinct(Collection<Pattern.Variable> variables) {
    Set<String> names = new HashSet<>();
    for (Pattern.Variable variable : variables) {
      if (!names.add(variable.name())) {
        state.diagnostics.error(
            "duplicate-name",
            variable.span(),
            variable.name() + " is bound twice here",
            "rename one of the two");
      }
    }
  }

  private void check(Pattern pattern, Type type, Map<Pattern.Variable, Type> bound) {
    if (pattern instanceof Pattern.Variable variable) {
      bound.put(variable, type);
    } else if (pattern instanceof Pattern.Scalar scalar) {
      expectConstructor(
          pattern, type, ((Type.Applied) state.literalType(scalar.value())).constructor());
    } else if (pattern instanceof Pattern.Tuple tuple) {
      Type.Applied shape =
          expectConstructor(pattern, type, new TypeConstructor.Tuple(tuple.items().size()));
      for (int i = 0; i < tuple.items().size(); i++) {
        check(tuple.items().get(i), shape.argument(i), bound);
      }
    } else if (pattern instanceof Pattern.ListOf list) {
      Type.Applied shape = expectConstructor(pattern, type, DataType.LIST);
      list.items().forEach(item -> check(item, shape.argument(0), bound));
      if (list.rest() != null) {
        check(list.rest(), shape, bound);
      }
    } else if (pattern instanceof Pattern.RecordOf record) {
      if (Row.asRow(type) == null) {
        state.reportMismatch(Row.record(Map.of(), state.fresh()), type, pattern.span(), HELP);
      }
      for (Pattern.Field field : record.fields()) {
        check(
            field.pattern(),
            Row.isRecord(type)
                ? RecordRules.field(state, type, pattern.span(), field.label())
                : state.fresh(),
            bound);
      }
    } else if (pattern instanceof Pattern.Annotated annotated) {
      Type annotation = TypeReader.annotation(state, annotated.type());
      state.expect(type, annotation, pattern.span(), "correct the annotation, or the value");
      check(annotated.pattern(), annotation, bound);
    } else if (pattern instanceof Pattern.Construct construct) {
      Type payload = payload(construct, type);
      if (construct.payload() != null) {
        check(construct.payload(), payload, bound);
      }
    }
  }

  private Type.Applied expectConstructor(Pattern pattern, Type type, TypeConstructor constructor) {
    Type.Applied shape = Subtyping.asApplication(type, constructor);
    if (shape == null) {
      shape = Type.Applied.fresh(constructor, state.level);
      state.reportMismatch(shape, type, pattern.span(), HELP);
    }
    return shape;
  }

  private Type payload(Pattern.Construct pattern, Type type) {
    Name name = pattern.constructor();
    DataType.Constructor constructor = state.scope().constructor(name);
    if (constructor == null) {
      return state.fresh();
    }
    constructors.put(name, constructor);
    Type.Applied declared = (Type.Applied) state.instantiate(name, constructor);
    boolean hasPayload = constructor.payload() != null;
    if (hasPayload != (pattern.payload() != null)) {
      state.diagnostics.error(
          "constructor-payload",
          pattern.span(),
          name + (hasPayload ? " holds a value" : " holds no value"),
          "write `" + name + (hasPayload ? " _`" : "`"));
    }
    Type.Applied subject = expectConstructor(pattern, type, constructor.owner());
    state.expect(subject, hasPayload ? declared.argument(1) : declared, pattern.span(), HELP);
    return hasPayload ? declared.argument(0) : state.fresh();
  }
}
