package coda.lang.code;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.context.syntax.Goal;
import coda.context.syntax.Term;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
import coda.lang.syntax.TopLevelItem;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * An app's code.
 *
 * @param start the declarations of all its files in order, then the call of {@code main}
 * @param handlers in source order
 * @param symbols what each use of a name or a constructor refers to
 * @param floats the {@code ?} variables of goals that the program sees as floats
 * @param floatSplices the places of the splices of goals that are floats
 * @param externs what the host must provide
 * @param events those that it declares
 * @param emitted the names of those that an {@code emit} has
 */
public record Code(
    List<Statement> start,
    List<TopLevelItem.Handler> handlers,
    Map<Name, Symbol> symbols,
    Set<Pattern.Variable> floats,
    Set<Span> floatSplices,
    List<Symbol.Extern> externs,
    List<Symbol.Event> events,
    Set<String> emitted,
    RecordLayout layout,
    Weaving weaving) {

  /** Returns a goal of the code in which each splice says whether it is a float. */
  public Goal typed(Goal goal) {
    return floatSplices.isEmpty()
        ? goal
        : goal.map(
            leaf ->
                leaf instanceof Term.Splice splice && floatSplices.contains(splice.span())
                    ? new Term.Splice(splice.index(), true, splice.span())
                    : leaf);
  }

  public Symbol symbolOf(Name name) {
    return requireNonNull(symbols.get(name));
  }
}
