package coda.bench;

import coda.bench.Processes.Run;
import java.io.Writer;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Records and events. */
final class RecordSuite {
  private static final int EVENTS = 3_000_000;

  private RecordSuite() {}

  static void events(Processes processes) throws Exception {
    Random random = new Random(1);
    try (Writer file = Files.newBufferedWriter(processes.directory().resolve("weather.jsonl"))) {
      for (int i = 0; i < EVENTS; i++) {
        file.write(
            "{\"location\": \"station %s\", \"temperature\": %s, \"wind\": %s, \"humidity\": %s, \"battery\": %s}\n"
                .formatted(
                    random.nextInt(100),
                    random.nextInt(400) / 10.0,
                    random.nextInt(600) / 10.0,
                    random.nextInt(100),
                    random.nextInt(100)));
      }
    }
    processes.write(
        "weather.coda",
        """
        event Weather = {location : string, temperature : float, wind : float, humidity : float}
        on Weather w -> if w.temperature > 39.0 && w.wind > 58.0 then println w.location
        """);
    Run jackson = processes.median(5, 0, Processes.java(JacksonLoop.class, "weather.jsonl"));
    Run coda = processes.coda(0, "run", "weather.coda", "--events", "weather.jsonl");
    if (!coda.output().equals(jackson.output())) {
      throw new IllegalStateException("Coda and the Jackson loop disagree");
    }
    Processes.heading("", "Time", "Events a second", "Against Jackson");
    for (Run run : List.of(jackson, coda)) {
      Processes.row(
          run.equals(coda) ? "Coda" : "Jackson",
          run,
          String.format(Locale.ROOT, "%,.0f", EVENTS / run.seconds()),
          String.format(Locale.ROOT, "%.2f", jackson.seconds() / run.seconds()));
    }
  }
}
