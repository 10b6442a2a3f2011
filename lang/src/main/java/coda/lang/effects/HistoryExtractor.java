package coda.lang.effects;

import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import coda.lang.history.AbstractValue;
import coda.lang.history.Case;
import coda.lang.history.Equation;
import coda.lang.history.FactShape;
import coda.lang.history.History;
import coda.lang.history.Parameter;
import coda.lang.history.ParameterUses;
import coda.lang.history.Variation;
import coda.support.GraphAlgorithms;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns the effects of an app's start and handlers into a history expression of named equations.
 */
public final class HistoryExtractor {
  /** A splice that may be more constants than this counts as computed. */
  private static final int MAX_CONSTANTS = 256;

  private final EffectReachability reachability;
  private final UnaryOperator<Goal> typed;
  private final Map<Effect, Equation<History>> histories = new HashMap<>();
  private final Map<Effect, Equation<Variation>> variations = new HashMap<>();
  private final Map<Effect, Variation> laterCases = new HashMap<>();
  private final Map<Effect, Case> cases = new HashMap<>();
  private final Map<List<Object>, Case> dlets = new HashMap<>();
  private final Map<Effect, AbstractValue> values = new HashMap<>();
  private final Map<Predicate, Set<Effect>> updating = new HashMap<>();
  private final Deque<Runnable> undefined = new ArrayDeque<>();
  private @Nullable Map<Predicate, List<Effect>> updates;

  private HistoryExtractor(EffectReachability reachability, UnaryOperator<Goal> typed) {
    this.typed = typed;
    this.reachability = reachability;
  }

  /**
   * The history of the start, and a case for each handler.
   *
   * @param reach for the start and then each handler, finds all that it can come to
   */
  public record Result(
      Equation<History> start, List<Case> handlers, List<Supplier<List<EffectKind>>> reach) {}

  /**
   * Returns the histories, and reports each splice of a goal that has an effect.
   *
   * @param guards each case with a splice, so that those which nothing reaches are checked too
   * @param typed adds to a goal what inference has found out about it
   */
  public static Result extract(
      Effect start,
      List<Effect> handlers,
      List<Effect> guards,
      UnaryOperator<Goal> typed,
      Span app,
      DiagnosticCollector diagnostics) {
    List<Effect> roots = new ArrayList<>(List.of(start));
    roots.addAll(handlers);
    roots.addAll(guards);
    EffectSpecialiser specialiser = new EffectSpecialiser(roots, app);
    roots.replaceAll(specialiser::specialise);

    HistoryExtractor extractor = new HistoryExtractor(new EffectReachability(roots), typed);
    extractor.reachability.nodes.forEach(node -> extractor.checkSplices(node, diagnostics));
    Equation<History> history = extractor.equation(null, roots.get(0), extractor::history);
    List<Case> triggers =
        roots.subList(1, 1 + handlers.size()).stream().map(extractor::guarded).toList();
    while (!extractor.undefined.isEmpty()) {
      extractor.undefined.remove().run();
    }
    return new Result(
        history,
        triggers,
        roots.subList(0, 1 + handlers.size()).stream()
            .<Supplier<List<EffectKind>>>map(root -> () -> extractor.reachability.kindsFrom(root))
            .toList());
  }

  private void checkSplices(Effect node, DiagnosticCollector diagnostics) {
    if (!(EffectReachability.kindOf(node) instanceof EffectKind.Guarded guarded)) {
      return;
    }
    for (Literal literal : guarded.goal().literals()) {
      for (Term term : literal.leaves()) {
        Span action =
            term instanceof Term.Splice splice
                ? reachability.action(
                    node.parts().get(1 + guarded.origins().size() + splice.index()),
                    guarded.ofAdvice())
                : null;
        if (action != null) {
          diagnostics.add(
              Diagnostic.error(
                      "effect-in-goal",
                      term.span(),
                      "a value in a goal may not change the context, dispatch or emit",
                      "compute it first, with `let x = … in`, and write `$x`")
                  .withNote(action, "computing it gets here"));
        }
      }
    }
  }

  /** The body is extracted later, so that neither a cycle nor a long chain of calls recurses. */
  private <T> Equation<T> equation(@Nullable String name, Effect effect, Function<Effect, T> body) {
    Equation<T> equation = new Equation<>(name, reachability.reads(effect));
    undefined.add(() -> equation.define(body.apply(effect)));
    return equation;
  }

  private History history(Effect effect) {
    if (reachability.isPure(effect)) {
      return reachability.returns(effect) ? History.SKIP : History.NEVER;
    }
    if (effect instanceof Effect.Variable) {
      return history(effect.parts().get(0));
    }
    EffectKind kind = EffectReachability.kindOf(effect);
    String name = kind instanceof EffectKind.Function function ? function.name() : null;
    boolean small =
        kind instanceof EffectKind.Update
            || kind instanceof EffectKind.Use
            || kind instanceof EffectKind.Advised;
    if (name == null && (small || !reachability.isShared(effect))) {
      return unfold(effect);
    }
    return new History.Call(
        histories.computeIfAbsent(effect, e -> equation(name, e, this::unfold)));
  }

