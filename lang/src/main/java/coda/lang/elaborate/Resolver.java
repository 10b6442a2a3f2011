package coda.lang.elaborate;

import coda.context.Span;
import coda.lang.advice.TypeReps;
import coda.lang.code.Code;
import coda.lang.code.FieldIndex;
import coda.lang.code.RuntimeType;
import coda.lang.code.Symbol;
import coda.lang.core.Binder;
import coda.lang.core.CoreStatement;
import coda.lang.core.FieldOffset;
import coda.lang.core.TypeRep;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns the variables of checked code into binders, and so its indexes and types into core's. */
final class Resolver {
  private final Code code;

  /** Inside a generic definition, each of its names stands for the instance being computed. */
  private final Map<Pattern.Variable, Binder> instances = new HashMap<>();

  private int serial;

  Resolver(Code code) {
    this.code = code;
  }

  Binder binder(Pattern.Variable variable) {
    Binder instance = instances.get(variable);
    return instance != null ? instance : new Binder(variable.name(), variable.span(), 0);
  }

  /** Returns the binder that a use of a variable refers to. */
  Binder binder(Name use) {
    return binder(((Symbol.Variable) code.symbolOf(use)).binder());
  }

  /** Returns a binder that differs from all others. */
  Binder fresh(String name, Span span) {
    return new Binder(name, span, ++serial);
  }

  /** Gives a name of a generic definition a fresh binder, until {@link #leaveDefinition}. */
  CoreStatement.Export enterDefinition(Pattern.Variable name) {
    CoreStatement.Export export =
        new CoreStatement.Export(binder(name), fresh(name.name(), name.span()));
    instances.put(name, export.instance());
    return export;
  }

  void leaveDefinition(Pattern.Variable name) {
    instances.remove(name);
  }

  FieldOffset offset(Name label) {
    return offset(code.layout().indexOf(label));
  }

  /** Returns the offsets that are passed to a use of a name, or to the event of an {@code emit}. */
  List<FieldOffset> offsetArguments(Name use) {
    return code.layout().argumentsOf(use).stream().map(this::offset).toList();
  }

  private FieldOffset offset(FieldIndex index) {
    return new FieldOffset(index.constant(), index.variables().stream().map(this::binder).toList());
  }

  /** Returns the types that are passed to a use of a name. */
  List<TypeRep> typeArguments(Name use) {
    return code.weaving().arguments().getOrDefault(use.span(), List.of()).stream()
        .map(this::type)
        .toList();
  }

  /** Returns the type that the code at a place tests, or tests for. */
  TypeRep typeAt(Span place) {
    return type(code.weaving().typeAt(place));
  }

  TypeRep type(RuntimeType type) {
    return TypeReps.of(type, this::binder);
  }
}
