package coda.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** Puts numbers and lists into the sentences of messages. */
public final class Prose {
  /** A wider cell pushes the rest of its own row to the right, and no other. */
  private static final int WIDEST_COLUMN = 60;

  private Prose() {}

  /** Returns "1 case" or "1,200 cases". */
  public static String count(long number, String noun) {
    return grouped(number) + " " + noun + (number == 1 ? "" : "s");
  }

  /** Returns a number as in "20,000". {@code String.format} would first load a locale's data. */
  public static String grouped(long number) {
    StringBuilder digits = new StringBuilder(Long.toString(number));
    for (int at = digits.length() - 3; at > (number < 0 ? 1 : 0); at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  /** Returns "a", "a or b" or "a, b or c", with the given word for "or". */
  public static String list(List<String> items, String word) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " " + word + " " + items.get(last);
  }

  /** Does as {@link #list} for the first few items, and counts the others. */
  public static String abridged(Collection<String> items, int few, String word) {
    List<String> shown = new ArrayList<>(items.stream().limit(few).toList());
    if (items.size() > few) {
      shown.add((items.size() - few) + " more");
    }
    return list(shown, word);
  }

  /** Cuts a text that is longer than a limit, and marks the cut. */
  public static String shortened(String text, int limit) {
    return text.codePointCount(0, text.length()) <= limit
        ? text
        : text.substring(0, text.offsetByCodePoints(0, limit - 1)) + "…";
  }

  /** Sets rows of cells in aligned columns, safe to print on a terminal. */
  public static String table(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, i -> Math.max(widths[i], Math.min(WIDEST_COLUMN, row.get(i).length())));
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i))
            .append(" ".repeat(Math.max(0, widths[i] - row.get(i).length()) + 2));
      }
      text.append(Escapes.visible(line.toString().stripTrailing())).append('\n');
    }
    return text.toString();
  }
}
