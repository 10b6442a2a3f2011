package coda.vm.exec;

import coda.context.syntax.Atom;
import java.util.ArrayList;
import java.util.List;

/**
 * What some code may do with its context.
 *
 * @param facts the atoms of the facts that it makes, and so may tell or retract
 * @param patterns the atoms of its retractions with a {@code _}
 */
public record ContextUse(List<GoalSite> goals, List<Atom> facts, List<Atom> patterns) {
  public static ContextUse none() {
    return new ContextUse(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
  }

  public void addAll(ContextUse other) {
    goals.addAll(other.goals);
    facts.addAll(other.facts);
    patterns.addAll(other.patterns);
  }
}
