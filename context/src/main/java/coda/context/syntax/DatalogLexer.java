package coda.context.syntax;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.text.Cursor;
import coda.support.text.TimesOfDay;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Cuts Datalog into tokens, one at a time. A bad token is an error only if the parser wants it,
 * because what follows a goal in Coda code need not be Datalog.
 */
final class DatalogLexer {
  enum Kind {
    NAME,
    VARIABLE,
    NUMBER,
    STRING,
    SYMBOL,
    BAD,
    END
  }

  /** Where the Datalog stands, which decides what a comment is. */
  enum Mode {
    FILE,
    BLOCK,
    CODE
  }

  /** Each spelling of a symbol, before any that starts it, and the one spelling the parser sees. */
  private static final String[][] SYMBOLS = {
    {"(", "("},
    {")", ")"},
    {",", ","},
    {"..", ".."},
    {".", "."},
    {":-", ":-"},
    {"<-", ":-"},
    {"←", ":-"},
    {"?-", "?-"},
    {"->", "->"},
    {"!=", "!="},
    {"<>", "!="},
    {"\\=", "!="},
    {"<=", "<="},
    {"=<", "<="},
    {">=", ">="},
    {"\\+", "!"},
    {"¬", "!"},
    {"!", "!"},
    {"==", "=="},
    {"=", "="},
    {"<", "<"},
    {">", ">"},
    {"+", "+"},
    {"-", "-"},
    {"*", "*"},
    {"/", "/"},
    {"$", "$"},
    {";", ";"},
    {"}", "}"},
    {"{", "{"},
    {":", ":"}
  };

  private final Cursor cursor;
  private final Mode mode;
  private Kind kind = Kind.END;
  private String text = "";
  private int start;
  private int previousEnd;
  private @Nullable DiagnosticException problem;

  DatalogLexer(Cursor cursor, Mode mode) {
    this.cursor = cursor;
    this.mode = mode;
    advance();
  }

  Kind kind() {
    return kind;
  }

  /**
   * Returns a word or number as written, the minutes of a time of day, a string's value, or a
   * symbol's one spelling.
   */
  String text() {
    return text;
  }

  Span span() {
    return cursor.spanFrom(start);
  }

  int start() {
    return start;
  }

  int previousEnd() {
    return previousEnd;
  }

  /** Returns what is wrong with a {@link Kind#BAD} token. */
  DiagnosticException problem() {
    return requireNonNull(problem);
  }

  boolean at(String symbol) {
    return kind == Kind.SYMBOL && text.equals(symbol);
  }

  boolean atWord(String word) {
    return kind == Kind.NAME && text.equals(word);
  }

  boolean take(String symbol) {
    boolean found = at(symbol);
    if (found) {
      advance();
    }
    return found;
  }

  /** Goes on from an offset, as if the previous token had ended there. */
  void resumeAt(int offset) {
    cursor.moveTo(offset);
    advance();
  }

  /** Returns a lexer that stands at the token after this one. */
  DatalogLexer lookahead() {
    return new DatalogLexer(new Cursor(span().source(), cursor.position()), mode);
  }

  void advance() {
    previousEnd = cursor.position();
    start = previousEnd;
    try {
      skipSpaceAndComments();
      start = cursor.position();
      kind = scan();
    } catch (DiagnosticException e) {
      kind = Kind.BAD;
      problem = e;
    }
  }

  private void skipSpaceAndComments() {
    do {
      cursor.skipSpace();
    } while (skipComment());
  }

  private boolean skipComment() {
    return switch (cursor.peek()) {
      case '/' ->
          cursor.skipLineComment("//")
              || (mode != Mode.CODE && cursor.skipBlockComment("/*", "*/", false));
      case '%' -> mode != Mode.CODE && cursor.skipLineComment("%");
      case '(' -> mode != Mode.FILE && cursor.skipBlockComment("(*", "*)", true);
      default -> false;
    };
  }

  private Kind scan() {
    int c = cursor.peek();
    if (c == Cursor.END) {
      return Kind.END;
    }
    if (Cursor.isDigit(c)) {
      OptionalInt minutes = TimesOfDay.read(cursor);
      text = minutes.isPresent() ? Integer.toString(minutes.getAsInt()) : cursor.number();
      return Kind.NUMBER;
    }
    if (Cursor.startsWord(c)) {
      text = cursor.word();
      return c == '_' || Character.isUpperCase(c) ? Kind.VARIABLE : Kind.NAME;
    }
    if (c == '?' && Cursor.continuesWord(cursor.peek(1))) {
      cursor.next();
      text = "?" + cursor.word();
      return Kind.VARIABLE;
    }
    if (c == '"' || c == '\'') {
      text = string();
      return Kind.STRING;
    }
    for (String[] symbol : SYMBOLS) {
      if (symbol[0].charAt(0) == c && cursor.take(symbol[0])) {
        text = symbol[1];
        return Kind.SYMBOL;
      }
    }
    throw cursor.strayCharacter();
  }

  private String string() {
    int quote = cursor.next();
    StringBuilder value = new StringBuilder();
    DiagnosticException firstProblem = null;
    while (cursor.peek() != quote) {
      if (cursor.peek() == Cursor.END || cursor.peek() == '\n') {
        throw cursor.unclosedString(start);
      }
      try {
        refuseInterpolation();
        cursor.stringCharacter(value);
      } catch (DiagnosticException e) {
        firstProblem = firstProblem == null ? e : firstProblem;
      }
    }
    cursor.next();
    if (firstProblem != null) {
      throw firstProblem;
    }
    return value.toString();
  }

  private void refuseInterpolation() {
    int dollar = cursor.position();
    if (mode == Mode.CODE && cursor.take("${")) {
      throw Cursor.syntaxError(
          cursor.spanFrom(dollar),
          "a string in a goal or a fact is a constant, so `${…}` inserts nothing",
          "write `$(\"…\")` to compute the string, or `\\${` for these two characters");
    }
  }
}
