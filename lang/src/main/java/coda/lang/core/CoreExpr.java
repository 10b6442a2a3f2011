package coda.lang.core;

import coda.context.Span;
import coda.context.syntax.Atom;
import coda.lang.code.Symbol;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An expression. Operands are evaluated from left to right. Sequences that a source can make very
 * long, such as blocks and {@code else if} chains, are lists, so that a pass needs little stack.
 *
 * @see CoreVisitor
 */
public sealed interface CoreExpr {
  /** Returns the source that this was elaborated from. */
  Span span();

  // Variables and functions

  /** A {@code Long}, {@code Double}, {@code String} or {@code Boolean}. */
  record Literal(Object value, Span span) implements CoreExpr {}

  /** The value of a variable, local or top-level. */
  record Variable(Binder binder, Span span) implements CoreExpr {}

  /** The value of a {@link CoreStatement.LetGeneric} for some offsets and types. */
  record Instantiate(Binder generic, List<FieldOffset> offsets, List<TypeRep> types, Span span)
      implements CoreExpr {}

  /** A function that has no body in core: a primitive, an extern, or an unapplied constructor. */
  record Builtin(Symbol symbol, int arity, Span span) implements CoreExpr {}

  /** An expression that captures its free variables, and runs no code until its value is used. */
  sealed interface Closure extends CoreExpr {}

  /**
   * A function.
   *
   * @param joinPoint null unless advice or a stack may see its calls
   */
  record Lambda(List<Binder> parameters, CoreExpr body, @Nullable JoinPoint joinPoint, Span span)
      implements Closure {}

  /**
   * A curried call: {@code f a b} means {@code (f a) b}. So if {@code f} takes one argument, it
   * runs before {@code b} is evaluated.
   */
  record Call(CoreExpr function, List<CoreExpr> arguments, Span span) implements CoreExpr {}

  // Control

  /** Runs some statements, and then gives the value of {@code result}. */
  record Block(List<CoreStatement> statements, CoreExpr result, Span span) implements CoreExpr {}

  /** Takes the first branch whose condition is true. */
  record If(List<Branch> branches, CoreExpr otherwise, Span span) implements CoreExpr {}

  /** Takes the first arm whose pattern matches. There always is one. */
  record Match(CoreExpr subject, List<Arm> arms, Span span) implements CoreExpr {}

  // Data

  /** A strict operation. */
  record Operation(CoreOperator operator, List<CoreExpr> operands, Span span) implements CoreExpr {}

  /** A value of a data type. The payload is null if the constructor has none. */
  record Construct(Symbol.Constructor constructor, @Nullable CoreExpr payload, Span span)
      implements CoreExpr {}

  /** A record, with its fields in the order of their evaluation. Their offsets are constants. */
  record RecordOf(List<Field> fields, Span span) implements CoreExpr {}

  /** The value of a field. */
  record Select(CoreExpr record, String label, FieldOffset offset, Span span) implements CoreExpr {}

  /** A copy of a record, with a field added or replaced. */
  record Extend(CoreExpr record, Field field, Span span) implements CoreExpr {}

  /** A copy of a record, without a field. */
  record Remove(CoreExpr record, String label, FieldOffset offset, Span span) implements CoreExpr {}

  // Reading the context

  /**
   * Cases that are chosen among when the value is dispatched.
   *
   * @param parameter matches the argument of the dispatch, and is in scope in the cases
   * @param continuation is bound to the cases after the chosen one; null if none of these proceeds
   */
  record Variation(
      CorePattern parameter, @Nullable Binder continuation, List<GuardedCase> cases, Span span)
      implements Closure {}

  /**
   * Runs the first case of a variation whose goal holds, for its least answer. Fails if none does.
   */
  record Dispatch(CoreExpr variation, CoreExpr argument, Span span) implements CoreExpr {}

  /** A {@link Dispatch} of cases that stand in place, which needs no closure and no call. */
  record Adapt(List<GuardedCase> cases, Span span) implements CoreExpr {}

  /** Resumes the dispatch of an enclosing {@link Variation} at the next case. */
  record Proceed(Binder continuation, Span span) implements CoreExpr {}

  /** Dispatches over the {@link CoreStatement.Dlet}s in force for a parameter, innermost first. */
  record Parameter(String name, Span span) implements CoreExpr {}

  /** Runs a body for each answer that its goal has on entry, in order, and gives unit. */
  record For(GuardedCase each, Span span) implements CoreExpr {}

  // Changing the context; see also CoreOperator.TELL and RETRACT

  /** A fact as a value. Each argument of the atom is a constant or a splice. */
  record FactOf(Atom atom, List<CoreExpr> splices, Span span) implements CoreExpr {}

  /** Retracts every fact that matches an atom of constants, splices and wildcards. */
  record RetractAll(Atom atom, List<CoreExpr> splices, Span span) implements CoreExpr {}

  /** Tells or retracts a fact, runs a body, and then puts the fact back as it was. */
  record Scoped(boolean tell, CoreExpr fact, CoreExpr body, Span span) implements CoreExpr {}

  /**
   * Emits an event. The record may have more fields than the event declares.
   *
   * @param offsets where the record has each of the declared fields
   */
  record Emit(Symbol.Event event, List<FieldOffset> offsets, CoreExpr record, Span span)
      implements CoreExpr {}

  // Advice

  /**
   * A set of {@link JoinPoint}s: those with the given ids or, if {@code allBut}, all the others.
   */
  record Pointcut(Set<Span> functions, boolean allBut, Span span) implements CoreExpr {}

  /** A type as a value, which is the subject of the match that a {@code typecase} becomes. */
  record TypeValue(TypeRep type, Span span) implements CoreExpr {}

  /** One branch of an {@link If}. */
  record Branch(CoreExpr condition, CoreExpr body) {}

  /** One arm of a {@link Match}. */
  record Arm(CorePattern pattern, CoreExpr body) {}

  /** A field of a {@link RecordOf} or an {@link Extend}. */
  record Field(String label, FieldOffset offset, CoreExpr value) {}
}
