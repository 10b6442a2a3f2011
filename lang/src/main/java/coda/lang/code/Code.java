package coda.lang.code;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.context.syntax.Goal;
import coda.context.syntax.Term;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
import coda.lang.syntax.TopLevelItem;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The syntax of an app that has passed inference, and tables of what inference found out about it.
 * Elaboration folds the tables into the tree, to make {@linkplain coda.lang.core core}.
 *
 * @param declarations the top-level statements of all its files, in the order that they run
 * @param main the call of {@code main}, if there is one to make
 * @param handlers in source order
 * @param evaluation a console expression. If there is one, there is no main and no handler.
 * @param symbols what each use of a name or a constructor refers to
 * @param floats the {@code ?} variables of goals that the program sees as floats
 * @param floatSplices the spans of the {@code $} splices that are floats
 * @param externs the functions that the host must provide
 * @param events the events that the app declares
 * @param emitted the names of the events that some {@code emit} has
 */
public record Code(
    List<Statement> declarations,
    @Nullable Expr main,
    List<TopLevelItem.Handler> handlers,
    @Nullable Expr evaluation,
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

  /** Returns what a use of a name in this code refers to. */
  public Symbol symbolOf(Name name) {
    return requireNonNull(symbols.get(name));
  }
}
