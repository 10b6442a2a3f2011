package coda.context.explain;

import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why a literal holds. Its variables have their values, except the wildcards of a negation.
 *
 * @param rule the rule that derives it; null for a stated fact, a negation or a comparison
 * @param premises a proof for each literal of the rule's body, in order
 * @param counted null unless the literal is an aggregate
 */
public record Proof(
    Literal literal, @Nullable Rule rule, List<Proof> premises, @Nullable Breakdown counted) {
  public Proof(Literal literal, @Nullable Rule rule, List<Proof> premises) {
    this(literal, rule, premises, null);
  }
}
