package coda.host.engine;

import coda.context.host.AppContext;
import coda.context.syntax.Declaration;
import coda.context.syntax.Fact;
import coda.vm.Program;
import coda.vm.Supervisor;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The facts that a program starts on: its own, with what the app of that name has told or
 * retracted.
 *
 * @param differing those that are not as the program has them
 * @param setAside the stored facts that fit none of its predicates. They stay stored, for a version
 *     that they do fit.
 */
record KeptFacts(List<Fact> facts, Set<Fact> differing, List<Fact> setAside) {
  static KeptFacts of(Program program, Map<Fact, Boolean> stored) {
    AppContext context = Supervisor.contextOf(program);
    Set<Fact> facts = new LinkedHashSet<>(context.initialFacts());
    Set<Fact> differing = new HashSet<>();
    List<Fact> setAside = new ArrayList<>();
    stored.forEach(
        (fact, stated) -> {
          Declaration declaration = context.own().get(fact.predicate());
          if (declaration != null && declaration.admits(fact)) {
            if (stated ? facts.add(fact) : facts.remove(fact)) {
              differing.add(fact);
            }
          } else if (stated) {
            setAside.add(fact);
          }
        });
    return new KeptFacts(List.copyOf(facts), differing, setAside);
  }
}
