package coda.lang.infer;

import coda.lang.code.Symbol;
import coda.lang.modules.SourceModule;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.types.DataType;
import coda.lang.types.SchemeConstraints;
import coda.lang.types.Type;
import coda.lang.types.TypeScheme;
import coda.support.Spelling;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The symbol table of one file, at the point that inference has reached.
 *
 * <p>All values are in one map. A trail records what each binding shadows, and leaving a nested
 * scope undoes the trail.
 */
final class Scope {
  /** What a value's name stands for. */
  record Value(Symbol symbol, TypeScheme scheme, SchemeConstraints constraints) {}

  /** The kinds of name, which do not hide each other. */
  private enum Namespace {
    VALUE("value", "define it before this point; a function that calls itself needs `let rec`"),
    CONSTRUCTOR(
        "constructor",
        "declare it with `type`; to use a goal's variable in code, write it `?x` there"),
    TYPE("type", "declare it with `type` before this point");

    final String noun;
    final String howToDefine;

    Namespace(String noun, String howToDefine) {
      this.noun = noun;
      this.howToDefine = howToDefine;
    }
  }

  /** An entry of the trail: what a name meant before it was bound, or null if it meant nothing. */
  private record Shadowed(String name, @Nullable Value value) {}

  final SourceModule file;
  final Map<String, DataType.Constructor> constructors = new HashMap<>();
  final Map<String, DataType> types = new HashMap<>();
  final Map<String, Scope> modules = new LinkedHashMap<>();
  private final Map<String, Value> values = new HashMap<>();
  private final Deque<Shadowed> trail = new ArrayDeque<>();
  private final @Nullable Scope prelude;
  private final DiagnosticCollector diagnostics;

  Scope(SourceModule file, @Nullable Scope prelude, DiagnosticCollector diagnostics) {
    this.file = file;
    this.prelude = prelude;
    this.diagnostics = diagnostics;
  }

  void bind(String name, Value value) {
    trail.push(new Shadowed(name, values.put(name, value)));
  }

  void bind(Pattern.Variable binder, TypeScheme scheme, SchemeConstraints constraints) {
    bind(binder.name(), new Value(new Symbol.Variable(binder), scheme, constraints));
  }

  /** Binds a variable that is not generalised. */
  void bind(Pattern.Variable binder, Type type) {
    bind(binder, TypeScheme.monomorphic(type), SchemeConstraints.NONE);
  }

  /** A constructor hides a generic event of its name. */
  void declare(DataType.Constructor constructor) {
    constructors.put(constructor.name(), constructor);
    values.remove(constructor.name());
  }

  /**
   * Tells whether to look a name up as a constructor: it has a capital, and is not a generic event.
   */
  boolean isConstructor(Name name) {
    Scope owner = name.module() == null ? this : modules.get(name.module());
    return name.isConstructor() && (owner == null || !owner.values.containsKey(name.text()));
  }

  /** Does some work, and then forgets the values that it bound. */
  <T> T nested(Supplier<T> work) {
    int mark = trail.size();
    T result = work.get();
    while (trail.size() > mark) {
      Shadowed shadowed = trail.pop();
      values.compute(shadowed.name, (name, inner) -> shadowed.value);
    }
    return result;
  }

  /** Does some work with variables in scope that are not generalised. */
  <T> T withVariables(Map<Pattern.Variable, Type> variables, Supplier<T> work) {
    return nested(
        () -> {
          variables.forEach(this::bind);
          return work.get();
        });
  }

  @Nullable Value ownValue(String name) {
    return values.get(name);
  }

  /**
   * Looks up a value. Like the other lookups, it reports an unknown name and returns null for it.
   */
  @Nullable Value value(Name name) {
    return find(name, Namespace.VALUE, scope -> scope.values);
  }

  DataType.@Nullable Constructor constructor(Name name) {
    return find(name, Namespace.CONSTRUCTOR, scope -> scope.constructors);
  }

  @Nullable DataType type(Name name) {
    return find(name, Namespace.TYPE, scope -> scope.types);
  }

  private <T> @Nullable T find(
      Name name, Namespace namespace, Function<Scope, Map<String, T>> table) {
    List<Scope> searched = prelude == null ? List.of(this) : List.of(this, prelude);
    if (name.module() != null) {
      Scope module = modules.get(name.module());
      if (module == null) {
        String help =
            Spelling.suggest(
                name.module(),
                modules.keySet(),
                "write `import " + name.module() + "` before this");
        diagnostics.error(
            "unknown-name", name.span(), "there is no module " + name.module() + " here", help);
        return null;
      }
      searched = List.of(module);
    }
    for (Scope scope : searched) {
      T found = table.apply(scope).get(name.text());
      if (found != null) {
        return found;
      }
    }
    List<String> candidates = new ArrayList<>();
    String prefix = name.module() == null ? "" : name.module() + ".";
    searched.forEach(
        scope -> table.apply(scope).keySet().forEach(key -> candidates.add(prefix + key)));
    candidates.addAll(namespace == Namespace.TYPE ? TypeReader.BUILT_IN : List.of());
    String help =
        modules.entrySet().stream()
            .filter(module -> table.apply(module.getValue()).containsKey(name.text()))
            .map(module -> "did you mean `" + module.getKey() + "." + name.text() + "`?")
            .findFirst()
            .orElseGet(
                () -> Spelling.suggest(name.toString(), candidates, helpToDefine(name, namespace)));
    diagnostics.error(
        "unknown-name", name.span(), "there is no " + namespace.noun + " named " + name, help);
    return null;
  }

  private static String helpToDefine(Name name, Namespace namespace) {
    return name.module() == null
        ? namespace.howToDefine
        : "check what " + name.module() + " defines";
  }
}
