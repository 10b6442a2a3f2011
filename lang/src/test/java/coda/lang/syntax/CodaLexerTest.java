package coda.lang.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.syntax.PredicateScope;
import coda.lang.syntax.CodaToken.Kind;
import coda.support.text.Cursor;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CodaLexerTest {
  private static CodaLexer lexer(String text) {
    return new CodaLexer(new Cursor(new Source("a.coda", text), 0));
  }

  /** Returns the tokens before the end, or up to and including the first bad one. */
  private static List<CodaToken> tokens(String text) {
    CodaLexer lexer = lexer(text);
    List<CodaToken> tokens = new ArrayList<>();
    for (CodaToken token = lexer.next(); token.kind() != Kind.END; token = lexer.next()) {
      tokens.add(token);
      if (token.kind() == Kind.BAD) {
        break;
      }
    }
    return tokens;
  }

  @Test
  void eachTokenHasItsKindAndText() {
    List<CodaToken> tokens = tokens("let x' Some 'a ~limit 2.5 (");
    assertThat(tokens)
        .extracting(CodaToken::kind)
        .containsExactly(
            Kind.SYMBOL,
            Kind.NAME,
            Kind.CONSTRUCTOR,
            Kind.TYPE_VARIABLE,
            Kind.PARAMETER,
            Kind.NUMBER,
            Kind.SYMBOL);
    assertThat(tokens)
        .extracting(CodaToken::text)
        .containsExactly("let", "x'", "Some", "a", "limit", "2.5", "(");
  }

  @Test
  void theLongestSymbolWins() {
    assertThat(tokens("|>|||<=<>:::+++->"))
        .extracting(CodaToken::text)
        .containsExactly("|>", "||", "|", "<=", "<>", "::", ":", "++", "+", "->");
  }

  @Test
  void commentsAreSkippedAndBlockCommentsNest() {
    assertThat(tokens("a (* b (* c *) d *) e // f\ng"))
        .extracting(CodaToken::text)
        .containsExactly("a", "e", "g");
  }

  @Test
  void aTokenStartsAfterTheSpaceBeforeIt() {
    assertThat(tokens("ab  (* *) c")).extracting(CodaToken::start).containsExactly(0, 10);
  }

  @Test
  void aQualifiedNameIsOneTokenAndNeverReserved() {
    CodaLexer lexer = lexer("List.fact");
    assertThat(lexer.next()).isEqualTo(new CodaToken(Kind.NAME, "fact", "List", 0, null));
    assertThat(lexer.qualifiers).containsExactly("List");
  }

  @Test
  void aLabelIsNeverAModule() {
    assertThat(lexer("r.Size.x").labelAt(2).text()).isEqualTo("Size");
  }

  @Test
  void aLexicalErrorIsATokenAndIsNotThrown() {
    for (String text : List.of("a `", "a (* open")) {
      CodaToken bad = tokens(text).get(1);
      assertThat(bad.kind()).isEqualTo(Kind.BAD);
      assertThat(bad.error().diagnostics().get(0).span().start()).isEqualTo(2);
    }
  }

  @Test
  void lookaheadBacktracksEvenAfterAnError() {
    TokenStream tokens = new TokenStream(new Source("a.coda", "( x"), PredicateScope.OPEN);
    assertThat(tokens.lookahead(() -> tokens.accept("(") && tokens.atSoftKeyword("x"))).isTrue();
    assertThat(
            tokens.lookahead(
                () -> {
                  tokens.advance();
                  tokens.expect(")", "close it");
                  return true;
                }))
        .isFalse();
    assertThat(tokens.at("(")).isTrue();
  }
}
