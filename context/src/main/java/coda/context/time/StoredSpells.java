package coda.context.time;

import coda.context.syntax.AtomPattern;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a watch's spells. Each is a fact with a flag, so that it is stored as other
 * facts are. Its last value is the time at which the spell began.
 *
 * <pre>
 * "door(*, *)"(front, open, 5000)        true if the atom holds, false if it does not
 * "watching door(*, *)"(1, open, 0)      the pattern door(*, open): each fixed column, and its value
 * </pre>
 */
final class StoredSpells {
  private final AtomPattern watched;
  private final String atoms;
  private final String patterns;

  StoredSpells(AtomPattern watched) {
    this.watched = watched;
    this.atoms = watched.toString();
    this.patterns = "watching " + atoms;
  }

  Fact ofAtom(List<Constant> row, Spell spell) {
    return fact(atoms, new ArrayList<>(row), spell);
  }

  Fact ofPattern(AtomPattern pattern, Spell spell) {
    List<Constant> fixed = new ArrayList<>();
    for (int i = 0; i < pattern.values().size(); i++) {
      Constant value = pattern.values().get(i);
      if (value != null) {
        fixed.addAll(List.of(new Constant.Int(i), value));
      }
    }
    return fact(patterns, fixed, spell);
  }

  private static Fact fact(String name, List<Constant> values, Spell spell) {
    values.add(new Constant.Int(spell.since()));
    return new Fact(new Predicate(name, values.size()), List.copyOf(values));
  }

  /** Passes on the spells of this watch's atoms and patterns, and skips all other facts. */
  void read(
      Map<Fact, Boolean> stored,
      BiConsumer<List<Constant>, Spell> ofAtom,
      BiConsumer<AtomPattern, Spell> ofPattern) {
    stored.forEach(
        (fact, holds) -> {
          int last = fact.values().size() - 1;
          if (last < 0 || !(fact.values().get(last) instanceof Constant.Int since)) {
            return;
          }
          List<Constant> values = List.copyOf(fact.values().subList(0, last));
          Spell spell = new Spell(holds, since.value());
          if (fact.predicate().name().equals(atoms) && last == watched.columns().size()) {
            ofAtom.accept(values, spell);
          } else if (fact.predicate().name().equals(patterns)) {
            ofPattern.accept(pattern(values), spell);
          }
        });
  }

  private AtomPattern pattern(List<Constant> fixed) {
    Map<Constant, Constant> byColumn = new HashMap<>();
    for (int i = 0; i + 1 < fixed.size(); i += 2) {
      byColumn.put(fixed.get(i), fixed.get(i + 1));
    }
    List<@Nullable Constant> values = new ArrayList<>();
    for (int i = 0; i < watched.columns().size(); i++) {
      values.add(byColumn.get(new Constant.Int(i)));
    }
    return new AtomPattern(watched.predicate(), watched.columns(), values);
  }
}
