package coda.analysis.specialise;

import coda.analysis.values.Compound;
import coda.analysis.values.Origin;
import coda.analysis.values.ScalarOperations;
import coda.analysis.values.Shape;
import coda.analysis.values.Value;
import coda.context.Span;
import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import coda.lang.core.CoreExpr;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The functions that have no code: constructors, the library's primitives, and externs. */
final class BuiltinCalls {
  /** The shape of such a function. The parts are the arguments that it has been given so far. */
  record Partial(Symbol symbol, int arity, Span place, int arguments) implements Shape {
    @Override
    public int codeHash() {
      return 2 * place.start() + 1;
    }

    /** One place names one symbol, and the type of an extern cannot be hashed cheaply. */
    @Override
    public int hashCode() {
      return 31 * codeHash() + arguments;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Partial that
          && place.equals(that.place)
          && arguments == that.arguments;
    }
  }

  private BuiltinCalls() {}

  static Value valueOf(CoreExpr.Builtin builtin) {
    return new Compound(
        new Partial(builtin.symbol(), builtin.arity(), builtin.span(), 0), List.of());
  }

  /** Gives a function one more argument, and returns the cases of the result. */
  static List<Value> apply(Partial function, List<Value> arguments, Knowledge known) {
    if (arguments.size() < function.arity) {
      return List.of(
          new Compound(
              new Partial(function.symbol, function.arity, function.place, arguments.size()),
              arguments));
    } else if (function.symbol instanceof Symbol.Constructor constructor) {
      return List.of(new Compound(new Shape.Variant(constructor), arguments));
    } else if (function.symbol instanceof Symbol.Extern extern) {
      return known.splitter.fresh(known.origin(function, extern.result()));
    }
    String name = ((Symbol.Primitive) function.symbol).name();
    Origin origin = known.origin(function, resultOf(name));
    Value argument = arguments.get(0);
    UnaryOperator<Value> folded =
        switch (name) {
          case "not" ->
              value ->
                  value instanceof Value.Known bool
                      ? Value.of(!Boolean.TRUE.equals(bool.value()))
                      : Value.Open.ANY;
          case "float" -> value -> ScalarOperations.toFloat(value, origin);
          case "round" -> value -> ScalarOperations.toInt(value, RoundingMode.HALF_UP, origin);
          case "Math.floor" -> value -> ScalarOperations.toInt(value, RoundingMode.FLOOR, origin);
          case "Math.ceil" -> value -> ScalarOperations.toInt(value, RoundingMode.CEILING, origin);
          case "Random.int" -> value -> ScalarOperations.fromZeroTo(value, origin);
          case "Random.float" -> value -> ScalarOperations.fromZeroTo(Value.of(1.0), origin);
          case "Hash.bucket" -> flag -> ScalarOperations.bucket(flag, arguments.get(1), origin);
          case "String.length" -> value -> ScalarOperations.fromZeroTo(Value.Open.ANY, origin);
          default -> null;
        };
    if (folded == null) {
      return name.equals("abort") ? List.of() : known.splitter.fresh(origin);
    }
    return known.splitter.tested(argument, function.place).stream()
        .map(folded)
        .flatMap(result -> known.splitter.split(result).stream())
        .distinct()
        .toList();
  }

  /** A primitive that is not listed gives a value of which nothing is known, not even its type. */
  private static @Nullable PlainType resultOf(String primitive) {
    return switch (primitive) {
      case "Random.bool", "String.contains", "String.starts_with", "String.ends_with" ->
          PlainType.Simple.BOOL;
      case "Math.sqrt", "Math.pow", "Math.exp", "Math.log", "Math.sin", "Math.cos" ->
          PlainType.Simple.FLOAT;
      case "show",
          "String.slice",
          "String.join",
          "String.replace",
          "String.repeat",
          "String.trim",
          "String.upper",
          "String.lower",
          "Time.format",
          "Time.to_iso" ->
          PlainType.Simple.STRING;
      case "String.chars", "String.split" -> new PlainType.ListOf(PlainType.Simple.STRING);
      case "Time.now" -> PlainType.Simple.INT;
      case "String.to_int", "Time.parse", "Time.of_iso" ->
          new PlainType.OptionOf(PlainType.Simple.INT);
      case "String.to_float" -> new PlainType.OptionOf(PlainType.Simple.FLOAT);
      default -> null;
    };
  }
}
