package coda.context;

/** The characters of a source from offset {@code start} up to, but without, {@code end}. */
public record Span(Source source, int start, int end) {
  /** Returns the start of a source, as the place of what concerns all of it. */
  public static Span startOf(Source source) {
    return new Span(source, 0, 0);
  }

  /** Returns the span from the start of this one to the end of another. */
  public Span to(Span last) {
    return new Span(source, start, last.end);
  }

  /** Returns this span with the round brackets next to it that it leaves unmatched. */
  public Span withBrackets() {
    String all = source.text();
    int open = 0;
    int from = start;
    for (int i = start; i < end; i++) {
      open += all.charAt(i) == '(' ? 1 : all.charAt(i) == ')' ? -1 : 0;
      if (open < 0 && from > 0 && all.charAt(from - 1) == '(') {
        from--;
        open++;
      }
    }
    int to = end;
    while (open-- > 0 && all.startsWith(")", to)) {
      to++;
    }
    return new Span(source, from, to);
  }

  public String file() {
    return source.name();
  }

  /** Returns the line where the span starts, counted from 1. */
  public int line() {
    return source.lineAt(start);
  }

  /** Returns the column where the span starts, counted in code points from 1. */
  public int column() {
    return source.text().codePointCount(source.startOfLineAt(start), start) + 1;
  }

  public String text() {
    return source.text().substring(start, end);
  }

  /** Returns the span's first line with the span underlined, safe to print on a terminal. */
  public String excerpt() {
    return Excerpt.of(this);
  }

  /** Returns {@code file:line:column}. */
  @Override
  public String toString() {
    return file() + ":" + line() + ":" + column();
  }
}
