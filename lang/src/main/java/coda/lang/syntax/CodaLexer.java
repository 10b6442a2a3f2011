package coda.lang.syntax;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.lang.syntax.CodaToken.Kind;
import coda.support.text.Cursor;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Splits Coda into tokens by longest match, skipping spaces and comments.
 *
 * <p>It reads one token at a time from a cursor that others may move. Goals and the insides of
 * strings have their own lexical rules, so the parser hands those parts of the text to other
 * readers.
 */
final class CodaLexer {
  private static final Set<String> RESERVED =
      Set.of(
          ("adapt advice and context dlet do done else emit event every extern fact false for fun"
                  + " if import in let letev match mod modify of on proceed rec retract stackcase"
                  + " tell then true type typecase variation when with without _")
              .split(" "));

  /** A symbol comes before its prefixes, so the first match is the longest. */
  private static final List<String> PUNCTUATION =
      List.of(
          "( ) ; , { } [ ] \" -> |> || | && & <> <= >= < > == != = :: : ++ + - * / @ ^ # $ .. . ! % ?"
              .split(" "));

  /** Each {@code Module} of a {@code Module.name} that has been read so far. */
  final Set<String> qualifiers = new LinkedHashSet<>();

  private final Cursor cursor;
  private String text = "";
  private @Nullable String module;

  CodaLexer(Cursor cursor) {
    this.cursor = cursor;
  }

  static boolean isReserved(String word) {
    return RESERVED.contains(word);
  }

  /** Reads the token at the cursor. A lexical error gives a bad token, and is not thrown. */
  CodaToken next() {
    int start = cursor.position();
    text = "";
    module = null;
    try {
      do {
        cursor.skipSpace();
      } while (cursor.skipLineComment("//") || cursor.skipBlockComment("(*", "*)", true));
      start = cursor.position();
      Kind kind = scan();
      return new CodaToken(kind, text, module, start, null);
    } catch (DiagnosticException e) {
      return new CodaToken(Kind.BAD, "", null, start, e);
    }
  }

  /** Reads the word at an offset as a label: in {@code r.Size.x}, {@code Size} is not a module. */
  Span labelAt(int offset) {
    cursor.moveTo(offset);
    cursor.word();
    skipPrimes();
    return cursor.spanFrom(offset);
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
