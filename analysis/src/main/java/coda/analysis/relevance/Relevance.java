package coda.analysis.relevance;

import static java.util.Objects.requireNonNull;

import coda.lang.code.Symbol;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreOperator;
import coda.lang.core.CorePattern;
import coda.lang.core.CoreStatement;
import coda.lang.core.EntryPoint;
import coda.lang.core.GuardedCase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Finds the code that can make a difference to the context, by a backward static slice.
 *
 * <p>An expression <em>acts</em> if it may ask or change the context, or abort. Its value is
 * <em>wanted</em> if that may reach a splice, be called, or steer code that acts. An expression
 * that neither acts nor is wanted is never evaluated, so computing a message costs the verifier
 * nothing.
 *
 * <p>A call of a function that is not known here counts as acting, and wants all its arguments.
 */
public final class Relevance {
  /** The primitives whose result the specialiser works out from their argument. */
  private static final Set<String> FOLDED =
      Set.of("not", "float", "round", "Math.floor", "Math.ceil", "Random.int");

  private final class Node {
    final Implications.Proposition acts = clauses.proposition();
    final Implications.Proposition wanted = clauses.proposition();

    /** Whether it acts or is wanted. */
    final Implications.Proposition live = clauses.proposition();

    Node() {
      acts.implies(live);
      wanted.implies(live);
    }
  }

  public final Definitions definitions;
  public final Set<String> followedEvents;
  private final Implications clauses = new Implications();
  private final IdentityHashMap<CoreExpr, Node> nodes = new IdentityHashMap<>();
  private final Map<Binder, Implications.Proposition> needed = new HashMap<>();
  private final Map<String, Implications.Proposition> wantedParameters = new HashMap<>();
  private final Implications.Proposition wantedDispatch = clauses.proposition();
  private final IdentityHashMap<CoreExpr, Set<Binder>> uses = new IdentityHashMap<>();

  private final IdentityHashMap<CoreExpr.Block, Map<Binder, Integer>> lastUses =
      new IdentityHashMap<>();

  /** Takes the code, and the events whose emission counts as acting. */
  public Relevance(
      List<CoreStatement> declarations, List<EntryPoint> entryPoints, Set<String> followedEvents) {
    this.followedEvents = followedEvents;
    List<GuardedCase> triggers = new ArrayList<>();
    List<CoreExpr> roots = new ArrayList<>();
    for (EntryPoint entry : entryPoints) {
      if (entry instanceof EntryPoint.OnAnswer handler) {
        triggers.add(handler.guarded());
        roots.addAll(handler.guarded().splices());
      }
      roots.add(entry.body());
    }
    this.definitions = new Definitions(declarations, roots, triggers);
    definitions.cases.forEach(
        each -> each.splices().forEach(splice -> node(splice).wanted.establish()));
    declarations.forEach(statement -> statement(statement, new Node()));
    roots.forEach(this::expression);
    clauses.solve();
  }

  private Node node(CoreExpr expr) {
    return nodes.computeIfAbsent(expr, key -> new Node());
  }

  private Implications.Proposition needed(Binder binder) {
    return needed.computeIfAbsent(binder, key -> clauses.proposition());
  }

  private Implications.Proposition wantedParameter(String name) {
    return wantedParameters.computeIfAbsent(name, key -> clauses.proposition());
  }

  /** Adds the clauses of an expression that runs as a part of another. */
  private Node part(CoreExpr expr, Node whole) {
    Node part = expression(expr);
    part.acts.implies(whole.acts);
    return part;
  }

  /** Does the same for a part whose value goes into that of the whole. */
  private void result(CoreExpr expr, Node whole) {
    whole.wanted.implies(part(expr, whole).wanted);
  }

