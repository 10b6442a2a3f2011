package coda.host.service;

import java.util.List;
import java.util.stream.Stream;

/** The functions that a deployment prepares for calls, and those that it no longer keeps. */
public record CallChanges(List<String> added, List<String> dropped) {
  public static final CallChanges NONE = new CallChanges(List.of(), List.of());

  /** Returns the functions to prepare, in the order of their names. */
  List<String> applyTo(List<String> kept) {
    return Stream.concat(kept.stream().filter(name -> !dropped.contains(name)), added.stream())
        .distinct()
        .sorted()
        .toList();
  }
}
