package coda.lang.syntax;

import coda.context.Span;
import coda.context.syntax.Clauses;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A declaration at the top of a file. */
public sealed interface TopLevelItem {
  /** {@code context {…}}. */
  record Context(Clauses clauses) implements TopLevelItem {}

  /** {@code let} or {@code dlet}. */
  record Define(Statement statement, Span span) implements TopLevelItem {}

  /**
   * {@code on G -> e}, {@code on Event p -> e} or {@code every 5s -> e}.
   *
   * @param guardedBody for a timer or an event, its goal always holds
   * @param header what stands before the arrow
   */
  record Handler(Expr.Case guardedBody, HandlerTrigger trigger, Span header, Span whole)
      implements TopLevelItem {}

  /** <code>event Name = {…}</code>. */
  record Event(Name name, TypeExpr.RecordOf type) implements TopLevelItem {}

  /**
   * An expression from the console. It may have any type, and is checked in place of the handlers.
   */
  record Evaluate(Expr expression) implements TopLevelItem {}

  /** {@code type … and …}. */
  record Types(List<TypeDefinition> definitions) implements TopLevelItem {}

  /** {@code import Module}. */
  record Import(String module, Span span) implements TopLevelItem {}

  /** {@code extern name : type}. */
  record Extern(String name, TypeExpr type, Span span) implements TopLevelItem {}

  /** One data type. */
  record TypeDefinition(
      List<TypeExpr.Variable> parameters, String name, List<Variant> variants, Span span) {}

  /** {@code Name} or {@code Name of payload}. */
  record Variant(String name, @Nullable TypeExpr payload, Span span) {}
}
