package coda.lang.infer;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Diagnostic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypeInferenceTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          let f g x = g (g x)                        ; f : ('a -> 'a) -> 'a -> 'a
          let p = let id x = x in (id 1, id true)    ; p : (int, bool)
          let weak = (fun x -> x) []                 ; weak : '_a list
          let double x = x + x                       ; double : int -> int
          let half x = x / 2.0                       ; half : float -> float
          let get r = r.y                            ; get : {y : 'a, ..} -> 'a
          """)
  void aDefinitionGetsItsMostGeneralType(String text, String signature) {
    InferredApp app = InferredApp.of(text);
    assertThat(app.diagnostics()).isEmpty();
    assertThat(app.signatures()).containsExactly(signature);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          let f g = (g 1, g true)                          ; type-mismatch      ; true
          let f x = x x                                    ; circular-type      ; x
          let n = {x = 1}.y                                ; missing-field      ; y
          let a = (let b = 1 in b) + b                     ; unknown-name       ; b
          let same = not = not                             ; compares-functions ; not = not
          let f () = proceed                               ; misplaced-proceed  ; proceed
          context { system p(int). } let f () = tell p(1)  ; system-predicate   ; p(1)
          context { p(1). p(a). }                          ; column-type        ; a
          advice before {not} (x, _, _) = x                ; pointcut           ; not
          """)
  void anErrorUnderlinesItsCause(String text, String code, String underlined) {
    assertThat(InferredApp.of(text).diagnostics())
        .extracting(error -> error.code() + " at " + error.span().text())
        .containsExactly(code + " at " + underlined);
  }

  @Test
  void aGoalsVariableHasTheTypeOfItsColumn() {
    InferredApp app =
        InferredApp.of(
            """
            context { size(3). half(H) :- size(N), H = N / 2. }
            let get () = adapt { | half(?h) -> h }
            """);
    assertThat(app.diagnostics()).isEmpty();
    assertThat(app.signatures()).containsExactly("get : unit -> float");
  }

  @Test
  void anUnknownNameGetsTheHelpOfItsNamespace() {
    InferredApp app = InferredApp.of("let a = zzzzz\nlet b = Zzzzz\nlet c (x : strng) = x");
    assertThat(app.diagnostics())
        .extracting(Diagnostic::message)
        .containsExactly(
            "there is no value named zzzzz",
            "there is no constructor named Zzzzz",
            "there is no type named strng");
    assertThat(app.diagnostics().get(0).help()).contains("let rec");
    assertThat(app.diagnostics().get(1).help()).contains("declare it with `type`");
    assertThat(app.diagnostics().get(2).help()).contains("string");
  }
}
