package coda.lang.syntax;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.PredicateScope;
import coda.lang.syntax.CodaToken.Kind;
import coda.support.Prose;
import coda.support.text.Cursor;
import coda.support.text.NestingLimit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The parser's view of the {@link CodaLexer}: the current token, and ways to test and consume it.
 *
 * <p>An {@code at} method tests the current token. An {@code accept} method consumes it if it
 * matches. An {@code expect} method consumes it or throws a syntax error.
 */
final class TokenStream {
  /** Symbols that people bring from other languages, with what to write in Coda. */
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
  final PredicateScope predicates;
  final NestingLimit nesting = new NestingLimit();
  private final CodaLexer lexer;
  private CodaToken current;
  private int previousEnd;

  TokenStream(Source source, PredicateScope predicates) {
    this.predicates = predicates;
    this.source = source;
    this.cursor = new Cursor(source, 0);
    this.lexer = new CodaLexer(cursor);
    this.current = lexer.next();
  }

  /** Returns each {@code Module} of a {@code Module.name} that has been read so far. */
  Set<String> qualifiers() {
    return lexer.qualifiers;
  }

  Kind kind() {
    return current.kind();
  }

  String text() {
    return current.text();
  }

  Span span() {
    return cursor.spanFrom(start());
  }

  int start() {
    return current.start();
  }

  /** Returns the span from an offset to the end of the last token that was consumed. */
  Span spanFrom(int offset) {
    return new Span(source, offset, previousEnd);
  }

  boolean at(String symbol) {
    return kind() == Kind.SYMBOL && text().equals(symbol);
  }

  /** Tells whether this token is of a kind, and has no {@code Module.} before it. */
  boolean atUnqualified(Kind wanted) {
    return kind() == wanted && current.module() == null;
  }

  /**
   * Tells whether this token is a word that is a keyword only in some places, such as {@code last}.
   */
  boolean atSoftKeyword(String word) {
    return atUnqualified(Kind.NAME) && text().equals(word);
  }

  /** Tells whether this token can be a label. */
  boolean atLabel() {
    return kind() == Kind.NAME
        || kind() == Kind.CONSTRUCTOR
        || (kind() == Kind.SYMBOL && CodaLexer.isReserved(text()));
  }

  /** Runs a test that may consume tokens, and then backtracks. A syntax error counts as false. */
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

  /** Consumes a record label, which may be any word, even a reserved one. */
  Name label() {
    if (!atLabel()) {
      throw unexpected("a label", "a label is a word, with no quotes");
    }
    Span label = lexer.labelAt(start());
    advance();
    return new Name(null, label.text(), label);
  }

  /**
   * Consumes the {@code =} after a label. Returns false for a pun such as {@code {x}}, which is
   * short for {@code {x = x}}.
   */
  boolean acceptEquals(Name label) {
    if (label.isConstructor() || CodaLexer.isReserved(label.text()) || !(at(",") || at("}"))) {
      expect("=", "write `" + label + " = …`");
      return true;
    }
    return false;
  }

  /** Parses comma-separated fields with distinct labels, and the closing brace. */
  <T> List<T> fields(Function<Name, T> field, Span opening) {
    List<T> fields = fields(field);
    expectClosing("}", opening);
    return fields;
  }

  /**
   * Parses comma-separated fields with distinct labels, and stops before the brace or a {@code ..}.
   */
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
      boolean reserved =
          wanted == Kind.NAME && kind() == Kind.SYMBOL && CodaLexer.isReserved(text());
      throw unexpected(what, reserved ? "`" + text() + "` is reserved; choose another name" : help);
    }
    String word = text();
    advance();
    return word;
  }

  /** Consumes a name or a constructor. */
  Name name() {
    Name name = new Name(current.module(), text(), span());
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

  /** Returns the error for finding the current token where something else was wanted. */
  DiagnosticException unexpected(String wanted, String help) {
    if (kind() == Kind.BAD) {
      return requireNonNull(current.error());
    }
    if (kind() == Kind.END) {
      return Cursor.syntaxError(
          spanFrom(previousEnd), "expected " + wanted + ", but the file ends", help);
    }
    String found = at("\"") ? "a string" : "`" + Prose.shortened(span().text(), 40) + "`";
    return Cursor.syntaxError(
        span(),
        "expected " + wanted + ", found " + found,
        FOREIGN_SYNTAX_HINTS.getOrDefault(text(), help));
  }

  /** Continues from an offset, as if the previous token had ended there. */
  void resumeAt(int offset) {
    cursor.moveTo(offset);
    advance();
  }

  void advance() {
    previousEnd = cursor.position();
    current = lexer.next();
  }
}
