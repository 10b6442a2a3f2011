package coda.host.history;

import coda.context.syntax.Predicate;

/** The predicates of a house that shape its history. */
final class HouseFacts {
  static final Predicate DEVICE = new Predicate("device", 1);

  static final Predicate OFFLINE = new Predicate("offline", 1);
  static final Predicate UNKNOWN = new Predicate("unknown", 2);
  static final Predicate NUMBER = new Predicate("number", 3);
  static final Predicate TEXT = new Predicate("text", 3);

  private HouseFacts() {}
}
