package coda.context.snapshot;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.engine.Accumulator;
import coda.context.engine.PreparedGoal;
import coda.context.explain.Explanation;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.Interrupts;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The facts of one call: a snapshot, with what the call gives and tells. It belongs to one thread,
 * and needs no closing.
 *
 * <p>The inputs and answers of a goal are those of {@link PreparedGoal}. Asking one may throw
 * {@link DiagnosticException}, on overflow or at a limit.
 */
public final class CallContext {
  /** The most rows that the goals of one call may read. */
  private static final int MAX_READS = 50_000_000;

  /** The most facts that a call may hold derived, counting each memoised question as one. */
  private static final int MAX_DERIVED = 1_000_000;

  private static final int MAX_COMPUTED_CHARACTERS = 50_000_000;
  private static final int READS_PER_POLL = 1 << 14;

  final Snapshot snapshot;

  /** A copy of the snapshot's array. The tables are persistent, so a change here is private. */
  final @Nullable Rows[] tables;

  /** The rows of each subquery with no inputs and of each recursive predicate, once computed. */
  final @Nullable Rows[] derived;

  /** The rows that the innermost join has found so far. */
  Rows found = RowList.EMPTY;

  /** That of the innermost aggregate. */
  @Nullable Accumulator accumulator;

  private @Nullable HashTrie<Subquery.Memo> @Nullable [] memos;
  private @Nullable CallGoal asked;
  int reads;
  private int derivedFacts;
  private int answers;
  private long computed;

  CallContext(Snapshot snapshot) {
    this.snapshot = snapshot;
    this.tables = snapshot.tables.clone();
    this.derived = new Rows[snapshot.plan.derivedSlots];
  }

  /** Returns the least answer, or null. */
  public @Nullable List<Constant> least(CallGoal goal, List<Constant> inputs) {
    RowList least = (RowList) solve(goal, false, inputs);
    if (least.size == 0) {
      return null;
    }
    return least.first.length == 0 ? List.of() : Arrays.asList(least.first);
  }

  /** Returns all answers, sorted. The list does not change when the facts do. */
  public List<List<Constant>> answers(CallGoal goal, List<Constant> inputs) {
    List<List<Constant>> rows = new ArrayList<>();
    answers = 0;
    solve(goal, true, inputs).forEach(row -> rows.add(Arrays.asList(row)));
    rows.sort(Fact::compareRows);
    return rows;
  }

  private Rows solve(CallGoal goal, boolean all, List<Constant> inputs) {
    asked = goal;
    try {
      return goal.solve(all, inputs, this);
    } catch (StackOverflowError e) {
      forgetDerived();
      throw exceeded("needs a chain of rules too long for this thread's stack");
    } catch (RuntimeException e) {
      forgetDerived();
      throw e;
    }
  }

  /** States a fact, of a predicate that the plan {@linkplain CallPlan.Builder#changes changes}. */
  public void tell(Fact fact) {
    SnapshotTable table = snapshot.plan.tablesByPredicate.get(fact.predicate());
    if (table != null) {
      replace(table, table(table.slot).with(rowOf(fact), table.keys));
    }
  }

  /** Tells whether a fact is stated. One that no goal can read is never kept, so it is not. */
  public boolean isStated(Fact fact) {
    SnapshotTable table = snapshot.plan.tablesByPredicate.get(fact.predicate());
    return table != null && table(table.slot).contains(rowOf(fact));
  }

  /** Withdraws a stated fact. What the rules derive stays. */
  public void retract(Fact fact) {
    SnapshotTable table = snapshot.plan.tablesByPredicate.get(fact.predicate());
    if (table != null) {
      replace(table, table(table.slot).without(rowOf(fact), table.keys));
    }
  }

