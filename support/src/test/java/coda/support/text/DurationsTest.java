package coda.support.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Source;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class DurationsTest {
  @Test
  void aDurationIsWrittenInTheLargestUnitThatDividesIt() {
    Duration duration = Durations.read(new Cursor(new Source("", "1.5h"), 0));
    assertThat(duration).isEqualTo(Duration.ofMinutes(90));
    assertThat(Durations.write(duration)).isEqualTo("90m");
  }

  @Test
  void aFractionOfAMillisecondIsAnError() {
    assertThatThrownBy(() -> Durations.read(new Cursor(new Source("", "0.5ms"), 0)))
        .hasMessageContaining("a whole number of milliseconds");
  }
}
