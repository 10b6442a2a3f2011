package coda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Facts as spreadsheets and scripts export them. The messages are pinned in {@code cases/data}. */
class DataFilesTest {
  private static final String ROWS = "\"rows\":[[\"Café, bar\",21.5],[\"hall\",7]]";

  @TempDir Path directory;

  static List<String> exports() {
    return List.of(
        "csv \"Café, bar\",21.5\nhall,7",
        "csv room,celsius\r\n\"Café, bar\",21.5\r\n\r\n,\r\nhall,7\r\n",
        "csv \"room\",\"celsius\"\n\"Café, bar\",\"21.5\"\n\"hall\",\"7\"\n",
        "csv room;celsius\nCafé, bar;21,5\nhall;7\n",
        "csv sep=|\nCafé, bar|21.5\nhall|7\n",
        "csv room, celsius,\n \"Café, bar\" , 21.50 ,\nhall,\u00a07,\n",
        "CSV room\tcelsius\nCafé, bar\t21.5\nhall\t7\n",
        "tsv Café, bar\t2.15E+01\rhall\t7\r",
        "json [[\"Café, bar\", 21.5], [\"hall\", 7.0]]",
        "json [{\"room\": \"Café, bar\", \"celsius\": 21.5}, {\"celsius\": 7, \"room\": \"hall\"}]",
        "json {\"data\": [[\"Café, bar\", 21.5], [\"hall\", 7]]}",
        "json [\"Café, bar\", 21.5]\n[\"hall\", 7]",
        "jsonl {\"room\": \"Café, bar\", \"celsius\": 21.5}\n\n{\"room\": \"hall\", \"celsius\": 7}\n");
  }

  @ParameterizedTest
  @MethodSource("exports")
  void eachExportGivesTheSameFactsInEachEncoding(String export) throws IOException {
    String[] parts = export.split(" ", 2);
    for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      for (String mark : List.of("", "\uFEFF")) {
        Files.write(
            directory.resolve("reading." + parts[0]),
            (mark + parts[1]).getBytes(Charset.forName(encoding)));
        Transcript.Result result =
            Transcript.run(
                "query reading." + parts[0] + " --goal reading(R,C) --format json", directory);
        assertThat(result.err()).isEmpty();
        assertThat(result.out()).contains(ROWS);
      }
    }
  }
}
