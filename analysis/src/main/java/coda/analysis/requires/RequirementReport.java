package coda.analysis.requires;

import static java.util.stream.Collectors.joining;

import coda.lang.CompiledApp;
import coda.support.Escapes;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Puts the condition that an app makes on a host in words. */
public final class RequirementReport {
  private RequirementReport() {}

  public static String of(CompiledApp app, WeakestPrecondition condition) {
    String name = app.source().name();
    List<String> externs = app.externNames();
    List<String> lines = new ArrayList<>();
    if (condition.impossible) {
      lines.add(
          condition.weakest
              ? name + " is viable on no host"
              : "no condition was found that makes " + name + " viable");
      lines.add(
          condition.weakest
              ? "help: `coda verify` shows how it fails on a given host"
              : "help: its goals compute with values, or compare them with one another; try `coda verify` on a given host");
    } else if (condition.lines.isEmpty()) {
      lines.add(name + " needs no facts of a host");
    } else {
      lines.add(name + " needs a host with");
      condition.lines.forEach(line -> lines.add("  - " + line));
    }
    if (!externs.isEmpty()) {
      lines.add(
          "note: the host must also provide the "
              + (externs.size() == 1 ? "extern " : "externs ")
              + Prose.list(externs, "and"));
    }
    if (!app.context().parameters().isEmpty()) {
      lines.add(
          "note: the host must have cases of "
              + Prose.list(
                  app.context().parameters().stream().map(each -> "`" + each + "`").toList(),
                  "and"));
    }
    if (!condition.weakest && !condition.impossible) {
      lines.add("note: this is only sufficient; a host that does not meet it may still be viable");
    }
    if (!condition.impossible && !condition.survivesChange) {
      lines.add(
          "note: this is for a host that stands still; one that changes may fail even so, and must be verified");
    } else if (!condition.lines.isEmpty()) {
      lines.add("note: a host that changes must meet this in each of its states");
    }
    return text(lines);
  }

  public static String remedies(WeakestPrecondition condition, List<String> changes, String host) {
    if (changes.isEmpty()) {
      return condition.impossible
          ? ""
          : text(
              List.of(
                  "",
                  "each state of "
                      + host
                      + " meets this, but the way in which it changes does not; `coda verify` shows how"));
    }
    return text(
        Stream.concat(
                Stream.of("", "the smallest change to " + host + ":"),
                changes.stream().map(change -> "  - " + change))
            .toList());
  }

  private static String text(List<String> lines) {
    return lines.stream().map(line -> Escapes.visible(line) + "\n").collect(joining());
  }
}
