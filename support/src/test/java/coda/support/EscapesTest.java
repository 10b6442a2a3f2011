package coda.support;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class EscapesTest {
  @Test
  void controlCharactersAreShownAsEscapes() {
    assertThat(Escapes.visible("a\033[2J\n")).isEqualTo("a\\u001b[2J\\n");
    assertThat(Escapes.visibleLines("a\r\n\tb")).isEqualTo("a\\r\n\tb");
  }

  @Test
  void aQuotedStringDoesNotInterpolate() {
    assertThat(Escapes.quoted("\"${x}\"")).isEqualTo("\"\\\"\\${x}\\\"\"");
  }
}