  private History unfold(Effect effect) {
    EffectKind kind = EffectReachability.kindOf(effect);
    List<? extends Effect> parts = effect.parts();
    if (kind instanceof EffectKind.Update update) {
      List<FactShape> facts = facts(parts.get(0));
      return facts.isEmpty()
          ? History.NEVER
          : new History.Update(update.tell(), facts, update.span());
    } else if (kind instanceof EffectKind.Scoped scoped) {
      return scoped(scoped, facts(parts.get(0)), parts.get(1));
    } else if (kind instanceof EffectKind.Advised advised) {
      return new History.Use(reachability.parameter(advised.parameter()), advised.span());
    } else if (kind instanceof EffectKind.Dispatch dispatch) {
      return new History.Dispatch(variation(parts.get(0)), dispatch.span());
    } else if (kind instanceof EffectKind.Use use) {
      return new History.Use(reachability.parameter(use.parameter()), use.span());
    } else if (kind instanceof EffectKind.Bind bind) {
      Parameter parameter = reachability.parameter(bind.parameter());
      return reachability.reads(parts.get(1)).contains(parameter)
          ? new History.Bind(parameter, dlet(parts.get(0)), history(parts.get(1)))
          : history(parts.get(1));
    } else if (kind == EffectKind.Plain.UNDER) {
      return under(parts.get(0), parts.get(1));
    } else if (kind instanceof EffectKind.Loop loop) {
      return new History.Loop(guarded(parts.get(0)), loop.span());
    }
    return kind == EffectKind.Plain.CHOICE ? choice(parts) : sequence(parts);
  }

  /** Leaves out the cases of the parameters that the body cannot use. */
  private History under(Effect cases, Effect body) {
    List<String> names = ((EffectKind.Dlets) EffectReachability.kindOf(cases)).parameters();
    ParameterUses reads = reachability.reads(body);
    History history = history(body);
    for (int i = names.size() - 1; i >= 0; i--) {
      Parameter parameter = reachability.parameter(names.get(i));
      if (reads.contains(parameter)) {
        history = new History.Bind(parameter, dlet(cases.parts().get(i)), history);
      }
    }
    return history;
  }

  private History scoped(EffectKind.Scoped kind, List<FactShape> facts, Effect body) {
    return facts.isEmpty()
        ? History.NEVER
        : new History.Scoped(
            new History.Update(kind.tell(), facts, kind.span()),
            new History.Update(!kind.tell(), facts, kind.span()),
            facts.stream().noneMatch(fact -> updating(fact.predicate()).contains(body)),
            history(body));
  }

  /** Returns the effects that can lead to a {@code tell} or a {@code retract} of a predicate. */
  private Set<Effect> updating(Predicate predicate) {
    return updating.computeIfAbsent(
        predicate, p -> reachability.leadingTo(updates().getOrDefault(p, List.of())));
  }

  /**
   * Returns each predicate's {@code tell}s and {@code retract}s. Only an app with a scope needs
   * them.
   */
  private Map<Predicate, List<Effect>> updates() {
    if (updates == null) {
      updates = new HashMap<>();
      for (Effect node : reachability.nodes) {
        if (EffectReachability.kindOf(node) instanceof EffectKind.Update) {
          for (FactShape fact : facts(node.parts().get(0))) {
            updates.computeIfAbsent(fact.predicate(), p -> new ArrayList<>()).add(node);
          }
        }
      }
    }
    return updates;
  }

  private List<FactShape> facts(Effect effect) {
    return options(effect).stream().map(this::fact).distinct().toList();
  }

  private History sequence(List<? extends Effect> parts) {
    List<History> steps = new ArrayList<>();
    addSteps(parts, steps);
    return steps.size() == 1 ? steps.get(0) : new History.Sequence(steps);
  }

  private void addSteps(List<? extends Effect> parts, List<History> steps) {
    for (Effect part : parts) {
      if (EffectReachability.kindOf(part) == EffectKind.Plain.SEQUENCE
          && !reachability.isShared(part)) {
        addSteps(part.parts(), steps);
      } else {
        History step = history(part);
        steps.addAll(step instanceof History.Sequence inner ? inner.steps() : List.of(step));
      }
    }
  }

  private History choice(List<? extends Effect> parts) {
    List<History> options = new ArrayList<>();
    boolean skips = false;
    for (Effect part : parts) {
      History whole = history(part);
      for (History option :
          whole instanceof History.Choice inner ? inner.options() : List.of(whole)) {
        if (!skips || !option.equals(History.SKIP)) {
          options.add(option);
        }
        skips |= option.equals(History.SKIP);
      }
    }
    return options.size() == 1 ? options.get(0) : new History.Choice(options);
  }

