package coda.context.engine;

import static coda.context.engine.RowSet.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one predicate, either all stated or all derived. It reports each change to the strata
 * that read it.
 */
class Relation extends RowSet {
  private static final int DUPLICATES_BEFORE_FILTER = 50_000;

  final Readers readers = new Readers();

  /** The stratum that derives these facts, or null if they are stated. */
  @Nullable Stratum producer;

  /** The producer's rules that derive these facts, and those that read them. */
  final List<CompiledRule> definingRules = new ArrayList<>(0);

  final List<CompiledRule> recursiveReaders = new ArrayList<>(0);

  /** Grows with each change, so an answer computed at the same version is still valid. */
  long version;

  /**
   * For a recursive relation, when each row was derived. A row follows from rows of lower rank, so
   * support from those cannot be circular.
   */
  private int[] ranks = {};

  /**
   * Counts the rows that were added again since the last removal. Once they are many, the filter is
   * built.
   */
  private int duplicates;

  private @Nullable DuplicateFilter filter;

  /** Facts that are not rows yet. Only {@link #count} and {@link #forEachTuple} see them. */
  private @Nullable PackedRows packed;

  final ConstantTable constants;

  Relation(int arity, ConstantTable constants) {
    super(arity);
    this.constants = constants;
  }

  private void changed() {
    version++;
    constants.changeCount++;
  }

  /** Tells whether a rule for this relation goes on after its first solution. */
  boolean needsEverySolution() {
    return true;
  }

  /** Returns how many facts there are, packed or not. */
  int count() {
    return size() + (packed == null ? 0 : packed.size());
  }

  /** Passes on each fact, packed or not, in an array that is reused. */
  void forEachTuple(Consumer<int[]> visit) {
    int[] tuple = new int[arity];
    for (int row = 0; row < size(); row++) {
      copy(row, tuple);
      visit.accept(tuple);
    }
    if (packed != null) {
      packed.forEach(visit);
    }
  }

  /** Only pairs can be packed, and a subclass must see each row that is added. */
  boolean canBePacked() {
    return arity == 2 && getClass() == Relation.class;
  }

  boolean isPacked() {
    return packed != null;
  }

  /** Adds the last facts of a fresh evaluation. No reader is maintained then, so none is told. */
  void addPacked(PackedRows rows) {
    packed = rows;
    changed();
  }

  /** Turns the packed facts into rows. If it throws, nothing has changed. */
  void unpack(EvaluationBudget budget) {
    PackedRows rows = packed;
    if (rows == null) {
      return;
    }
    if (!recursiveReaders.isEmpty()) {
      ranks = Arrays.copyOf(ranks, count());
      rows.copyRanks(ranks, size());
    }
    addAllNew(
        rows.size(),
        append ->
            rows.forEach(
                tuple -> {
                  budget.countScan();
                  append.accept(tuple);
                }));
    packed = null;
  }

  int rank(int row) {
    return ranks[row];
  }

  void rankLastRow(int rank) {
    if (size() > ranks.length) {
      ranks = Arrays.copyOf(ranks, size() + (size() >> 1));
    }
    ranks[size() - 1] = rank;
  }

  @Override
  boolean add(int[] tuple) {
    if (filter != null && filter.testAndAdd(tuple[0], tuple[1])) {
      return false;
    }
    if (!super.add(tuple)) {
      if (++duplicates == DUPLICATES_BEFORE_FILTER && arity == 2) {
        filter = new DuplicateFilter();
      }
      return false;
    }
    changed();
    readers.record(tuple, true);
    return true;
  }

  @Override
  boolean remove(int[] tuple) {
    int row = find(tuple);
    if (row == NONE) {
      return false;
    }
    resetDuplicateFilter();
    if (ranks.length > 0) {
      ranks[row] = ranks[size() - 1];
    }
    super.remove(tuple);
    changed();
    readers.record(tuple, false);
    return true;
  }

  @Override
  void clear() {
    super.clear();
    resetDuplicateFilter();
    packed = null;
    ranks = new int[0];
    changed();
    readers.forEach(reader -> reader.stratum.invalidate());
  }

  @Override
  public void forEachId(IntConsumer visit) {
    super.forEachId(visit);
    if (packed != null) {
      packed.forEachId(visit);
    }
    readers.forEach(reader -> reader.removed.forEachId(visit));
  }

  void resetDuplicateFilter() {
    duplicates = 0;
    filter = null;
  }
}
