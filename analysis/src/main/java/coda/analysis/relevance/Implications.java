package coda.analysis.relevance;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Horn clauses over propositions, solved by forward chaining in linear time. */
final class Implications {
  /** Something that is false until it is shown to be true. */
  final class Proposition {
    private final List<Runnable> consequences = new ArrayList<>(1);
    private boolean holds;

    boolean holds() {
      return holds;
    }

    void establish() {
      if (!holds) {
        holds = true;
        pending.addAll(consequences);
        consequences.clear();
      }
    }

    void implies(Proposition other) {
      then(other::establish);
    }

    /** Does something once this holds, which may be to add further clauses. */
    void then(Runnable consequence) {
      (holds ? pending : consequences).add(consequence);
    }
  }

  private final Deque<Runnable> pending = new ArrayDeque<>();

  Proposition proposition() {
    return new Proposition();
  }

  void solve() {
    while (!pending.isEmpty()) {
      pending.remove().run();
    }
  }
}
