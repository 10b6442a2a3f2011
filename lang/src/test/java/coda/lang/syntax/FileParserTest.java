package coda.lang.syntax;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.support.text.DiagnosticCollector;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileParserTest {
  private final DiagnosticCollector diagnostics = new DiagnosticCollector();

  private ParsedFile parse(String text) {
    return FileParser.parse(
        new Source("a.coda", text), "Main", module -> true, Set.of(), diagnostics);
  }

  private Expr expression(String text) {
    ParsedFile file = parse("let it = " + text);
    diagnostics.stopOnErrors();
    return ((Statement.Let) ((TopLevelItem.Define) file.items().get(0)).statement()).value();
  }

  /** Writes an expression with brackets around each operation and application. */
  private static String bracketed(Expr expr) {
    if (expr instanceof Expr.Binary binary) {
      return "(%s %s %s)"
          .formatted(bracketed(binary.left()), binary.operator().symbol, bracketed(binary.right()));
    } else if (expr instanceof Expr.Apply apply) {
      return Stream.concat(Stream.of(apply.function()), apply.arguments().stream())
          .map(FileParserTest::bracketed)
          .collect(joining(" ", "(", ")"));
    } else if (expr instanceof Expr.Negate negate) {
      return "(-" + bracketed(negate.operand()) + ")";
    }
    return expr.span().text();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          a + b * c        ; (a + (b * c))
          a - b - c        ; ((a - b) - c)
          a :: b @ c       ; (a :: (b @ c))
          a || b && c = d  ; (a || (b && (c = d)))
          a |> f x |> g    ; ((a |> (f x)) |> g)
          f r.x y + 1      ; ((f r.x y) + 1)
          -f x * 2         ; ((-(f x)) * 2)
          f -1             ; (f - 1)
          """)
  void operatorsGroupByPrecedenceAndAssociativity(String text, String expected) {
    assertThat(bracketed(expression(text))).isEqualTo(expected);
  }

  @Test
  void theLeastIntIsOneLiteral() {
    assertThat(((Expr.Scalar) expression("-9223372036854775808")).value())
        .isEqualTo(Long.MIN_VALUE);
  }

  @Test
  void aStringInterpolatesExpressionsThatHoldStrings() {
    List<Expr> parts = ((Expr.Interpolation) expression("\"a${f \"}\"}b\"")).parts();
    assertThat(parts).hasSize(3);
    assertThat(bracketed(parts.get(1))).isEqualTo("(f \"}\")");
    assertThat(((Expr.Scalar) parts.get(2)).value()).isEqualTo("b");
  }

  @Test
  void aGoalGivesItsVariablesAndSplices() {
    Expr.Case loop = ((Expr.For) expression("for p(?x, $a, ?y), ?x < $(b + 1) do () done")).each();
    assertThat(loop.binders()).extracting(Pattern.Variable::name).containsExactly("x", "y");
    assertThat(loop.splices())
        .extracting(FileParserTest::bracketed)
        .containsExactly("a", "(b + 1)");
  }

  @Test
  void aProceedBelongsToTheInnermostVariation() {
    Expr.Variation outer =
        (Expr.Variation) expression("variation { | p -> variation { | q -> proceed } }");
    assertThat(outer.proceeds()).isFalse();
    assertThat(((Expr.Variation) outer.cases().get(0).body()).proceeds()).isTrue();
  }

  @Test
  void parsingResumesAtTheNextDeclarationAfterAnError() {
    ParsedFile file =
        parse(
            """
            let a = )
              let inner = 1 in inner
            let b = 2
            let c = 1 == 2
            let d = 4
            """);
    assertThat(diagnostics.sorted())
        .extracting(error -> error.span().text())
        .containsExactly(")", "==");
    assertThat(diagnostics.sorted().get(1).help()).isEqualTo("write `=` to compare");
    assertThat(file.items())
        .extracting(item -> ((TopLevelItem.Define) item).span().text())
        .contains("let b = 2", "let d = 4");
  }

  @Test
  void aFileSummarisesItsAdvice() {
    assertThat(parse("let f x = x").adviceUsage()).isEqualTo(AdviceUsage.NONE);
    assertThat(parse("advice before {f, M.g} (x, _, _) = x").adviceUsage())
        .isEqualTo(new AdviceUsage(true, Set.of("f", "g"), false));
  }
}
