package coda.vm;

import coda.lang.CompiledApp;
import coda.support.text.ResourceGuard;
import coda.vm.bundle.Bundle;
import coda.vm.runtime.AppDefinition;
import java.util.Map;

/** A compiled app. It never changes, and may be loaded on any number of hosts at once. */
public final class Program {
  final AppDefinition definition;
  private final CompiledApp compiled;

  Program(CompiledApp compiled, String name) {
    this.definition = new AppDefinition(compiled, name);
    this.compiled = compiled;
  }

  /** Returns the name of its main file, or of its bundle. */
  public String name() {
    return definition.name();
  }

  /**
   * Returns a bundle for {@link Coda#open}. The same files give the same bytes, wherever they lie.
   */
  public byte[] bundle() {
    Map<String, String> files = compiled.files();
    return new Bundle(files, Coda.unpack(files).effect()).write(name());
  }

  /** Returns the type of each name of its main file, as text for people. */
  public synchronized String types() {
    return ResourceGuard.guard(definition.place(), compiled.types());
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
