package coda.lang.infer;

import coda.context.Span;
import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import coda.lang.effects.Effect;
import coda.lang.layout.PlainTypes;
import coda.lang.modules.SourceModule;
import coda.lang.syntax.TopLevelItem;
import coda.lang.syntax.TypeExpr;
import coda.lang.types.DataType;
import coda.lang.types.SchemeConstraints;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypePrinter;
import coda.lang.types.TypeScheme;
import coda.lang.types.TypeSize;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Brings declared data types and externs into scope. */
final class TypeDeclarations {
  private final InferenceState state;

  TypeDeclarations(InferenceState state) {
    this.state = state;
  }

  void declare(TopLevelItem.Types item) {
    Scope scope = state.scope();
    List<Effect.Variable> effectParameters = new ArrayList<>();
    List<DataType> group = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (TopLevelItem.TypeDefinition definition : item.definitions()) {
      checkUnique(names, definition.name(), definition.span());
      List<Type> parameters = definition.parameters().stream().map(p -> state.fresh()).toList();
      DataType type =
          new DataType(scope.file.qualify(definition.name()), parameters, effectParameters);
      scope.types.put(definition.name(), type);
      state.typeArguments.declare(type);
      group.add(type);
    }
    Supplier<Effect.Variable> newEffectParameter =
        () -> {
          if (effectParameters.size() > TypeSize.LIMIT) {
            throw new TypeSize.Exceeded();
          }
          effectParameters.add(new Effect.Variable(0));
          return effectParameters.get(effectParameters.size() - 1);
        };
    for (int i = 0; i < group.size(); i++) {
      TopLevelItem.TypeDefinition definition = item.definitions().get(i);
      TypeReader reader =
          new TypeReader(
              state,
              parameters(definition, group.get(i)),
              this::anyValue,
              newEffectParameter,
              null,
              group);
      for (TopLevelItem.Variant variant : definition.variants()) {
        checkUnique(names, variant.name(), variant.span());
        Type payload = variant.payload() == null ? null : reader.read(variant.payload());
        scope.declare(group.get(i).addConstructor(variant.name(), payload));
      }
    }
    DataType.inferVariances(group);
  }

  private Function<TypeExpr.Variable, Type> parameters(
      TopLevelItem.TypeDefinition definition, DataType type) {
    Map<String, Type> parameters = new HashMap<>();
    Set<String> names = new HashSet<>();
    for (int i = 0; i < definition.parameters().size(); i++) {
      TypeExpr.Variable parameter = definition.parameters().get(i);
      checkUnique(names, "'" + parameter.name(), parameter.span());
      parameters.put(parameter.name(), type.self().argument(i));
    }
    return variable -> {
      if (!parameters.containsKey(variable.name())) {
        state.diagnostics.error(
            "unknown-name",
            variable.span(),
            "'" + variable.name() + " is not a parameter of " + definition.name(),
            "declare it: `type '" + variable.name() + " " + definition.name() + " = …`");
      }
      return parameters.computeIfAbsent(variable.name(), name -> state.fresh());
    };
  }

  private void checkUnique(Set<String> seen, String name, Span span) {
    if (!seen.add(name)) {
      state.diagnostics.error(
          "duplicate-name", span, name + " is declared twice", "rename one of the two");
    }
  }

  /** Returns the effect of a scalar in a declared type or an extern, which may have any value. */
  private Effect.Variable anyValue() {
    return state.effectVariable(Effect.COMPUTED);
  }

  /** Declares an extern. One in the library is a primitive, which may be polymorphic. */
  Scope.Value declare(TopLevelItem.Extern item) {
    Map<String, Type> variables = new HashMap<>();
    int errors = state.diagnostics.errorCount();
    Type type =
        new TypeReader(
                state,
                variable ->
                    variables.computeIfAbsent(variable.name(), name -> new Type.Variable(1)),
                this::anyValue,
                () -> state.effectVariable(Effect.SKIP),
                null,
                List.of())
            .read(item.type());
    List<Type> parts = new ArrayList<>();
    Type result = type;
    while (result instanceof Type.Applied arrow
        && arrow.constructor() == TypeConstructor.Builtin.FUNCTION) {
      parts.add(arrow.argument(0));
      result = arrow.argument(1);
    }
    int arity = parts.size();
    parts.add(result);
    SourceModule module = state.scope().file;
    Symbol symbol = new Symbol.Primitive(module.qualify(item.name()), arity);
    if (!module.inLibrary()
        && state.diagnostics.errorCount() == errors
        && isPlainFunction(item, parts)) {
      List<PlainType> plain = parts.stream().map(PlainTypes::of).toList();
      symbol =
          new Symbol.Extern(
              item.name(),
              plain.subList(0, arity),
              plain.get(arity),
              TypePrinter.signature(type),
              item.span());
    }
    Scope.Value value = new Scope.Value(symbol, TypeScheme.declared(type), SchemeConstraints.NONE);
    state.scope().bind(item.name(), value);
    return value;
  }

  private boolean isPlainFunction(TopLevelItem.Extern item, List<Type> parts) {
    if (parts.size() < 2) {
      state.diagnostics.error(
          "extern-type",
          item.type().span(),
          "an extern is a function",
          "write `unit -> " + item.type().span().text() + "`");
    } else if (!parts.stream().allMatch(PlainTypes::isPlain)) {
      state.diagnostics.error(
          "extern-type",
          item.type().span(),
          "an extern takes and returns plain data: no functions, variations, facts, stacks, pointcuts or type variables",
          "use numbers, strings and bools, and tuples, lists, records and data types of them");
    } else {
      return true;
    }
    return false;
  }
}
