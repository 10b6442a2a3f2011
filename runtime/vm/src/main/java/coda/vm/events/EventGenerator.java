package coda.vm.events;

import coda.context.Source;
import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.EventValue;
import coda.vm.values.RecordValue;
import coda.vm.values.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Generates random events to test an app with, as a fuzzer with a dictionary does. An app's
 * branches depend on the numbers and words in its source, so the values are drawn from those, and
 * from the neighbours of the numbers.
 */
public final class EventGenerator {
  private static final Pattern NUMBER = Pattern.compile("(?<![\\w.])\\d{1,15}(\\.\\d{1,15})?");
  private static final Pattern WORD =
      Pattern.compile("(?<=\")[^\"\\\\$\n]{1,40}(?=\")|(?<=[(,] ?)[a-z]\\w{0,40}(?=[,)])");
  private static final List<Double> OFFSETS = List.of(0.0, 0.0, 1.0, -1.0);

  /** Past this depth, values are as small as their type allows. */
  private static final int FULL_DEPTH = 3;

  /** A draw gives up after this many values, since a few wide types multiply to any size. */
  private static final int MAX_VALUES = 10_000;

  private final List<Double> numbers = new ArrayList<>(List.of(0.0));
  private final List<String> words = new ArrayList<>(List.of(""));
  private int drawn;

  public EventGenerator(Source app) {
    NUMBER
        .matcher(app.text())
        .results()
        .map(found -> Double.valueOf(found.group()))
        .distinct()
        .forEach(numbers::add);
    WORD.matcher(app.text()).results().map(MatchResult::group).distinct().forEach(words::add);
  }

  /** Returns an instance as JSON, unless the event's type has no value of a sensible size. */
  public Optional<String> draw(Symbol.Event event, RandomGenerator random) {
    drawn = 0;
    return drawRecord(event.type(), 0, random)
        .map(record -> ValueEncoder.write(new EventValue(event, record)));
  }

  private Optional<RecordValue> drawRecord(
      PlainType.Fields type, int depth, RandomGenerator random) {
    return drawAll(type.types(), depth, random)
        .map(values -> new RecordValue(type.labels(), values.toArray()));
  }

  private Optional<List<Object>> drawAll(List<PlainType> types, int depth, RandomGenerator random) {
    List<Object> values = new ArrayList<>();
    for (PlainType type : types) {
      Optional<?> value = draw(type, depth + 1, random);
      if (value.isEmpty()) {
        return Optional.empty();
      }
      values.add(value.get());
    }
    return Optional.of(values);
  }

  private Optional<?> draw(PlainType type, int depth, RandomGenerator random) {
    if (++drawn > MAX_VALUES) {
      return Optional.empty();
    }
    int size = depth > FULL_DEPTH ? 0 : random.nextInt(3);
    if (type instanceof PlainType.Simple simple) {
      double number = pick(numbers, random) + pick(OFFSETS, random);
      return Optional.of(
          switch (simple) {
            case INT -> (Object) Math.round(number);
            case FLOAT -> (Object) number;
            case STRING -> pick(words, random);
            case BOOL -> (Object) random.nextBoolean();
          });
    } else if (type instanceof PlainType.Fields record) {
      // A record cannot hold itself, so it adds no depth.
      return drawRecord(record, depth - 1, random);
    } else if (type instanceof PlainType.Tuple tuple) {
      return drawAll(tuple.items(), depth, random).map(List::toArray);
    } else if (type instanceof PlainType.ListOf list) {
      return Optional.of(
          Cons.of(
              drawAll(Collections.nCopies(size, list.item()), depth, random).orElse(List.of()),
              Cons.EMPTY));
    } else if (type instanceof PlainType.OptionOf option) {
      return Optional.of(
          DataValue.option(size == 0 ? Optional.empty() : draw(option.item(), depth + 1, random)));
    }
    List<PlainType.Variant> variants = ((PlainType.Data) type).variants().get();
    List<PlainType.Variant> leaves =
        variants.stream().filter(each -> each.payload() == null).toList();
    PlainType.Variant variant =
        pick(depth > FULL_DEPTH && !leaves.isEmpty() ? leaves : variants, random);
    PlainType payload = variant.payload();
    if (payload == null) {
      return Optional.of(new DataValue(variant.constructor(), Values.UNIT));
    }
    return depth > 4 * FULL_DEPTH
        ? Optional.empty()
        : draw(payload, depth + 1, random)
            .map(value -> new DataValue(variant.constructor(), value));
  }

  private static <T> T pick(List<T> options, RandomGenerator random) {
    return options.get(random.nextInt(options.size()));
  }
}
