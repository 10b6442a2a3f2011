package coda.context.formats;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.text.Cursor;
import com.fasterxml.jackson.core.JsonProcessingException;

/** Turns Jackson's complaints into diagnostics. */
public final class JsonErrors {
  private JsonErrors() {}

  /** Takes the offset in a source at which the parser began. */
  public static DiagnosticException of(
      JsonProcessingException error, Source source, int start, String help) {
    long offset =
        error.getLocation() == null ? 0 : Math.max(0, error.getLocation().getCharOffset());
    int at = (int) Math.min(source.text().length(), start + offset);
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
}
