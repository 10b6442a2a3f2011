package coda.context.formats;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.text.Cursor;
import com.fasterxml.jackson.core.JsonProcessingException;
import java.util.Optional;

/** Turns Jackson's exceptions into diagnostics. */
public final class JsonErrors {
  private JsonErrors() {}

  /**
   * Returns the syntax error for an exception.
   *
   * @param start the offset in the source at which Jackson began
   */
  public static DiagnosticException of(
      JsonProcessingException error, Source source, int start, String help) {
    long offset =
        error.getLocation() == null ? 0 : Math.max(0, error.getLocation().getCharOffset());
    int at = (int) Math.min(source.text().length(), start + offset);
    Optional<String> mistake = commonMistakeAt(source.text(), at);
    if (mistake.isPresent()) {
      return Cursor.syntaxError(
          new Span(source, at, at + 1), "this is not valid JSON: " + mistake.get(), help);
    }
    // Jackson's advice on its own settings is of no use to our users.
    String reason =
        error
            .getOriginalMessage()
            .replaceFirst("the maximum allowed \\((\\d+)", "the limit of $1")
            .replaceAll(
                "(?s)[:,]? ?\\(?(start marker|for \\w+ starting|enable `|not recognized as one since|from `Stream).*",
                "");
    return Cursor.syntaxError(new Span(source, at, at), "this is not valid JSON: " + reason, help);
  }

  /** Names the slips of typed and pasted JSON, for which Jackson gives only a character's code. */
  private static Optional<String> commonMistakeAt(String text, int at) {
    if (at == text.length()) {
      return Optional.empty();
    }
    char c = text.charAt(at);
    if (c > '~' && Cursor.isSpace(c)) {
      return Optional.of(String.format("U+%04X is not a plain space", (int) c));
    } else if (Cursor.isCurlyQuote(c)) {
      return Optional.of("`" + c + "` is a curly quote, as word processors write it");
    } else if (text.startsWith("```", at)) {
      return Optional.of("this is the fence of a Markdown code block");
    } else if (text.startsWith("//", at) || text.startsWith("/*", at)) {
      return Optional.of("it cannot have comments");
    } else if ((c == '}' || c == ']') && text.substring(0, at).stripTrailing().endsWith(",")) {
      return Optional.of("a comma cannot come before `" + c + "`");
    }
    return Optional.empty();
  }
}
