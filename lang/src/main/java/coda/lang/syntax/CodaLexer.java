package coda.lang.syntax;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.Prose;
import coda.support.text.Cursor;
import coda.support.text.NestingLimit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Cuts Coda into tokens, one at a time, because the parser hands parts of the text to others: goals
 * to the Datalog parser, and strings to itself.
 */
final class CodaLexer {
  enum Kind {
    NAME,
    CONSTRUCTOR,
    TYPE_VARIABLE,
    PARAMETER,
    NUMBER,
    /** A reserved word or punctuation. The quote that opens a string is one. */
    SYMBOL,
    BAD,
    END
  }

  private static final Set<String> RESERVED =
      Set.of(
          ("adapt advice and context dlet do done else emit event every extern fact false for fun"
                  + " if import in let letev match mod modify of on proceed rec retract stackcase"
                  + " tell then true type typecase variation when with without _")
              .split(" "));

  /** Each before any that starts it. */
  private static final List<String> PUNCTUATION =
      List.of(
          "( ) ; , { } [ ] \" -> |> || | && & <> <= >= < > == != = :: : ++ + - * / @ ^ # $ .. . ! % ?"
              .split(" "));

  /** What people bring from other languages, and how Coda says it. */
  private static final Map<String, String> FOREIGN_SYNTAX_HINTS =
      Map.of(
          "==", "write `=` to compare",
          "!=", "write `<>` for \"not equal\"",
          "!", "write `not`",
          "&", "write `&&`",
          "%", "write `mod` for a remainder; a comment in code starts with `//`",
          ".",
              "only clauses in `context { … }` end with a full stop; floats use + - * / and are written as 1.0",
          "?", "`?x` stands in a goal; in the code that the goal guards, write `x`",
          "$", "`$x` stands in a goal or a fact; here, write `x`");

  final Source source;
  final Cursor cursor;
  final NestingLimit nesting = new NestingLimit();
  final Set<String> qualifiers = new LinkedHashSet<>();
  private Kind kind = Kind.END;
  private String text = "";
  private @Nullable String module;
  private int start;
  private int previousEnd;
  private @Nullable DiagnosticException problem;

  CodaLexer(Source source) {
    this.source = source;
    this.cursor = new Cursor(source, 0);
    advance();
  }

  Kind kind() {
    return kind;
  }

  String text() {
    return text;
  }

  Span span() {
    return cursor.spanFrom(start);
  }

  int start() {
    return start;
  }

  /** Returns the span from an offset to the end of the last token that was consumed. */
  Span spanFrom(int offset) {
    return new Span(source, offset, previousEnd);
  }

  boolean at(String symbol) {
    return kind == Kind.SYMBOL && text.equals(symbol);
  }

  /** Tells whether this token is of a kind, and has no {@code Module.} before it. */
  boolean atUnqualified(Kind wanted) {
    return kind == wanted && module == null;
  }

  /**
   * Tells whether this token is a name that has a meaning in some places only, such as {@code
   * last}.
   */
  boolean atSoftKeyword(String word) {
    return atUnqualified(Kind.NAME) && text.equals(word);
  }

  /** Tells whether this token can be a label. */
  boolean atLabel() {
    return kind == Kind.NAME
        || kind == Kind.CONSTRUCTOR
        || (kind == Kind.SYMBOL && RESERVED.contains(text));
  }

  /** Tries out the tokens that follow, and comes back. A syntax error there counts as false. */
  boolean lookahead(BooleanSupplier test) {
    int from = previousEnd;
    try {
      return test.getAsBoolean();
    } catch (DiagnosticException e) {
      return false;
    } finally {
      resumeAt(from);
    }
  }

  /** Consumes a label. It is read afresh, since in {@code r.Size.x} no module is meant. */
  Name label() {
    if (!atLabel()) {
      throw unexpected("a label", "a label is a word, with no quotes");
    }
    cursor.moveTo(start);
    cursor.word();
    skipPrimes();
    Span label = span();
    advance();
    return new Name(null, label.text(), label);
  }

  /**
   * Consumes the {@code =} after a label, which may be left out if the label can be a variable too.
   */
  boolean acceptEquals(Name label) {
    if (label.isConstructor() || RESERVED.contains(label.text()) || !(at(",") || at("}"))) {
      expect("=", "write `" + label + " = …`");
      return true;
    }
    return false;
  }

  /**
   * Parses what follows each of some distinct labels, with commas between, and the closing brace.
   */
  <T> List<T> fields(Function<Name, T> field, Span opening) {
    List<T> fields = fields(field);
    expectClosing("}", opening);
    return fields;
  }