  /** A variation that is made of others is always an equation, so that each tree is shallow. */
  private Variation variation(Effect effect) {
    EffectKind kind = EffectReachability.kindOf(effect);
    String name =
        kind instanceof EffectKind.Cases block
            ? block.name()
            : kind instanceof EffectKind.Later later ? later.name() : null;
    boolean isInline =
        kind instanceof EffectKind.Later
            || (kind instanceof EffectKind.Cases && !reachability.isShared(effect));
    if (isInline && name == null) {
      return unfoldVariation(effect);
    }
    return new Variation.Named(
        variations.computeIfAbsent(effect, e -> equation(name, e, this::unfoldVariation)));
  }

  private Variation unfoldVariation(Effect effect) {
    EffectKind kind = EffectReachability.kindOf(effect);
    if (kind instanceof EffectKind.Cases block) {
      return new Variation.Cases(
          block.name(), effect.parts().stream().map(this::guarded).toList(), block.span());
    }
    if (kind instanceof EffectKind.Later) {
      return later(effect);
    }
    List<Variation> parts = effect.parts().stream().map(this::variation).toList();
    return kind == EffectKind.Plain.APPEND
        ? new Variation.Append(parts.get(0), parts.get(1))
        : new Variation.OneOf(parts);
  }

  private Variation later(Effect effect) {
    List<? extends Effect> parts = effect.parts();
    if (!(EffectReachability.kindOf(effect) instanceof EffectKind.Later kind)) {
      // This is the variable that closes a cycle.
      return later(parts.get(0));
    }
    Variation later = laterCases.get(effect);
    if (later == null) {
      Variation.Cases first =
          new Variation.Cases(
              kind.name(), parts.stream().limit(1).map(this::guarded).toList(), kind.span());
      later = parts.isEmpty() ? first : new Variation.Later(first, later(parts.get(1)));
      laterCases.put(effect, later);
    }
    return later;
  }

  /** Cases that differ only in where they are written are one, so fewer sets of dlets differ. */
  private Case dlet(Effect effect) {
    EffectKind.Guarded guarded = (EffectKind.Guarded) EffectReachability.kindOf(effect);
    return guarded.origins().isEmpty()
        ? dlets.computeIfAbsent(
            List.of(guarded.goal().toString(), effect.parts()), key -> guarded(effect))
        : guarded(effect);
  }

  private Case guarded(Effect effect) {
    return cases.computeIfAbsent(
        effect,
        e -> {
          EffectKind.Guarded guarded = (EffectKind.Guarded) EffectReachability.kindOf(effect);
          List<Case.Splice> splices = new ArrayList<>();
          for (EffectKind.SpliceOrigin origin : guarded.origins()) {
            AbstractValue known = values(effect.parts().get(1 + splices.size()));
            // If a variable has no value, no run gets here. An expression with no value may just
            // never end, and the cases before it are still tried.
            boolean mayDiverge = known.equals(AbstractValue.NONE) && !origin.isName();
            splices.add(
                new Case.Splice(mayDiverge ? AbstractValue.Open.COMPUTED : known, origin.first()));
          }
          return new Case(
              typed.apply(guarded.goal()),
              splices,
              equation(null, effect.parts().get(0), this::history));
        });
  }

  private FactShape fact(Effect effect) {
    Atom atom = ((EffectKind.FactOf) EffectReachability.kindOf(effect)).atom();
    List<AbstractValue> columns = new ArrayList<>();
    for (Term argument : atom.arguments()) {
      if (argument instanceof Term.Splice splice) {
        columns.add(values(effect.parts().get(splice.index())));
      } else {
        columns.add(
            argument instanceof Term.Value value
                ? new AbstractValue.Among(List.of(value.constant()))
                : AbstractValue.Open.ALL);
      }
    }
    return new FactShape(atom.predicate(), columns);
  }

  private AbstractValue values(Effect effect) {
    return values.computeIfAbsent(
        effect,
        e -> {
          List<Effect> options = options(effect);
          if (options.size() > MAX_CONSTANTS || options.contains(Effect.COMPUTED)) {
            return AbstractValue.Open.COMPUTED;
          }
          return new AbstractValue.Among(
              options.stream()
                  .map(o -> ((EffectKind.Known) EffectReachability.kindOf(o)).constant())
                  .sorted()
                  .toList());
        });
  }

  /** Returns all that a choice of choices comes to. */
  private static List<Effect> options(Effect effect) {
    return GraphAlgorithms.<Effect>reachable(
            List.of(effect), e -> isChoice(e) ? e.parts() : List.of())
        .stream()
        .filter(e -> !isChoice(e))
        .toList();
  }

  private static boolean isChoice(Effect effect) {
    return EffectReachability.kindOf(effect) == EffectKind.Plain.CHOICE;
  }
}
