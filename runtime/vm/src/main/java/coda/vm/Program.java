package coda.vm;

import coda.context.Span;
import coda.context.text.Resources;
import coda.lang.CompiledApp;

/** A compiled app. It never changes, and may be loaded on any number of hosts at once. */
public final class Program {
  final CompiledApp compiled;

  Program(CompiledApp compiled) {
    this.compiled = compiled;
  }

  /** Returns the name of its main file. */
  public String name() {
    return compiled.source().name();
  }

  /** Returns the type of each name of its main file, as text for people. */
  public synchronized String types() {
    return Resources.guard(Span.startOf(compiled.source()), compiled.types());
  }

  /** Returns its history expression, as text for people. */
  public String effect() {
    return compiled.effect();
  }
}
