package coda.context.formats;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.BuiltinLiterals;
import coda.context.syntax.Constant;
import coda.context.syntax.Term;
import coda.support.Prose;
import coda.support.text.Cursor;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The symbols, names and terms of IRIS. Each method first skips spaces and comments. */
final class IrisScanner {
  private final Source source;
  private final Cursor cursor;
  private int previousEnd;
  private boolean seenDecimal;
  private @Nullable Span firstWholeDecimal;

  IrisScanner(Source source) {
    this.source = source;
    this.cursor = new Cursor(source, 0);
  }

  /** Returns where the next token starts. */
  int start() {
    do {
      cursor.skipSpace();
    } while (cursor.skipLineComment("//") || cursor.skipBlockComment("/*", "*/", false));
    return cursor.position();
  }

  Span spanFrom(int start) {
    return new Span(source, start, previousEnd);
  }

  /** Returns the first number such as 2.0, if there has been one. */
  @Nullable Span firstWholeDecimal() {
    return firstWholeDecimal;
  }

  boolean hasSeenDecimal() {
    return seenDecimal;
  }

  boolean atEnd() {
    return start() == source.text().length();
  }

  boolean at(String symbol) {
    return source.text().startsWith(symbol, start());
  }

  boolean atWord(String word) {
    return at(word) && !Cursor.continuesWord(cursor.peek(word.length()));
  }

  boolean atFullStop() {
    return at(".") && !atNumber();
  }

  boolean atNumber() {
    int sign = at("-") ? 1 : 0;
    return Cursor.isDigit(cursor.peek(cursor.peek(sign) == '.' ? sign + 1 : sign));
  }

  boolean atPredicate() {
    int start = start();
    boolean found =
        Character.isLetter(cursor.peek()) && !cursor.word().equals("and") && cursor.peek() != '#';
    cursor.moveTo(start);
    return found;
  }

  boolean take(String symbol) {
    boolean found = at(symbol) && cursor.take(symbol);
    previousEnd = found ? cursor.position() : previousEnd;
    return found;
  }

  boolean takeWord(String word) {
    return atWord(word) && take(word);
  }

  void expect(String symbol, String help) {
    if (!take(symbol)) {
      throw unexpected("`" + symbol + "`", help);
    }
  }

  String name() {
    String name = cursor.word();
    previousEnd = cursor.position();
    return name;
  }

  Term term() {
    int start = start();
    if (atNumber()) {
      return number(false);
    }
    if (at("'") || at("\"")) {
      return string(true);
    }
    if (at("?") && Cursor.continuesWord(cursor.peek(1))) {
      cursor.next();
      String name = name();
      if (name.contains("_")) {
        throw Cursor.syntaxError(
            spanFrom(start),
            "a variable of IRIS has only letters and digits",
            "rename it; for a value that does not matter, use a fresh name");
      }
      return new Term.Variable(name, true, spanFrom(start));
    }
    if (!Cursor.startsWord(cursor.peek())) {
      throw unexpected(
          "a constant or a variable",
          at("%")
              ? "`%` is the remainder in IRIS; a comment starts with `//`"
              : "write a 'string', a number or a ?variable");
    }
    String name = name();
    if (name.startsWith("_") || cursor.peek() == '#') {
      return typedLiteral(name, start);
    }
    throw notAConstant(at("(") ? new Span(source, start, cursor.position() + 1) : spanFrom(start));
  }

  /** Refuses a name that stands where a term should. */
  static DiagnosticException notAConstant(Span term) {
    String text = Prose.shortened(term.text(), 40);
    return text.contains("(")
        ? BuiltinLiterals.unsupported(
            term,
            "function symbols, such as " + text.substring(0, text.indexOf('(')) + "(…)",
            "give its parts columns of their own")
        : Cursor.syntaxError(
            term,
            "IRIS has no bare constants",
            "write '" + text + "' for a string, or ?" + text + " for a variable");
  }

