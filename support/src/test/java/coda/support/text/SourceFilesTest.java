package coda.support.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class SourceFilesTest {
  private static final String TEXT = "city(\"São Paulo\").\nplace(😀).\n";

  @Test
  void everyUnicodeEncodingAndLineEndGivesTheSameText() {
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
      for (String lineEnd : List.of("\n", "\r\n", "\r")) {
        byte[] bytes = ("\uFEFF" + TEXT.replace("\n", lineEnd)).getBytes(Charset.forName(charset));
        assertThat(SourceFiles.decode("a.dl", bytes).text()).as(charset).isEqualTo(TEXT);
      }
    }
  }

  @Test
  void utf16NeedsNoByteOrderMark() {
    for (Charset charset : List.of(StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      assertThat(SourceFiles.decode("a.dl", TEXT.getBytes(charset)).text()).isEqualTo(TEXT);
    }
  }

  @Test
  void aLegacyCodePageIsRefusedAtItsFirstByte() {
    byte[] bytes = "a.\r\ncity(\"São\").".getBytes(StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> SourceFiles.decode("a.dl", bytes))
        .hasMessage(
            """
            a.dl:2:8: error: the byte 0xE3 is not valid UTF-8 here
                2 | city("S\uFFFDo").
                  |        ^
              help: the file may be in a legacy encoding such as Windows-1252; save it as UTF-8
            """);
  }

  @Test
  void aBinaryFileIsNamedAsOne() {
    byte[] png = {(byte) 0x89, 'P', 'N', 'G', 13, 10, 26, 10, 0, 0, 0, 13};
    assertThatThrownBy(() -> SourceFiles.decode("a.dl", png))
        .hasMessageStartingWith("a.dl:1:1: error: a.dl is a binary file");
  }
}
