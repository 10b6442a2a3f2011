package coda.vm.exec;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the timers of an app carry over to its next run, or to its replacement.
 *
 * @param timers for the key of each timer, some numbers that only {@link Timers} reads
 */
public record TimerMemory(Map<String, List<Long>> timers) {
  public static final TimerMemory NONE = new TimerMemory(Map.of());

  private static final Pattern LINE = Pattern.compile("([^=]+)=(-?\\d{1,18}(?: -?\\d{1,7})*+)");

  /** Reads what {@link #write} wrote. A timer whose line is damaged starts afresh. */
  public static TimerMemory read(String text) {
    Map<String, List<Long>> timers = new TreeMap<>();
    text.lines()
        .map(LINE::matcher)
        .filter(Matcher::matches)
        .forEach(
            line ->
                timers.put(
                    line.group(1),
                    Stream.of(line.group(2).split(" ")).map(Long::valueOf).toList()));
    return new TimerMemory(timers);
  }

  /** Returns a line for each timer, such as {@code 5m #1=300000}. */
  public String write() {
    return timers.entrySet().stream()
        .map(
            timer ->
                timer.getKey()
                    + "="
                    + timer.getValue().stream().map(String::valueOf).collect(joining(" ")))
        .collect(joining("\n"));
  }
}
