package coda.support;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;

/**
 * Finds the name that was probably meant, by the restricted Damerau-Levenshtein distance (optimal
 * string alignment).
 */
public final class Spelling {
  private static final int LONGEST_NAME = 100;

  private Spelling() {}

  /** Returns "did you mean …?" if a candidate is near enough, and otherwise the given advice. */
  public static String suggest(String name, Collection<String> candidates, String otherwise) {
    return nearest(name, candidates).map(near -> "did you mean `" + near + "`?").orElse(otherwise);
  }

  /**
   * Returns the nearest candidate other than the name itself. One edit is allowed for every three
   * letters, and at least one. Ties go to the first in alphabetical order.
   */
  public static Optional<String> nearest(String name, Collection<String> candidates) {
    int allowed = name.length() > LONGEST_NAME ? -1 : Math.max(1, name.length() / 3);
    return candidates.stream()
        .filter(other -> Math.abs(other.length() - name.length()) <= allowed)
        .filter(other -> !other.equals(name) && distance(name, other) <= allowed)
        .filter(other -> distance(name, other) < name.length())
        .min(
            Comparator.<String>comparingInt(other -> distance(name, other))
                .thenComparing(Comparator.naturalOrder()));
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        int best = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        boolean swapped =
            i > 1
                && j > 1
                && a.charAt(i - 1) == b.charAt(j - 2)
                && a.charAt(i - 2) == b.charAt(j - 1);
        edits[i][j] = swapped ? Math.min(best, edits[i - 2][j - 2] + 1) : best;
      }
    }
    return edits[a.length()][b.length()];
  }
}
