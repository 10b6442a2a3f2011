package coda.lang.history;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@code dlet} cases that are in force at some point of a history.
 *
 * <p>A case that an inner one hides is left out. So there are only finitely many environments, even
 * when a recursion binds a parameter at every level.
 */
public final class DletEnvironment {
  public static final DletEnvironment NONE = new DletEnvironment(List.of());

  /** A case, with its goal as text. */
  private record Entry(Parameter parameter, Case value, String goal) {}

  /** By parameter, and for each the innermost first. */
  private final List<Entry> entries;

  private final int hash;

  private DletEnvironment(List<Entry> entries) {
    this.entries = entries;
    this.hash = entries.hashCode();
  }

  /** Returns these cases with one more, innermost. */
  public DletEnvironment with(Parameter parameter, Case value) {
    Entry inner = new Entry(parameter, value, value.goal().toString());
    List<Entry> more = new ArrayList<>(entries);
    more.removeIf(outer -> outer.parameter.equals(parameter) && hides(inner, outer));
    int at = 0;
    while (at < more.size() && more.get(at).parameter.number() < parameter.number()) {
      at++;
    }
    more.add(at, inner);
    return new DletEnvironment(more);
  }

  /**
   * A second copy of a case with splices may hold where the first does not. It is dropped all the
   * same, because the verifier picks a splice's value anew at each use.
   */
  private static boolean hides(Entry inner, Entry outer) {
    return inner.value.alwaysHolds()
        || inner.value.equals(outer.value)
        || (inner.value.splices().isEmpty() && inner.goal.equals(outer.goal));
  }

  /** Returns only the cases of some parameters. */
  public DletEnvironment restrictedTo(ParameterUses reads) {
    if (reads.isEmpty() || entries.isEmpty()) {
      return NONE;
    }
    List<Entry> kept = entries.stream().filter(entry -> reads.contains(entry.parameter)).toList();
    return kept.size() == entries.size() ? this : new DletEnvironment(kept);
  }

  /** Tells whether each of some parameters has a case. */
  boolean bindsAll(ParameterUses reads) {
    return entries.stream().map(Entry::parameter).filter(reads::contains).distinct().count()
        == reads.count();
  }

  /** Returns the cases of a parameter, innermost first. */
  public List<Case> casesOf(Parameter parameter) {
    return entries.stream().filter(e -> e.parameter.equals(parameter)).map(Entry::value).toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof DletEnvironment that
            && hash == that.hash
            && entries.equals(that.entries));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
