package coda.lang.effects;

import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kinds of node in an effect. Each comment gives the node's parts. */
public sealed interface EffectKind {
  /** The kinds that carry no data. */
  enum Plain implements EffectKind {
    /** Histories, in turn. */
    SEQUENCE,
    /** Effects of one sort, any one of them. */
    CHOICE,
    /** Two variations. */
    APPEND,
    /** Some {@link Dlets}, then the history that they are in force for. */
    UNDER,
    /** None: a value that only the run can tell. */
    COMPUTED
  }

  /** A history: the body of a function with a name. */
  record Function(String name) implements EffectKind {}

  /** The facts. */
  record Update(boolean tell, Span span) implements EffectKind {}

  /**
   * The empty history: an event changes no context, and its handlers may run at any time anyway.
   */
  record Emit(Span span) implements EffectKind {}

  /** The facts, then the history during which one of them is told, or else retracted. */
  record Scoped(boolean tell, Span span) implements EffectKind {}

  /**
   * The empty history. This uses a parameter that stands for advice, and does only what the advice
   * does.
   */
  record Advised(String parameter, Span span) implements EffectKind {}

  /** The variation. */
  record Dispatch(Span span) implements EffectKind {}

  /** None. */
  record Use(String parameter, Span span) implements EffectKind {}

  /** The case, then the history that it is in force for. */
  record Bind(String parameter) implements EffectKind {}

  /** A case of each parameter, outermost first. Many histories may share these. */
  record Dlets(List<String> parameters) implements EffectKind {}

  /** The case. */
  record Loop(Span span) implements EffectKind {}

  /** Each case. */
  record Cases(@Nullable String name, Span span) implements EffectKind {}

  /**
   * The first case that a {@code proceed} tries, then the later ones; or none, after the last case.
   */
  record Later(@Nullable String name, Span span) implements EffectKind {}

  /**
   * The body's history, then the values of each splice, then the history of computing each.
   *
   * @param origins one for each splice
   * @param ofAdvice whether this is the goal of advice, in whose splices no advice fires
   */
  record Guarded(Goal goal, List<SpliceOrigin> origins, boolean ofAdvice) implements EffectKind {}

  /**
   * Where the value of a splice comes from.
   *
   * @param first the place of the first splice that is sure to have the same value
   * @param isName whether the splice only reads a variable or its fields, and so always ends
   */
  record SpliceOrigin(Span first, boolean isName) {}

  /** The values of each splice. */
  record FactOf(Atom atom) implements EffectKind {}

  /** None. */
  record Known(Constant constant) implements EffectKind {}
}
