package coda.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SpellingTest {
  @Test
  void aSwapOfNeighboursIsOneEdit() {
    assertThat(Spelling.nearest("dor", List.of("window", "door"))).contains("door");
    assertThat(Spelling.nearest("lmap", List.of("lamp"))).contains("lamp");
  }

  @Test
  void aTieGoesToTheFirstInAlphabeticalOrder() {
    assertThat(Spelling.nearest("cat", List.of("hat", "bat"))).contains("bat");
  }

  @Test
  void aDistantNameGetsTheOtherAdvice() {
    assertThat(Spelling.suggest("lamp", List.of("door"), "declare it")).isEqualTo("declare it");
    assertThat(Spelling.nearest("x", List.of("y"))).isEmpty();
  }
}