  private Node expression(CoreExpr expr) {
    Node node = node(expr);
    Binder variable = definitions.variableOf(expr);
    if (variable != null) {
      node.live.implies(needed(variable));
      CoreExpr.Lambda function = definitions.functionOf(expr);
      if (function != null) {
        node.wanted.implies(node(function.body()).wanted);
      }
    }
    if (expr instanceof CoreExpr.Closure closure) {
      closure(closure, node, false);
    } else if (expr instanceof CoreExpr.Call call) {
      call(call, node);
    } else if (expr instanceof CoreExpr.Block block) {
      block.statements().forEach(statement -> statement(statement, node));
      result(block.result(), node);
    } else if (expr instanceof CoreExpr.If choice) {
      for (CoreExpr.Branch branch : choice.branches()) {
        node.live.implies(part(branch.condition(), node).wanted);
        result(branch.body(), node);
      }
      result(choice.otherwise(), node);
    } else if (expr instanceof CoreExpr.Match match) {
      node.live.implies(part(match.subject(), node).wanted);
      match.arms().forEach(arm -> result(arm.body(), node));
    } else if (expr instanceof CoreExpr.Emit emit) {
      part(emit.record(), node);
      if (followedEvents.contains(emit.event().name())) {
        node.acts.establish();
      }
    } else if (touchesContext(expr)) {
      action(expr, node);
    } else {
      Subterms.of(expr).forEach(operand -> result(operand, node));
    }
    return node;
  }

  private static boolean touchesContext(CoreExpr expr) {
    if (expr instanceof CoreExpr.Operation operation) {
      return operation.operator() == CoreOperator.TELL
          || operation.operator() == CoreOperator.RETRACT;
    }
    return expr instanceof CoreExpr.Dispatch
        || expr instanceof CoreExpr.Adapt
        || expr instanceof CoreExpr.Proceed
        || expr instanceof CoreExpr.Parameter
        || expr instanceof CoreExpr.For
        || expr instanceof CoreExpr.RetractAll
        || expr instanceof CoreExpr.Scoped;
  }

  private void action(CoreExpr expr, Node node) {
    node.acts.establish();
    if (expr instanceof CoreExpr.Scoped scoped) {
      expression(scoped.fact()).wanted.establish();
      result(scoped.body(), node);
    } else if (expr instanceof CoreExpr.Adapt) {
      Subterms.of(expr).forEach(part -> result(part, node));
    } else if (expr instanceof CoreExpr.For) {
      Subterms.of(expr).forEach(this::expression);
    } else if (expr instanceof CoreExpr.Parameter parameter) {
      node.wanted.implies(wantedParameter(parameter.name()));
    } else {
      Subterms.of(expr).forEach(operand -> expression(operand).wanted.establish());
      if (expr instanceof CoreExpr.Dispatch || expr instanceof CoreExpr.Proceed) {
        node.wanted.implies(wantedDispatch);
      }
    }
  }

  /**
   * The result of a named function is wanted only if a call wants it, or the function is passed on.
   */
  private void closure(CoreExpr.Closure closure, Node node, boolean isNamed) {
    Subterms.of(closure).forEach(this::expression);
    if (closure instanceof CoreExpr.Variation variation) {
      variation.cases().forEach(each -> wantedDispatch.implies(node(each.body()).wanted));
      return;
    }
    CoreExpr.Lambda lambda = (CoreExpr.Lambda) closure;
    if (definitions.isAdvised(lambda)) {
      node(lambda.body()).wanted.establish();
    } else if (!isNamed) {
      node.wanted.implies(node(lambda.body()).wanted);
    }
  }

