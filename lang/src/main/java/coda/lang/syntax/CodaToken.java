package coda.lang.syntax;

import coda.context.DiagnosticException;
import org.jspecify.annotations.Nullable;

/**
 * One token of Coda.
 *
 * @param text the token without its module, {@code '} or {@code ~}; empty for a bad token and the
 *     end
 * @param module the {@code List} of {@code List.map}, or null
 * @param start the offset of its first character
 * @param error why the text is not a token, if the kind is {@link Kind#BAD}
 */
record CodaToken(
    Kind kind,
    String text,
    @Nullable String module,
    int start,
    @Nullable DiagnosticException error) {
  enum Kind {
    /** A word that does not start with a capital, and is not reserved. */
    NAME,
    /** A word that starts with a capital: a constructor, an event or a module. */
    CONSTRUCTOR,
    /** {@code 'a}. */
    TYPE_VARIABLE,
    /** {@code ~p}. */
    PARAMETER,
    NUMBER,
    /** A reserved word or punctuation. The quote that opens a string is one. */
    SYMBOL,
    /** Text that is not a token. The error is thrown only if the parser tries to use it. */
    BAD,
    END
  }
}