  /** Retracts the stated facts that have some values, where null stands for any. */
  public void retract(Predicate predicate, List<? extends @Nullable Constant> values) {
    SnapshotTable table = snapshot.plan.tablesByPredicate.get(predicate);
    if (table == null) {
      return;
    }
    int[] columns = IntStream.range(0, values.size()).filter(i -> values.get(i) != null).toArray();
    if (columns.length == 0) {
      replace(table, RowList.EMPTY);
      return;
    }
    Rows candidates = table(table.slot);
    int index = table.findIndex(columns);
    if (candidates instanceof IndexedRows indexed && index != IndexedRows.NO_INDEX) {
      int code = 0;
      for (int column : columns) {
        code = Rows.hash(code, requireNonNull(values.get(column)));
      }
      candidates = indexed.bucket(index, code);
    }
    candidates.forEach(
        row -> {
          if (Arrays.stream(columns).allMatch(column -> row[column].equals(values.get(column)))) {
            replace(table, table(table.slot).without(row, table.keys));
          }
        });
  }

  @SuppressWarnings("ReferenceEquality")
  private void replace(SnapshotTable table, Rows rows) {
    if (tables[table.slot] != rows) {
      tables[table.slot] = rows;
      if (snapshot.plan.readByRules.contains(table.predicate)) {
        forgetDerived();
      }
    }
  }

  private void forgetDerived() {
    Arrays.fill(derived, null);
    memos = null;
    derivedFacts = 0;
  }

  /** Says why a goal holds now, or why it does not. This is slow. */
  public Explanation explain(CallGoal goal, List<Constant> inputs) {
    return snapshot.plan.explainer.explain(goal, inputs, this);
  }

  static Constant[] rowOf(Fact fact) {
    List<Constant> values = fact.values();
    Constant[] row = new Constant[values.size()];
    for (int i = 0; i < row.length; i++) {
      row[i] = values.get(i);
    }
    return row;
  }

  Rows table(int slot) {
    Rows rows = tables[slot];
    if (rows == null) {
      throw snapshot.failureAt(slot);
    }
    return rows;
  }

  HashTrie<Subquery.Memo> memos(int slot) {
    HashTrie<Subquery.Memo> known = memos == null ? null : memos[slot];
    return known == null ? HashTrie.empty() : known;
  }

  @SuppressWarnings("unchecked")
  void remember(int slot, HashTrie<Subquery.Memo> known) {
    if (memos == null) {
      memos = (HashTrie<Subquery.Memo>[]) new HashTrie<?>[snapshot.plan.memoSlots];
    }
    memos[slot] = known;
    countDerived();
  }

  /** Adds a row that a rule has found to a set, and counts it if it is new. */
  @SuppressWarnings("ReferenceEquality")
  Rows derive(Rows rows, Constant[] row, int[][] keys) {
    Rows more = rows.with(row, keys);
    if (more != rows) {
      countDerived();
    }
    return more;
  }

  /** Does the same for an answer of the goal. */
  @SuppressWarnings("ReferenceEquality")
  Rows answer(Rows rows, Constant[] row) {
    Rows more = rows.with(row, Rows.NO_KEYS);
    if (more != rows && ++answers > snapshot.plan.maxAnswers) {
      throw exceeded(
          "has more than the limit of " + Prose.count(snapshot.plan.maxAnswers, "answer"));
    }
    return more;
  }

  private void countDerived() {
    if (++derivedFacts > MAX_DERIVED) {
      throw exceeded(
          "takes the call past the limit of " + Prose.count(MAX_DERIVED, "derived fact"));
    }
  }

  void countRead() {
    if ((++reads & (READS_PER_POLL - 1)) == 0) {
      Interrupts.check();
      if (reads > MAX_READS) {
        throw exceeded(
            "takes the call past the limit of " + Prose.count(MAX_READS, "fact") + " read");
      }
    }
  }

  /** A few facts may fill the memory, if each holds a longer value than the last. */
  void countComputed(Constant value) {
    if (value instanceof Constant.Text text
        && (computed += text.value().length()) > MAX_COMPUTED_CHARACTERS) {
      throw exceeded(
          "takes the call past the limit of "
              + Prose.count(MAX_COMPUTED_CHARACTERS, "character")
              + " computed");
    }
  }

  private DiagnosticException exceeded(String what) {
    return new DiagnosticException(
        Diagnostic.limit(
            "too-many-facts",
            requireNonNull(asked).goal.span(),
            "this goal " + what,
            "narrow it, or move work to rules that read nothing a call gives or tells: those are computed before the call"));
  }
}
