package coda.host.zigbee;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A pattern for the names of devices. {@code *} stands for any text, and <code>{Room}</code> for
 * the shortest text that lets the rest fit.
 */
record NamePattern(String text, Span span, Pattern regex) {
  static final String ROOM = "{Room}";

  private static final Pattern TOKEN = Pattern.compile("\\*+|\\{Room}|[^*{]+|\\{");

  /** Matching backtracks, so its time is a power of this. */
  private static final int MAX_WILDCARDS = 4;

  /** Reads a pattern, or throws {@link DiagnosticException}. */
  static NamePattern of(String text, Span span) {
    List<String> parts =
        TOKEN.matcher(composed(text)).results().map(token -> regexOf(token.group())).toList();
    if (parts.stream().filter(part -> !part.startsWith("\\Q")).count() > MAX_WILDCARDS) {
      throw new DiagnosticException(
          Diagnostic.error(
              "rooms",
              span,
              "this pattern has more than the limit of " + MAX_WILDCARDS + " wildcards",
              "write fewer"));
    }
    return new NamePattern(text, span, Pattern.compile(String.join("", parts), Pattern.DOTALL));
  }

  private static String regexOf(String token) {
    return token.equals(ROOM) ? "(.+?)" : token.startsWith("*") ? ".*" : Pattern.quote(token);
  }

  /** Some systems save {@code ü} as two characters. */
  private static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  boolean isExact() {
    return !text.contains("*");
  }

  boolean matches(String name) {
    return regex.matcher(composed(name)).matches();
  }

  /** Returns the part of a name that stands for the room. The pattern must have one. */
  Optional<String> roomIn(String name) {
    Matcher match = regex.matcher(composed(name));
    return match.matches() ? Optional.of(match.group(1)) : Optional.empty();
  }
}
