package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.DiagnosticException;
import coda.context.Source;
import org.junit.jupiter.api.Test;

class HostParameterTest {
  private final Host host =
      Host.builder()
          .source(
              new Source(
                  "host.dl",
                  """
      oneof country(uk), country(fr).
      dlet ~locale = "en".
      dlet ~locale = "fr" when country(fr).
      """))
          .build();

  @Test
  void aCallSeesTheHostsCasesAsTheyAreNow() {
    String text =
        """
        context { system ~locale : string.  given formal. }
        let greet (name : string) = dlet ~locale = "la" when formal in "${~locale} ${name}"
        """;
    App app = host.load(Coda.compile(new Source("app.coda", text)).orElseThrow());
    app.start();
    Call<String, String> greet = app.prepare("greet", String.class, String.class);
    assertThat(greet.call("Ada", Facts.none())).isEqualTo("en Ada");
    host.tell("country(fr)");
    assertThat(greet.call("Ada", Facts.none())).isEqualTo("fr Ada");
    assertThat(greet.call("Ada", Facts.of("formal"))).isEqualTo("la Ada");
    assertThat(greet.explain("Ada", Facts.none()).choices().toString())
        .contains("~locale = fr", "host.dl:3")
        .doesNotContain("rank", "= en");
  }

  @Test
  void noFactCanPassForACase() {
    assertThatThrownBy(() -> Facts.of("~locale", 0, "xx")).isInstanceOf(DiagnosticException.class);
  }
}
