package coda.host.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StartupHoldTest {
  private final List<String> console = new ArrayList<>();
  private final StartupHold hold = new StartupHold(console::add);

  @Test
  void itEndsQuietlyWithTheLastApp() {
    hold.await("guard");
    hold.await("lights");
    hold.release("guard"::equals);
    assertThat(hold.isHolding()).isTrue();
    hold.release("lights"::equals);
    assertThat(hold.isHolding()).isFalse();
    hold.setClock(60_000);
    assertThat(console).isEmpty();
  }

  @Test
  void itGivesUpAfterThirtySecondsAndNamesTheApp() {
    hold.await("guard");
    hold.setClock(29_999);
    assertThat(hold.isHolding()).isTrue();
    hold.setClock(30_000);
    assertThat(hold.isHolding()).isFalse();
    assertThat(console).singleElement().asString().contains("30s", "guard");
  }
}
