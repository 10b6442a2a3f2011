package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Whatever is done to a source, the result is a verdict or a diagnostic, and never a crash. */
class DamagedInputProperties {
  private static final List<String> SCRAPS =
      List.of(
          "(", ")", "{", "}", "\"", "${", "$", "?x", "_", ";", ".", ":-", "|", "(*", "let", "in",
          "\\", "'a", "X", "~p", "#", "not", "“", "1.5", "\n", "😀");

  @Property(seed = "5")
  void aDamagedAppGetsDiagnosticsWithPlaces(@ForAll Random random) {
    Source source = new Source("app.coda", damage(new RandomApp(random).text, random));
    Compilation compilation = Coda.compile(source);

    compilation.diagnostics().forEach(DamagedInputProperties::checkForm);
    assertThat(compilation.program().isPresent() || !compilation.diagnostics().isEmpty()).isTrue();
    compilation
        .program()
        .ifPresent(
            p ->
                assertThat(new AllRuns("").host.verify(p).render() + p.types() + p.effect())
                    .contains("start ="));
  }

  @Property(seed = "6")
  void aDamagedHostGetsDiagnosticsWithPlaces(@ForAll Random random) {
    String text =
        "e(a, 'b'). n(-1.5). /* c */ p(?x, Y) <- e(?x, Y), \\+ n(_), Z = (1 + 2) * 3, Z =< 9.\n:- p(X, X). ?- n(N).";
    try {
      Host host = Host.builder().source(new Source("app.dl", damage(text, random))).build();
      assertThat(host.query("p(X, Y)").variables()).containsExactly("X", "Y");
    } catch (DiagnosticException e) {
      e.diagnostics().forEach(DamagedInputProperties::checkForm);
    }
  }

  private static void checkForm(Diagnostic diagnostic) {
    assertThat(diagnostic.render())
        .containsPattern("^app\\.\\w+:\\d+:\\d+: (error|warning): ")
        .containsPattern("\n  help: .+\n$");
  }

  private static String damage(String text, Random random) {
    List<String> tokens = new ArrayList<>(List.of(text.split("\\b")));
    for (int i = 1 + random.nextInt(2); i > 0 && tokens.size() > 1; i--) {
      int at = 1 + random.nextInt(tokens.size() - 1);
      switch (random.nextInt(5)) {
        case 0 -> tokens.subList(at, tokens.size()).clear();
        case 1 -> tokens.remove(at);
        case 2 -> tokens.add(at, " " + SCRAPS.get(random.nextInt(SCRAPS.size())));
        default ->
            tokens.set(at, tokens.get(Math.floorMod(at + 2 * random.nextInt(50), tokens.size())));
      }
    }
    return String.join("", tokens);
  }
}
