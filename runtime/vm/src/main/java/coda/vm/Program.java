package coda.vm;

import coda.context.Span;
import coda.lang.CompiledApp;
import coda.lang.code.Symbol;
import coda.support.text.ResourceGuard;
import coda.vm.bundle.Bundle;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A compiled app. It never changes, and may be loaded on any number of hosts at once. */
public final class Program {
  final CompiledApp compiled;

  private final String name;

  Program(CompiledApp compiled, String name) {
    this.name = name;
    this.compiled = compiled;
  }

  Set<String> handledEventNames() {
    return compiled.behaviour().handlers().stream()
        .flatMap(handler -> Stream.ofNullable(handler.event()))
        .collect(Collectors.toSet());
  }

  List<Symbol.Event> handledEvents() {
    Set<String> handled = handledEventNames();
    return compiled.code().events().stream()
        .filter(event -> handled.contains(event.name()))
        .toList();
  }

  /**
   * Returns the events that it handles and does not emit itself or, if there are none, all that it
   * handles.
   */
  List<Symbol.Event> inputs() {
    List<Symbol.Event> outer =
        handledEvents().stream()
            .filter(event -> !compiled.code().emitted().contains(event.name()))
            .toList();
    return outer.isEmpty() ? handledEvents() : outer;
  }

  /** Returns the name of its main file, or of its bundle. */
  public String name() {
    return name;
  }

  /**
   * Returns a bundle for {@link Coda#open}. The same files give the same bytes, wherever they lie.
   */
  public byte[] bundle() {
    Map<String, String> files = compiled.files();
    return new Bundle(files, Coda.unpack(files).effect()).write(name);
  }

  /** Returns the type of each name of its main file, as text for people. */
  public synchronized String types() {
    return ResourceGuard.guard(Span.startOf(compiled.source()), compiled.types());
  }

  /**
   * Returns the definitions of its main file with each label as the index that it became, as text
   * for people.
   */
  public String code() {
    return compiled.compiledForm();
  }

  /** Returns its history expression, as text for people. */
  public String effect() {
    return compiled.effect();
  }
}
