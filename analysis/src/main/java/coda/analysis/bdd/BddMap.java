package coda.analysis.bdd;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Diagrams by key, which outlive {@link BddManager#collectGarbage} while they are here. A key that
 * is absent has the empty set.
 */
final class BddMap<K> {
  private final BddManager bdds;
  private final Map<K, Integer> sets = new LinkedHashMap<>();

  BddMap(BddManager bdds) {
    this.bdds = bdds;
  }

  int get(K key) {
    return sets.getOrDefault(key, BddManager.FALSE);
  }

  /** Adds to a set, and tells whether it has grown. */
  boolean add(K key, int more) {
    int old = get(key);
    int union = bdds.or(old, more);
    if (union != old) {
      sets.put(key, bdds.keep(union));
      bdds.delRef(old);
    }
    return union != old;
  }

  int remove(K key) {
    int set = get(key);
    sets.remove(key);
    bdds.delRef(set);
    return set;
  }

  Set<K> keys() {
    return sets.keySet();
  }

  void clear() {
    sets.values().forEach(bdds::delRef);
    sets.clear();
  }
}
