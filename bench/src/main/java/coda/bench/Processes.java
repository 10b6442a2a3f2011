package coda.bench;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Times whole processes, in a scratch directory, with GNU time. */
record Processes(Path directory) {
  static final String CODA = Path.of("coda").toAbsolutePath().toString();

  /** The wall time, peak resident memory and standard output of one run. */
  record Run(double seconds, long megabytes, String output) {
    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%.2f s", seconds);
    }

    /** Returns how many times as long this took as another run. */
    String over(Run other) {
      return String.format(Locale.ROOT, "%.1f×", seconds / other.seconds);
    }
  }

  /** Returns the command that runs a class of the benchmarks as the launcher runs Coda. */
  static String[] java(Class<?> main, String... arguments) {
    String classes =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(joining(File.pathSeparator));
    return Stream.concat(
            Stream.of("java", "-XX:+UseSerialGC", "-cp", classes, main.getName()),
            Stream.of(arguments))
        .toArray(String[]::new);
  }

  void write(String file, CharSequence text) throws IOException {
    Files.createDirectories(requireNonNull(directory.resolve(file).getParent()));
    Files.writeString(directory.resolve(file), text);
  }

  Run coda(int exit, String... arguments) throws IOException, InterruptedException {
    return median(
        5, exit, Stream.concat(Stream.of(CODA), Stream.of(arguments)).toArray(String[]::new));
  }

  /** Returns the run of median time. Each must end with the given exit code. */
  Run median(int runs, int exit, String... command) throws IOException, InterruptedException {
    List<Run> all = new ArrayList<>();
    for (int i = 0; i < runs; i++) {
      all.add(once(exit, command));
    }
    all.sort(Comparator.comparingDouble(Run::seconds));
    return all.get(runs / 2);
  }

  private Run once(int exit, String... command) throws IOException, InterruptedException {
    List<String> timed =
        new ArrayList<>(List.of("/usr/bin/time", "-q", "-f", "%M", "-o", "memory"));
    timed.addAll(List.of(command));
    ProcessBuilder builder =
        new ProcessBuilder(timed)
            .directory(directory.toFile())
            .redirectOutput(directory.resolve("out").toFile())
            .redirectError(directory.resolve("err").toFile());
    long start = System.nanoTime();
    int code = builder.start().waitFor();
    double seconds = (System.nanoTime() - start) / 1e9;
    if (code != exit) {
      throw new IOException(
          String.join(" ", command) + " ended with " + code + ":\n" + read("err"));
    }
    return new Run(seconds, Long.parseLong(read("memory")) / 1024, read("out"));
  }

  private String read(String file) throws IOException {
    return Files.readString(directory.resolve(file)).strip();
  }

  static void heading(String... columns) {
    row((Object[]) columns);
    row(Collections.nCopies(columns.length, "---").toArray());
  }

  static void row(Object... cells) {
    System.out.println(Stream.of(cells).map(Object::toString).collect(joining(" | ", "| ", " |")));
  }
}
