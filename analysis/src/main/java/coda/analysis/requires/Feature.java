package coda.analysis.requires;

import static java.util.stream.Collectors.joining;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.ValueRegion;
import coda.context.syntax.Constant;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Something that a host has or lacks: a fact, or any of some facts between which the app makes no
 * difference.
 */
record Feature(List<AbstractFact> facts, String words) {
  private static final String NAMES = "XYZUVW";

  /**
   * Describes some abstract facts as one pattern, if they are one.
   *
   * @param all the abstract facts of their predicate, in the order of their values
   */
  static Optional<Feature> of(List<AbstractFact> facts, List<AbstractFact> all) {
    Predicate predicate = facts.get(0).predicate();
    List<String> arguments = new ArrayList<>();
    List<String> conditions = new ArrayList<>();
    long combinations = 1;
    for (int i = 0; i < predicate.arity(); i++) {
      List<Object> values = column(facts, i);
      List<Object> possible = column(all, i);
      combinations *= values.size();
      if (values.size() == possible.size()) {
        arguments.add("_");
      } else if (values.size() == 1 && values.get(0) instanceof Constant) {
        arguments.add(values.get(0).toString());
      } else {
        arguments.add(i < NAMES.length() ? NAMES.substring(i, i + 1) : "X" + i);
        conditions.add(condition(arguments.get(i), values, possible));
      }
    }
    boolean any = predicate.arity() > 0 && arguments.stream().allMatch("_"::equals);
    String anyWords =
        predicate.isParameter() ? "case of " + predicate + " that holds" : predicate.name();
    String words =
        (any ? anyWords : predicate.applied(arguments))
            + (conditions.isEmpty() ? "" : " [" + String.join("; ", conditions) + "]");
    return combinations == facts.size() ? Optional.of(new Feature(facts, words)) : Optional.empty();
  }

  private static List<Object> column(List<AbstractFact> facts, int index) {
    return facts.stream().map(fact -> fact.values().get(index)).distinct().toList();
  }

  private static String condition(String name, List<Object> values, List<Object> possible) {
    if (values.stream()
        .anyMatch(value -> value instanceof ValueRegion region && !region.except().isEmpty())) {
      return possible.stream()
          .filter(value -> !values.contains(value))
          .map(value -> name + " != " + value)
          .collect(joining(", "));
    }
    List<String> stretches = new ArrayList<>();
    for (int from = 0; from < possible.size(); from++) {
      int to = from;
      while (to < possible.size() && values.contains(possible.get(to))) {
        to++;
      }
      if (to > from) {
        stretches.add(stretch(name, possible, from, to));
        from = to;
      }
    }
    return String.join(" or ", stretches);
  }

  /**
   * Each end is a constant that the app itself names: the first of the stretch, or the one next to
   * it.
   */
  private static String stretch(String name, List<Object> pieces, int from, int to) {
    if (to - from == 1 && pieces.get(from) instanceof Constant only) {
      return name + " = " + only;
    }
    String upper = to == pieces.size() ? "" : end(pieces.get(to - 1), pieces.get(to), "<");
    String lower = from == 0 ? "" : end(pieces.get(from), pieces.get(from - 1), ">");
    return Stream.of(lower, upper)
        .filter(end -> !end.isEmpty())
        .map(end -> name + end)
        .collect(joining(", "));
  }

  private static String end(Object inside, Object outside, String sign) {
    if (inside instanceof ValueRegion && outside instanceof Constant) {
      return " " + sign + " " + outside;
    }
    return " "
        + sign
        + "= "
        + (inside instanceof ValueRegion region
            ? (sign.equals("<") ? region.high() : region.low())
            : inside);
  }

  Predicate predicate() {
    return facts.get(0).predicate();
  }

  /** Returns "device(camera)", "a qr_decoder" or "no battery(X) [X &lt; 20]". */
  String phrase(boolean present) {
    if (!present) {
      return "no " + words;
    }
    return (facts.size() == 1 && facts.get(0).isGround())
        ? words
        : ("aeio".indexOf(words.charAt(0)) >= 0 ? "an " : "a ") + words;
  }
}
