package coda.analysis.relevance;

import coda.context.syntax.Atom;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.CorePattern;
import coda.lang.core.CoreStatement;
import coda.lang.core.GuardedCase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a walk over a whole app finds: the function or variation that each name stands for, and each
 * goal and atom.
 */
public final class Definitions {
  public final List<GuardedCase> cases = new ArrayList<>();

  /** The atoms of facts, tells and retracts. */
  public final List<Atom> atoms = new ArrayList<>();

  private final Map<Binder, Binder> instances = new HashMap<>();
  private final Map<Binder, CoreExpr.Lambda> functions = new HashMap<>();
  private final IdentityHashMap<CoreExpr, String> names = new IdentityHashMap<>();
  private final Set<CoreExpr> tailCalls = Collections.newSetFromMap(new IdentityHashMap<>());
  private boolean hasAdvice;

  Definitions(List<CoreStatement> declarations, List<CoreExpr> roots, List<GuardedCase> triggers) {
    cases.addAll(triggers);
    for (CoreStatement statement : declarations) {
      note(statement);
      Subterms.of(statement).forEach(this::walk);
    }
    roots.forEach(this::walk);
  }

  private void walk(CoreExpr expr) {
    cases.addAll(Subterms.casesOf(expr));
    if (expr instanceof CoreExpr.Block block) {
      block.statements().forEach(this::note);
    } else if (expr instanceof CoreExpr.Lambda lambda) {
      noteTailCalls(lambda.body());
    } else if (expr instanceof CoreExpr.FactOf fact) {
      atoms.add(fact.atom());
    } else if (expr instanceof CoreExpr.RetractAll retract) {
      atoms.add(retract.atom());
    }
    Subterms.of(expr).forEach(this::walk);
  }

  private void note(CoreStatement statement) {
    if (statement instanceof CoreStatement.Let let
        && let.pattern() instanceof CorePattern.Bind bind) {
      define(bind.binder(), let.value());
    } else if (statement instanceof CoreStatement.LetRec let) {
      let.bindings().forEach(binding -> define(binding.binder(), binding.value()));
    } else if (statement instanceof CoreStatement.LetGeneric let) {
      let.exports().forEach(export -> instances.put(export.generic(), export.instance()));
      note(let.definition());
    } else if (statement instanceof CoreStatement.Dlet dlet) {
      cases.add(dlet.value());
    } else if (statement instanceof CoreStatement.Advise advice) {
      cases.add(advice.body());
      hasAdvice = true;
    }
  }

  private void define(Binder binder, CoreExpr value) {
    if (value instanceof CoreExpr.Closure && !binder.span().equals(value.span())) {
      names.put(value, binder.name());
    }
    if (value instanceof CoreExpr.Lambda lambda) {
      functions.put(binder, lambda);
    }
  }

  private void noteTailCalls(CoreExpr expr) {
    if (expr instanceof CoreExpr.Call) {
      tailCalls.add(expr);
    } else if (expr instanceof CoreExpr.Block block) {
      noteTailCalls(block.result());
    } else if (expr instanceof CoreExpr.If choice) {
      choice.branches().forEach(branch -> noteTailCalls(branch.body()));
      noteTailCalls(choice.otherwise());
    } else if (expr instanceof CoreExpr.Match match) {
      match.arms().forEach(arm -> noteTailCalls(arm.body()));
    } else if (expr instanceof CoreExpr.Adapt adapt) {
      adapt.cases().forEach(each -> noteTailCalls(each.body()));
    }
  }

  /**
   * Returns the variable that an expression reads, or null if it is no variable. All instances of a
   * generic definition are one here, since the specialiser needs no offsets and no types.
   */
  public @Nullable Binder variableOf(CoreExpr expr) {
    if (expr instanceof CoreExpr.Instantiate instantiate) {
      return instances.get(instantiate.generic());
    } else if (expr instanceof CoreExpr.Proceed proceed) {
      return proceed.continuation();
    }
    return expr instanceof CoreExpr.Variable variable ? variable.binder() : null;
  }

  /** Returns the function that an expression names, or null if that depends on the run. */
  CoreExpr.@Nullable Lambda functionOf(CoreExpr expr) {
    return expr instanceof CoreExpr.Proceed ? null : functions.get(variableOf(expr));
  }

  /** Returns the name that a function or a variation is bound to. */
  public Optional<String> nameOf(CoreExpr closure) {
    return Optional.ofNullable(names.get(closure));
  }

  /** Tells whether a call is the last thing that a function does. */
  public boolean isTailCall(CoreExpr.Call call) {
    return tailCalls.contains(call);
  }

  /** Tells whether advice may run around the calls of a function. */
  public boolean isAdvised(CoreExpr.Lambda function) {
    return hasAdvice && function.joinPoint() != null;
  }

  /** Tells whether an expression calls no code of the app or the library. */
  public boolean surelyReturns(CoreExpr expr) {
    return !(expr instanceof CoreExpr.Call || expr instanceof CoreExpr.For)
        && Subterms.of(expr).stream().allMatch(this::surelyReturns);
  }
}