  private void call(CoreExpr.Call call, Node node) {
    List<Node> arguments = call.arguments().stream().map(argument -> part(argument, node)).toList();
    CoreExpr.Lambda callee = definitions.functionOf(call.function());
    if (callee != null
        && callee.parameters().size() == arguments.size()
        && !definitions.isAdvised(callee)) {
      Node function = node(call.function());
      node.live.implies(function.wanted);
      node.live.implies(needed(requireNonNull(definitions.variableOf(call.function()))));
      node(callee.body()).acts.implies(node.acts);
      node.wanted.implies(node(callee.body()).wanted);
      for (int i = 0; i < arguments.size(); i++) {
        Implications.Proposition parameter = needed(callee.parameters().get(i));
        Node argument = arguments.get(i);
        node.live.then(() -> parameter.implies(argument.wanted));
      }
      return;
    }
    node.live.implies(part(call.function(), node).wanted);
    if (call.function() instanceof CoreExpr.Builtin builtin
        && arguments.size() <= builtin.arity()
        && !isPrimitive(builtin, "abort"::equals)) {
      if (builtin.symbol() instanceof Symbol.Constructor
          || isPrimitive(builtin, FOLDED::contains)) {
        arguments.forEach(argument -> node.wanted.implies(argument.wanted));
      }
    } else {
      node.acts.establish();
      arguments.forEach(argument -> argument.wanted.establish());
    }
  }

  private static boolean isPrimitive(CoreExpr.Builtin builtin, Predicate<String> name) {
    return builtin.symbol() instanceof Symbol.Primitive primitive && name.test(primitive.name());
  }

  private void statement(CoreStatement statement, Node block) {
    if (statement instanceof CoreStatement.Do step) {
      part(step.value(), block);
    } else if (statement instanceof CoreStatement.Let let) {
      definition(let.pattern(), let.value(), block);
    } else if (statement instanceof CoreStatement.LetRec let) {
      let.bindings()
          .forEach(each -> definition(new CorePattern.Bind(each.binder()), each.value(), block));
    } else if (statement instanceof CoreStatement.LetGeneric let) {
      statement(let.definition(), block);
    } else if (statement instanceof CoreStatement.Dlet dlet) {
      Subterms.of(dlet).forEach(this::expression);
      wantedParameter(dlet.parameter()).implies(node(dlet.value().body()).wanted);
    } else {
      block.acts.establish();
      Subterms.of(statement).forEach(part -> expression(part).wanted.establish());
    }
  }

  private void definition(CorePattern pattern, CoreExpr value, Node block) {
    if (value instanceof CoreExpr.Closure closure) {
      closure(closure, node(value), true);
    } else {
      part(value, block);
    }
    Subterms.bindersOf(pattern).forEach(binder -> needed(binder).implies(node(value).wanted));
  }

  public boolean acts(CoreExpr expr) {
    return node(expr).acts.holds();
  }

  public boolean isWanted(CoreExpr expr) {
    return node(expr).wanted.holds();
  }

  /** Tells whether some wanted expression reads a variable. */
  public boolean isNeeded(Binder binder) {
    return needed(binder).holds();
  }

  /** Returns the variables that evaluating an expression may read, whether or not it binds them. */
  public Set<Binder> uses(CoreExpr expr) {
    Set<Binder> known = uses.get(expr);
    if (known == null) {
      known = new LinkedHashSet<>();
      addUses(expr, known);
      uses.put(expr, known);
    }
    return known;
  }

  private void addUses(CoreExpr expr, Set<Binder> found) {
    if (node(expr).live.holds()) {
      Optional.ofNullable(definitions.variableOf(expr)).ifPresent(found::add);
      Subterms.of(expr).forEach(part -> addUses(part, found));
    }
  }

  /**
   * Returns for each variable the last statement of a block that reads it. The result comes after
   * them all.
   */
  public Map<Binder, Integer> lastUses(CoreExpr.Block block) {
    Map<Binder, Integer> last = lastUses.get(block);
    if (last == null) {
      last = new HashMap<>();
      for (int i = 0; i <= block.statements().size(); i++) {
        Set<Binder> read = new HashSet<>();
        (i < block.statements().size()
                ? Subterms.of(block.statements().get(i))
                : List.of(block.result()))
            .forEach(part -> addUses(part, read));
        for (Binder binder : read) {
          last.put(binder, i);
        }
      }
      lastUses.put(block, last);
    }
    return last;
  }
}
