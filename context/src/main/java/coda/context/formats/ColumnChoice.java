package coda.context.formats;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Escapes;
import coda.support.Prose;
import coda.support.Spelling;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A file's name, and the columns that are picked after it: {@code lamp.csv#room+watts}.
 *
 * @param names is empty if none are picked, and then all columns are read
 */
public record ColumnChoice(String file, List<String> names) {
  private static final Pattern PICKS =
      Pattern.compile("(?is)(.*\\.(?:csv|tsv|json|jsonl|ndjson))#([^/\\\\]+)");
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{M}\\p{N}]");

  public static ColumnChoice parse(String name) {
    Matcher picks = PICKS.matcher(name);
    return picks.matches()
        ? new ColumnChoice(picks.group(1), List.of(picks.group(2).split("\\+", -1)))
        : new ColumnChoice(name, List.of());
  }

  /**
   * Returns the position of each picked column among those of a header or an object.
   *
   * @throws DiagnosticException if one is missing, or is there twice
   */
  List<Integer> positionsIn(List<String> present, Span place) {
    if (Set.copyOf(names).size() < names.size()) {
      throw new DiagnosticException(
          Diagnostic.error(
              "data", place, "a column is picked twice after `#`", "name each column once"));
    }
    return names.stream().map(name -> positionOf(name, present, place)).toList();
  }

  private static int positionOf(String name, List<String> present, Span place) {
    int[] found = positions(present, name::equals);
    if (found.length == 0 && !lettersOf(name).isEmpty()) {
      found = positions(present, other -> lettersOf(other).equals(lettersOf(name)));
    }
    if (found.length == 1) {
      return found[0];
    }
    String quoted = Escapes.quoted(name);
    String listed = "the columns are " + Prose.shortened(String.join(", ", present), 100);
    throw new DiagnosticException(
        found.length == 0
            ? Diagnostic.error(
                "data",
                place,
                "this row has no column named " + quoted,
                Spelling.suggest(name, present, listed))
            : Diagnostic.error(
                "data",
                place,
                "this row has " + found.length + " columns named " + quoted,
                "give each its own name"));
  }

  private static int[] positions(List<String> present, Predicate<String> wanted) {
    return IntStream.range(0, present.size()).filter(i -> wanted.test(present.get(i))).toArray();
  }

  /** Leaves out case, spaces and punctuation, so that {@code price_eur} is {@code Price (EUR)}. */
  private static String lettersOf(String name) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFC);
    return PUNCTUATION.matcher(composed).replaceAll("").toLowerCase(Locale.ROOT);
  }
}