  private Term typedLiteral(String type, int start) {
    if (type.equals("_") && !at("'") && !at("\"")) {
      throw Cursor.syntaxError(
          spanFrom(start), "IRIS has no anonymous variable", "write a fresh name, such as ?Any");
    }
    if (!List.of("_integer", "_decimal", "_string").contains(type)) {
      String name = type.equals("_") ? "_iri" : type.startsWith("_") ? type : "_sqname";
      throw BuiltinLiterals.unsupported(
          spanFrom(start),
          "XML Schema literals, such as " + name,
          "write the value as a plain string or number");
    }
    expect("(", "write, say, " + type + (type.equals("_string") ? "('a')" : "(3)"));
    if (type.equals("_string") ? !at("'") && !at("\"") : !atNumber()) {
      throw unexpected(
          type.equals("_string") ? "a string" : "a number", "write the value in its plain form");
    }
    Term.Value value = type.equals("_string") ? string(false) : number(type.equals("_decimal"));
    if (type.equals("_integer") && value.writtenAsFloat()) {
      throw Cursor.syntaxError(
          value.span(), "this is not an integer", "write _decimal(" + value + ")");
    }
    expect(")", "a typed literal holds one value");
    return new Term.Value(value.constant(), value.writtenAsFloat(), spanFrom(start));
  }

  private Term.Value number(boolean declaredDecimal) {
    int start = start();
    cursor.take("-");
    skipDigits();
    boolean point = cursor.peek() == '.' && Cursor.isDigit(cursor.peek(1)) && cursor.take(".");
    skipDigits();
    previousEnd = cursor.position();
    Span span = spanFrom(start);
    if (span.text().length() > Constant.Decimal.MAX_DIGITS) {
      throw Cursor.syntaxError(
          span,
          "this number is longer than the limit of "
              + Prose.count(Constant.Decimal.MAX_DIGITS, "digit"),
          "write it as a string");
    }
    seenDecimal |= point;
    Constant value = Constant.of(new BigDecimal(span.text()));
    if ((point || declaredDecimal) && value instanceof Constant.Int && firstWholeDecimal == null) {
      firstWholeDecimal = span;
    }
    return new Term.Value(value, point || declaredDecimal, span);
  }

  private void skipDigits() {
    while (Cursor.isDigit(cursor.peek())) {
      cursor.next();
    }
  }

  private Term.Value string(boolean unescapes) {
    int start = start();
    int quote = cursor.next();
    Span otherQuote = null;
    StringBuilder value = new StringBuilder();
    for (int c; (c = cursor.peek()) != quote; ) {
      if (c == Cursor.END) {
        throw cursor.unclosedString(start);
      }
      cursor.next();
      if ((c == '\'' || c == '"') && otherQuote == null) {
        otherQuote = cursor.spanFrom(cursor.position() - 1);
      }
      if (c != '\\' || cursor.peek() == Cursor.END) {
        value.appendCodePoint(c);
      } else if (unescapes) {
        escape(value);
      } else {
        value.append('\\').appendCodePoint(cursor.next());
      }
    }
    cursor.next();
    previousEnd = cursor.position();
    if (otherQuote != null) {
      throw Cursor.syntaxError(
          otherQuote,
          "IRIS needs a backslash before either kind of quote in a string",
          "write \\" + otherQuote.text());
    }
    return new Term.Value(new Constant.Text(value.toString()), spanFrom(start));
  }

  /** An escape that IRIS does not know keeps its backslash. */
  private void escape(StringBuilder value) {
    int at = cursor.position();
    String unicode = source.text().substring(at, Math.min(at + 5, source.text().length()));
    int known = "tnrf'\"\\".indexOf(cursor.peek());
    if (known >= 0) {
      cursor.next();
      value.append("\t\n\r\f'\"\\".charAt(known));
    } else if (unicode.matches("u\\p{XDigit}{4}")) {
      cursor.take(unicode);
      value.append((char) Integer.parseInt(unicode.substring(1), 16));
    } else {
      value.append('\\');
    }
  }

  DiagnosticException unexpected(String wanted, String help) {
    if (atEnd()) {
      return Cursor.syntaxError(
          spanFrom(previousEnd), "expected " + wanted + ", but the text ends", help);
    }
    int start = start();
    if (cursor.peek() > '~' && !Cursor.startsWord(cursor.peek())) {
      return cursor.strayCharacter();
    }
    if (cursor.word().isEmpty()) {
      cursor.next();
    }
    Span found = cursor.spanFrom(start);
    cursor.moveTo(start);
    return Cursor.syntaxError(
        found, "expected " + wanted + ", found `" + Prose.shortened(found.text(), 40) + "`", help);
  }

  /** Skips past the next full stop that a space follows. */
  void skipClause() {
    for (boolean stopped = false; !stopped && cursor.peek() != Cursor.END; ) {
      stopped = cursor.next() == '.' && Character.isWhitespace(cursor.peek());
    }
  }
}
