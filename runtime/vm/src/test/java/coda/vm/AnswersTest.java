package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import java.util.List;
import org.junit.jupiter.api.Test;

class AnswersTest {
  private final Host host =
      Host.builder().source(new Source("host.dl", "celsius(21.0). lux(40). beds(3).")).build();

  @Test
  void aHostsColumnHoldsFloatsIfItsFileWritesOne() {
    assertThat(host.query("celsius(C), beds(B), Half = C / 3, Whole = C div 3").rows())
        .containsExactly(List.of(21.0, 3L, 7.0, 7L));
  }

  @Test
  void anAppsColumnsHaveTheTypesThatItGivesThem() {
    String text = "context { system lux(float), celsius(int). } let main () = tell goal(19.0)";
    App app = host.load(Coda.compile(new Source("app.coda", text)).orElseThrow());
    app.start();
    assertThat(app.query("lux(L), celsius(C), goal(G)").rows())
        .containsExactly(List.of(40.0, 21L, 19.0));
  }
}