  /** Does the same up to a brace, or to a {@code ..} after a comma. */
  <T> List<T> fields(Function<Name, T> field) {
    Set<String> labels = new HashSet<>();
    List<T> fields = new ArrayList<>();
    for (boolean more = !at("}"); more && !at(".."); more = accept(",")) {
      Name label = label();
      if (!labels.add(label.text())) {
        throw new DiagnosticException(
            Diagnostic.error(
                "duplicate-name",
                label.span(),
                "the field " + label + " is given twice",
                "remove one of the two"));
      }
      fields.add(field.apply(label));
    }
    return List.copyOf(fields);
  }

  boolean accept(String symbol) {
    boolean found = at(symbol);
    if (found) {
      advance();
    }
    return found;
  }

  void expect(String symbol, String help) {
    if (!accept(symbol)) {
      throw unexpected("`" + symbol + "`", help);
    }
  }

  /** Consumes the bracket or word that closes what an earlier token opened. */
  void expectClosing(String symbol, Span opening) {
    if (!accept(symbol)) {
      String open = "the `" + opening.text() + "` of line " + opening.line();
      throw unexpected("`" + symbol + "`", "close " + open + " with `" + symbol + "`");
    }
  }

  /** Consumes a token that has no {@code Module.} before it, and returns its text. */
  String expect(Kind wanted, String what, String help) {
    if (!atUnqualified(wanted)) {
      boolean reserved = wanted == Kind.NAME && kind == Kind.SYMBOL && RESERVED.contains(text);
      throw unexpected(what, reserved ? "`" + text + "` is reserved; choose another name" : help);
    }
    String word = text;
    advance();
    return word;
  }

  /** Consumes a name or a constructor. */
  Name name() {
    Name name = new Name(module, text, span());
    advance();
    return name;
  }

  /** Parses items with commas between them, and the bracket that closes them. */
  <T> List<T> commaSeparated(Supplier<T> item, String close, Span opening) {
    List<T> items = new ArrayList<>();
    if (!at(close)) {
      do {
        items.add(item.get());
      } while (accept(","));
    }
    expectClosing(close, opening);
    return List.copyOf(items);
  }

  DiagnosticException unexpected(String wanted, String help) {
    if (kind == Kind.BAD) {
      return requireNonNull(problem);
    }
    if (kind == Kind.END) {
      return Cursor.syntaxError(
          spanFrom(previousEnd), "expected " + wanted + ", but the file ends", help);
    }
    String found = at("\"") ? "a string" : "`" + Prose.shortened(span().text(), 40) + "`";
    return Cursor.syntaxError(
        span(),
        "expected " + wanted + ", found " + found,
        FOREIGN_SYNTAX_HINTS.getOrDefault(text, help));
  }

  /** Goes on from an offset, as if the previous token had ended there. */
  void resumeAt(int offset) {
    cursor.moveTo(offset);
    advance();
  }

  void advance() {
    previousEnd = cursor.position();
    start = previousEnd;
    module = null;
    try {
      do {
        cursor.skipSpace();
      } while (cursor.skipLineComment("//") || cursor.skipBlockComment("(*", "*)", true));
      start = cursor.position();
      kind = scan();
    } catch (DiagnosticException e) {
      kind = Kind.BAD;
      problem = e;
    }
  }

  private Kind scan() {
    int c = cursor.peek();
    if (c == Cursor.END) {
      return Kind.END;
    }
    if (Cursor.isDigit(c)) {
      text = cursor.number();
      return Kind.NUMBER;
    }
    if (Cursor.startsWord(c)) {
      return word();
    }
    if ((c == '~' || c == '\'') && Cursor.startsWord(cursor.peek(1))) {
      cursor.next();
      text = cursor.word();
      return c == '~' ? Kind.PARAMETER : Kind.TYPE_VARIABLE;
    }
    for (String symbol : PUNCTUATION) {
      if (cursor.take(symbol)) {
        text = symbol;
        return Kind.SYMBOL;
      }
    }
    throw cursor.strayCharacter();
  }

  private Kind word() {
    text = cursor.word();
    if (isCapitalised() && cursor.peek() == '.' && Cursor.startsWord(cursor.peek(1))) {
      cursor.next();
      module = text;
      qualifiers.add(text);
      text = cursor.word();
    }
    int primes = cursor.position();
    skipPrimes();
    text += cursor.spanFrom(primes).text();
    if (module == null && RESERVED.contains(text)) {
      return Kind.SYMBOL;
    }
    return isCapitalised() ? Kind.CONSTRUCTOR : Kind.NAME;
  }

  private void skipPrimes() {
    while (cursor.peek() == '\'') {
      cursor.next();
    }
  }

  private boolean isCapitalised() {
    return Character.isUpperCase(text.codePointAt(0));
  }
}
