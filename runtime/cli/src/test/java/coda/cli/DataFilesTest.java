package coda.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.support.Escapes;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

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
        "jsonl [[\"Café, bar\", 21.5],\n [\"hall\", 7]]",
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

  private Transcript.Result query(String file, String text, String goal) throws IOException {
    Files.writeString(directory.resolve(file), text);
    return Transcript.run("query " + file + " --goal " + goal, directory);
  }

  @ParameterizedTest
  @ValueSource(strings = {" ", "\u00a0", "\u202f", "\u2009", "\u2007", "'", "\u2019", "\u02bc"})
  void eachMarkBetweenThousandsIsRead(String mark) throws IOException {
    for (String point : List.of(".", ",")) {
      String table = "room;watts\na;2_500\nb;-1_234_567" + point + "125\nc;40\n";
      assertThat(query("power.csv", table.replace("_", mark), "power(R,W)"))
          .isEqualTo(new Transcript.Result(0, "a\t2500\nb\t-1234567.125\nc\t40\n", ""));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\u22121200.5",
        "\u20131200,5",
        "\u2011\u00a01 200.5",
        "\u200e-1,200.50",
        "\u22121.200,5",
        "\u221212005E\u22121",
        "\uff0d\uff11\uff12\uff10\uff10\uff0e\uff15",
        "-\u0661\u066c\u0662\u0660\u0660\u066b\u0665"
      })
  void eachSpellingOfANumberIsRead(String number) throws IOException {
    assertThat(query("power.tsv", "room\twatts\na\t" + number, "power(_,W),W<0"))
        .isEqualTo(new Transcript.Result(0, "-1200.5\n", ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\u00a0", "\u202f", "\u2009", "\u3000", " \u200b"})
  void pastedSpacesInAScenarioAreSpaces(String space) throws IOException {
    Files.writeString(directory.resolve("h.dl"), "volatile lit.");
    Files.writeString(
        directory.resolve("a.coda"),
        """
        event Ping = {text : string}
        event Pong = {text : string}
        on Ping p -> println p.text; emit Pong {text = p.text}
        """);
    String scenario =
        """
        _host_h.dl_%_the_host
        load_a.coda_
        tell_lit_.
        emit_Ping_{"text":_"a\u00a0b"}
        expect_output_"a\u00a0b"
        expect_emitted_Pong_{_"text":_"a\u00a0b"}
        expect_running_
        """;
    Files.writeString(directory.resolve("a.scenario"), scenario.replace("_", space));
    Transcript.Result result = Transcript.run("test a.scenario", directory);
    assertThat(result.exit()).as(result.toString()).isZero();
  }

  @Test
  void csvReadsBackAsItWasWritten() throws IOException {
    List<String> texts =
        List.of(
            "",
            " ",
            "a",
            "A",
            "B",
            "Ada",
            "name",
            "total",
            "a b",
            " a",
            "a\u00a0",
            "a,b",
            "a;b",
            "a|b",
            "a\tb",
            "\t=1",
            "a\nb",
            "a\r\nb",
            "\"",
            "\"a\"",
            "'",
            "''",
            "'a",
            "'5",
            "'\"a\"",
            "'\"\"",
            "=1+1",
            "'=1",
            "-",
            "-5",
            "+49301234567",
            "@a",
            "5",
            "007",
            "1.200",
            "1,5",
            "1,234",
            "2 500",
            "12E34",
            "12AF0",
            "1.200.000",
            "\u22125",
            "$5",
            "2020",
            "sep=;",
            "\u001b[2J",
            "\u0000",
            "\u009b\u202e",
            "\ud800",
            "\\u001b",
            "\ufeff",
            "é😀");
    List<String> values = new ArrayList<>(texts.stream().map(Escapes::quoted).toList());
    values.addAll(List.of("0", "-5", "2020", "1.234", "0.1", "1.0e30", "1.0e-9"));
    Random random = new Random(1);
    for (int trial = 0; trial < 400; trial++) {
      int width = 1 + random.nextInt(3);
      String goal = "t(" + String.join(",", List.of("A", "B", "C").subList(0, width)) + ")";
      StringBuilder facts = new StringBuilder();
      for (int row = random.nextInt(5); row > 0; row--) {
        facts.append(
            random
                .ints(width, 0, values.size())
                .mapToObj(values::get)
                .collect(joining(",", "t(", ").\n")));
      }
      String csv = query("t.dl", facts.toString(), goal + " --format csv").out();
      assertThat(query("t.csv", csv, goal + " --format json").out())
          .as(csv)
          .isEqualTo(query("t.dl", facts.toString(), goal + " --format json").out());
    }
  }
}
