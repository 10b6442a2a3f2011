package coda.analysis.specialise;

import coda.analysis.values.Compound;
import coda.analysis.values.Shape;
import coda.analysis.values.Value;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreStatement;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A piece of core, with the local variables that it captures. There is one for each piece, and
 * equality is identity.
 */
final class CodeUnit {
  /**
   * The shape of code as a value: a function, a variation, a case of a {@code dlet}, or advice. The
   * parts are the captured values, and then the arguments that a function has been given so far.
   */
  record Closure(CodeUnit code, int arguments) implements Shape {
    @Override
    public int codeHash() {
      return code.hashCode();
    }
  }

  /** A {@link CoreExpr} or a {@link CoreStatement}. */
  final Object source;

  final List<Binder> captured;

  /** For a member of a local {@code let rec}: all the members, which capture the same variables. */
  final Map<Binder, CodeUnit> recursive = new LinkedHashMap<>();

  private final int hash;

  CodeUnit(Object source, List<Binder> captured, int number) {
    this.source = source;
    this.captured = captured;
    this.hash = (number + 1) * 0x9E3779B9;
  }

  /** Returns the code of a closure, or null for any other value. */
  static @Nullable CodeUnit of(Value value) {
    return value instanceof Compound compound && compound.shape instanceof Closure closure
        ? closure.code
        : null;
  }

  List<Value> capture(Environment environment) {
    return captured.stream()
        .map(binder -> environment.variables().getOrDefault(binder, Value.Open.ANY))
        .toList();
  }

  Compound closure(Environment environment) {
    return new Compound(new Closure(this, 0), capture(environment));
  }

  /** Returns the environment that this runs in, given values that start with the captured ones. */
  Environment open(List<Value> values, Environment.Dynamic dynamic) {
    Map<Binder, Value> variables = new HashMap<>();
    for (int i = 0; i < captured.size(); i++) {
      variables.put(captured.get(i), values.get(i));
    }
    recursive.forEach(
        (binder, member) ->
            variables.put(
                binder, new Compound(new Closure(member, 0), values.subList(0, captured.size()))));
    return new Environment(variables, dynamic);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
