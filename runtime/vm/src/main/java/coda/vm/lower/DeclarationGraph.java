package coda.vm.lower;

import static java.util.Objects.requireNonNull;

import coda.lang.core.Binder;
import coda.lang.core.CoreStatement;
import coda.support.GraphAlgorithms;
import coda.vm.exec.ContextUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Which top-level declarations refer to which, and what each does with the context. It is filled in
 * while they are lowered.
 *
 * <p>A value holds only code of the declarations that its own refers to, directly or not. So
 * reachability in this graph finds every goal that a function can ask, however functions and
 * variations are passed around.
 */
final class DeclarationGraph {
  private static final class Declaration {
    final ContextUse use = ContextUse.none();
    final Set<Declaration> named = new LinkedHashSet<>();
    final Set<String> parameters = new LinkedHashSet<>();
  }

  private final Map<Binder, Declaration> definitions = new HashMap<>();
  private final Map<String, List<Declaration>> dlets = new HashMap<>();

  /** Advice runs without being named. */
  private final Set<Declaration> withAdvice = new LinkedHashSet<>();

  private Declaration current = new Declaration();

  /** Begins code that no other refers to, such as a handler. */
  void begin() {
    current = new Declaration();
  }

  void begin(CoreStatement statement) {
    begin();
    if (statement instanceof CoreStatement.Dlet dlet) {
      dlets.computeIfAbsent(dlet.parameter(), name -> new ArrayList<>()).add(current);
    }
  }

  /** Notes that the present declaration binds a top-level name. */
  void defines(Binder name) {
    definitions.put(name, current);
  }

  void reads(Binder name) {
    Declaration definition = definitions.get(name);
    if (definition != null) {
      current.named.add(definition);
    }
  }

  void usesParameter(String name) {
    current.parameters.add(name);
  }

  void advises() {
    withAdvice.add(current);
  }

  /** Returns what the present declaration does with the context, to be added to. */
  ContextUse use() {
    return current.use;
  }

  /** Returns all that a call of a top-level function may do with the context. */
  ContextUse reachedFrom(Binder function) {
    List<Declaration> roots = new ArrayList<>(withAdvice);
    roots.add(requireNonNull(definitions.get(function)));
    ContextUse all = ContextUse.none();
    GraphAlgorithms.reachable(roots, this::successors).forEach(each -> all.addAll(each.use));
    return all;
  }

  private List<Declaration> successors(Declaration from) {
    List<Declaration> next = new ArrayList<>(from.named);
    from.parameters.forEach(name -> next.addAll(dlets.getOrDefault(name, List.of())));
    return next;
  }
}
