package coda.analysis;

/** The ways to verify. Where both decide, they agree. */
public enum Engine {
  /**
   * Works on whole sets of contexts, as decision diagrams. It lists contexts where that is plainly
   * cheaper.
   */
  SYMBOLIC,
  /**
   * Lists contexts one by one. Its traces are always shortest, but each independent flag doubles
   * its work.
   */
  EXPLICIT
}
