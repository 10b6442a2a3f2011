package coda.lang.code;

import static java.util.Objects.requireNonNull;

import coda.lang.syntax.Item;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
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
 * @param externs what the host must provide
 * @param events those that it declares
 * @param emitted the names of those that an {@code emit} has
 */
public record Code(
    List<Statement> start,
    List<Item.Handler> handlers,
    Map<Name, Symbol> symbols,
    Set<Pattern.Variable> floats,
    List<Symbol.Extern> externs,
    List<Symbol.Event> events,
    Set<String> emitted,
    Layout layout,
    Weaving weaving) {

  public Symbol symbolOf(Name name) {
    return requireNonNull(symbols.get(name));
  }
}
