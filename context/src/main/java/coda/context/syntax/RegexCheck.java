package coda.context.syntax;

import coda.context.DiagnosticException;
import coda.support.text.Cursor;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Reports a malformed regular expression while parsing. At run time, it would silently match
 * nothing.
 */
final class RegexCheck {
  private RegexCheck() {}

  /**
   * Checks a built-in's pattern, flags and replacement, as far as they are constants.
   *
   * @throws DiagnosticException if one is malformed
   */
  static void check(Builtin builtin, List<Term> terms) {
    boolean flagged = builtin == Builtin.STRING_MATCHES3 || builtin == Builtin.STRING_REPLACE4;
    Optional<String> flags = flagged ? textOf(terms.get(builtin.arity() - 1)) : Optional.of("");
    if (flags.isPresent() && !flags.get().matches("[smix]*")) {
      throw Cursor.syntaxError(
          terms.get(builtin.arity() - 1).span(),
          "these are not flags of a regular expression",
          "the flags are s, m, i and x");
    }
    Optional<String> pattern = textOf(terms.get(1));
    if (pattern.isEmpty() || flags.isEmpty()) {
      return;
    }
    int groups;
    try {
      groups =
          Pattern.compile(pattern.get(), flags.get().contains("x") ? Pattern.COMMENTS : 0)
              .matcher("")
              .groupCount();
    } catch (PatternSyntaxException e) {
      throw Cursor.syntaxError(
          terms.get(1).span(),
          "this is not a regular expression: " + e.getDescription(),
          "the syntax is that of java.util.regex");
    }
    String group = "\\$([0-" + Math.min(9, groups) + "]|\\{\\w+})";
    if (!builtin.isTest()
        && textOf(terms.get(2))
            .map(text -> text.replaceAll("(?s)\\\\.|" + group, ""))
            .filter(rest -> rest.contains("$") || rest.contains("\\"))
            .isPresent()) {
      throw Cursor.syntaxError(
          terms.get(2).span(),
          "this replacement has a `$` or a `\\` that names nothing in the pattern",
          "`$1` is the first group; put a backslash before a plain `$` or `\\`");
    }
  }

  private static Optional<String> textOf(Term term) {
    return (term instanceof Term.Value value && value.constant() instanceof Constant.Text text)
        ? Optional.of(text.value())
        : Optional.empty();
  }
}
