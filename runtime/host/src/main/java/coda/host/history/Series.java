package coda.host.history;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.host.store.HistoryTable;
import coda.vm.json.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The values of a reading over time. The rows are decoded only when the points are asked for, which
 * need not be on the loop's thread.
 *
 * @param rows the entries that may change it, the newest first
 * @param since the time before which only the last point counts
 */
public record Series(FactPattern pattern, List<HistoryTable.Row> rows, long since, Instant now) {
  /** A value, or null for none, and the entry that set it. */
  public record Sample(long id, long time, @Nullable Constant value) {}

  /** Returns at most some points, the oldest first. At least four must be allowed. */
  public List<Sample> points(int most) {
    List<Sample> all = new ArrayList<>();
    Constant present = null;
    for (int i = rows.size() - 1; i >= 0; i--) {
      HistoryTable.Row row = rows.get(i);
      EntryBody body = EntryBody.read(row.body());
      Optional<Constant> told = valueIn(body.told());
      Optional<Constant> retracted = valueIn(body.retracted());
      if (told.isPresent()
          || (retracted.isPresent() && (present == null || retracted.get().equals(present)))) {
        present = told.orElse(null);
        // A value that goes at the instant when another comes leaves no gap.
        if (!all.isEmpty()
            && all.get(all.size() - 1).value == null
            && all.get(all.size() - 1).time == row.time()) {
          all.remove(all.size() - 1);
        }
        all.add(new Sample(row.id(), row.time(), present));
      }
    }
    all.sort(Comparator.comparingLong(Sample::time));
    while (all.size() > 1 && all.get(1).time < since) {
      all.remove(0);
    }
    return all.size() <= most ? all : thinned(all, most / 4);
  }

  /** The value is in the last open column. A pattern with none has the value 1 while it holds. */
  private Optional<Constant> valueIn(List<Fact> facts) {
    int column = pattern.values().lastIndexOf(null);
    return facts.stream()
        .filter(pattern::matches)
        .findFirst()
        .map(fact -> column < 0 ? Constant.of(1L) : fact.values().get(column));
  }

  /** The M4 aggregation: each stretch of time keeps its first, last, least and greatest point. */
  private static List<Sample> thinned(List<Sample> all, int stretches) {
    long start = all.get(0).time;
    long width = (all.get(all.size() - 1).time - start) / stretches + 1;
    Comparator<Integer> byValue =
        Comparator.comparing(
            i -> all.get(i).value, Comparator.nullsFirst(Comparator.naturalOrder()));
    List<Sample> kept = new ArrayList<>();
    for (int first = 0, next; first < all.size(); first = next) {
      long stretch = (all.get(first).time - start) / width;
      int least = first;
      int greatest = first;
      for (next = first;
          next < all.size() && (all.get(next).time - start) / width == stretch;
          next++) {
        least = byValue.compare(next, least) < 0 ? next : least;
        greatest = byValue.compare(next, greatest) > 0 ? next : greatest;
      }
      new TreeSet<>(List.of(first, least, greatest, next - 1)).forEach(i -> kept.add(all.get(i)));
    }
    return kept;
  }

  public Json.Fields json(int most) {
    return json ->
        Json.objects("points", points(most).stream().map(Series::json).toList())
            .and(Json.string("now", now.toString()))
            .write(json);
  }

  private static Json.Fields json(Sample point) {
    return json -> {
      json.writeStringField("time", Instant.ofEpochMilli(point.time).toString());
      json.writeFieldName("value");
      if (point.value == null) {
        json.writeNull();
      } else if (point.value instanceof Constant.Text text) {
        json.writeString(text.value());
      } else {
        json.writeNumber(point.value.toString());
      }
      json.writeNumberField("id", point.id);
    };
  }
}
