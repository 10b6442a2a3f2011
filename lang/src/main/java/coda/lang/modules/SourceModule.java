package coda.lang.modules;

import coda.context.Source;

/**
 * One file of an app.
 *
 * @param name what other files import it as; empty for the main file and the prelude
 * @param inLibrary whether it is part of Coda, in which case the VM supplies its externs
 */
public record SourceModule(String name, Source source, boolean inLibrary) {
  /**
   * Returns what qualifies its private predicates. It is stored, so no file's path may bear on it.
   */
  public String predicateQualifier() {
    return name.isEmpty() ? "Main" : name;
  }

  /** Returns a name of this file as other files write it. */
  public String qualify(String member) {
    return name.isEmpty() ? member : name + "." + member;
  }
}
