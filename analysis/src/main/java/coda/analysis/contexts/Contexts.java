package coda.analysis.contexts;

import static java.util.Objects.requireNonNull;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.lang.history.History;
import coda.lang.history.Values;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * The contexts of one analysis, and the updates between them. A context says of each cell that it
 * is present, absent or doubtful. A present cell with computed columns stands for one fact or more
 * of that shape, and a doubtful one for any number.
 */
public final class Contexts {
  enum Status {
    ABSENT,
    DOUBTFUL,
    PRESENT
  }

  private final List<Cell> cells = new ArrayList<>();
  private final Map<Cell, Integer> numbers = new HashMap<>();
  private final Map<Predicate, List<Integer>> byPredicate = new HashMap<>();
  private final BitSet computed = new BitSet();
  private final IdentityHashMap<History.Update, List<Change>> changes = new IdentityHashMap<>();
  private final List<Change> computedChanges = new ArrayList<>();
  private final Map<List<BitSet>, Context> contexts = new HashMap<>();
  private final Set<Predicate> tracked;
  private final int initialCells;
  private final Context initial;

  /**
   * Starts from some facts.
   *
   * @param tracked updates of other predicates change nothing
   * @param maxVersions a fact that may be told with more lists of constants counts as computed
   */
  public Contexts(
      Collection<Fact> facts,
      List<History.Update> updates,
      Set<Predicate> tracked,
      int maxVersions) {
    facts.forEach(fact -> numberOf(Cell.of(fact)));
    this.initialCells = cells.size();
    this.initial = intern(new BitSet(), new BitSet());
    this.tracked = tracked;
    for (History.Update update : updates) {
      List<Change> options = Change.of(update, maxVersions);
      changes.put(update, options);
      options.stream()
          .filter(change -> change.isComputed() && tracked.contains(change.cell().predicate()))
          .forEach(computedChanges::add);
    }
  }

  public Context initial() {
    return initial;
  }

  public int count() {
    return contexts.size();
  }

  /** Returns the changes of which an update makes one. */
  public List<Change> changesOf(History.Update update) {
    return requireNonNull(changes.get(update));
  }

  /** Returns the changes that can leave doubt or a computed value behind. */
  List<Change> computedChanges() {
    return computedChanges;
  }

  public Context after(Change change, Context before) {
    Cell target = change.cell();
    if (!tracked.contains(target.predicate())) {
      return before;
    }
    BitSet flipped = (BitSet) before.flipped.clone();
    BitSet doubtful = (BitSet) before.doubtful.clone();
    if (change.tell()) {
      int cell = numberOf(target);
      flipped.set(cell, cell >= initialCells);
      doubtful.clear(cell);
    } else {
      for (int cell : candidates(target)) {
        if (status(before, cell) != Status.ABSENT && mayRemove(target, cells.get(cell))) {
          flipped.set(cell, cell < initialCells);
          doubtful.set(cell, !surelyRemoves(target, cells.get(cell)));
        }
      }
    }
    return intern(flipped, doubtful);
  }

  private List<Integer> candidates(Cell retracted) {
    if (!retracted.isGround()) {
      return byPredicate.getOrDefault(retracted.predicate(), List.of());
    }
    List<Integer> found = new ArrayList<>(List.of(numberOf(retracted)));
    computed.stream().forEach(found::add);
    return found;
  }

  private static boolean mayRemove(Cell retracted, Cell cell) {
    return retracted.predicate().equals(cell.predicate())
        && allColumns(
            retracted,
            cell,
            (a, b) -> a instanceof Values.Open || b instanceof Values.Open || a.equals(b));
  }

  /** Two computed values are never taken for one. */
  private static boolean surelyRemoves(Cell retracted, Cell cell) {
    return allColumns(
        retracted, cell, (a, b) -> a == Values.Open.ALL || (a instanceof Constant && a.equals(b)));
  }

  private static boolean allColumns(Cell a, Cell b, BiPredicate<Object, Object> test) {
    return IntStream.range(0, a.columns().size())
        .allMatch(i -> test.test(a.columns().get(i), b.columns().get(i)));
  }

  private int numberOf(Cell cell) {
    return numbers.computeIfAbsent(
        cell,
        c -> {
          byPredicate.computeIfAbsent(c.predicate(), p -> new ArrayList<>()).add(cells.size());
          computed.set(cells.size(), !c.isGround());
          cells.add(c);
          return cells.size() - 1;
        });
  }

  private Context intern(BitSet flipped, BitSet doubtful) {
    return contexts.computeIfAbsent(
        List.of(flipped, doubtful), key -> new Context(contexts.size(), flipped, doubtful));
  }

  Cell cell(int number) {
    return cells.get(number);
  }

  int initialCells() {
    return initialCells;
  }

  Status status(Context context, int cell) {
    if (context.doubtful.get(cell)) {
      return Status.DOUBTFUL;
    }
    return context.flipped.get(cell) == cell >= initialCells ? Status.PRESENT : Status.ABSENT;
  }

  /** Returns the cells that keep a context from being one exact set of facts. */
  BitSet inexactCells(Context context) {
    BitSet inexact = (BitSet) computed.clone();
    inexact.and(context.flipped);
    inexact.or(context.doubtful);
    return inexact;
  }

  String describe(Context context, int cell) {
    return (status(context, cell) == Status.DOUBTFUL ? "maybe " : "") + cells.get(cell);
  }

  /** Returns the facts of a context as text, sorted. */
  public List<String> describe(Context context) {
    Comparator<Cell> order =
        Comparator.comparing(Cell::predicate)
            .thenComparing(cell -> cell.unknown().toString(), Comparator.reverseOrder())
            .thenComparing(Cell::constants, Fact::compareRows);
    return IntStream.range(0, cells.size())
        .filter(cell -> status(context, cell) != Status.ABSENT)
        .boxed()
        .sorted(Comparator.comparing(cells::get, order))
        .map(cell -> describe(context, cell))
        .toList();
  }

  /** Returns the predicates that vary among the contexts, those with the most such facts first. */
  public List<Predicate> varying() {
    BitSet varied = new BitSet();
    contexts.values().forEach(context -> varied.or(context.difference(initial)));
    Map<Predicate, Integer> counts = new TreeMap<>();
    varied.stream().forEach(cell -> counts.merge(cells.get(cell).predicate(), 1, Integer::sum));
    return counts.entrySet().stream()
        .sorted(Map.Entry.<Predicate, Integer>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }
}
