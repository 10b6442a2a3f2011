package coda.context;

import coda.support.Escapes;

/** Draws a source line with a span underlined. */
final class Excerpt {
  /** How much of a long line is shown on each side of the span's start. */
  private static final int CONTEXT_CHARS = 100;

  private Excerpt() {}

  static String of(Span span) {
    String text = span.source().text();
    if (text.isEmpty()) {
      return "";
    }
    int lineStart = span.source().startOfLineAt(span.start());
    int newline = text.indexOf('\n', span.start());
    int lineEnd = newline < 0 ? text.length() : newline;
    int from = Math.max(lineStart, span.start() - CONTEXT_CHARS);
    int to = Math.min(lineEnd, span.start() + CONTEXT_CHARS);
    int underlineEnd = Math.min(span.end(), to);

    String before = (from > lineStart ? "…" : "") + shown(text, from, span.start());
    String inside = shown(text, span.start(), underlineEnd);
    String after = shown(text, underlineEnd, to) + (to < lineEnd ? "…" : "");
    String number = Integer.toString(span.line());
    String margin = " ".repeat(Math.max(5, number.length()));
    String line = margin.substring(number.length()) + number + " | " + before + inside + after;
    String underline = " ".repeat(width(before)) + "^".repeat(Math.max(1, width(inside)));
    return line.stripTrailing() + "\n" + margin + " | " + underline + "\n";
  }

  private static String shown(String text, int from, int to) {
    return Escapes.visible(text.substring(from, to).replace("\t", "    "));
  }

  /** Returns the number of terminal cells that a text takes. */
  private static int width(String text) {
    return text.codePoints().map(Escapes::cells).sum();
  }
}
