package coda.host.history;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.host.store.FactCodec;
import coda.support.Prose;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What an entry says. It is stored as lines, each a sign and a fact in the store's form:
 *
 * <pre>
 * +["celsius","hall",21]
 * -["celsius","hall",20]
 * =["source","device"]
 * </pre>
 *
 * @param mentioned the other facts and names that it is about
 * @param details the fields of its JSON that are strings, by name
 */
record EntryBody(
    List<Fact> told, List<Fact> retracted, List<Fact> mentioned, Map<String, String> details) {
  static final String TEXT = "text";
  private static final int MAX_STRING = 1000;

  EntryBody() {
    this(new ArrayList<>(1), new ArrayList<>(1), new ArrayList<>(0), new LinkedHashMap<>(4));
  }

  /** Returns a value as the history keeps it: a long string is cut short. */
  static Constant kept(Constant value) {
    return value instanceof Constant.Text text && text.value().length() > MAX_STRING
        ? Constant.of(Prose.shortened(text.value(), MAX_STRING))
        : value;
  }

  /** Returns a name as a body has it, to search for. */
  static String phrase(String name) {
    String list = FactCodec.write(named(name));
    return list.substring(1, list.length() - 1);
  }

  /** Returns the fact with a name and no values. */
  static Fact named(String name) {
    return new Fact(new Predicate(name, 0), List.of());
  }

  Stream<Fact> facts() {
    return Stream.of(told, retracted, mentioned).flatMap(List::stream);
  }

  /** Returns one line for people. That of a change is not stored, as its facts say it all. */
  String text() {
    String stored = details.get(TEXT);
    if (stored != null) {
      return stored;
    }
    if (told.isEmpty()) {
      return listed(retracted) + (retracted.size() == 1 ? " no longer holds" : " no longer hold");
    }
    return listed(told) + (retracted.isEmpty() ? "" : ", in place of " + listed(retracted));
  }

  private static String listed(List<Fact> facts) {
    return Prose.abridged(
        facts.stream().map(fact -> Prose.shortened(fact.toString(), 200)).toList(), 3, "and");
  }

  String write() {
    StringBuilder lines = new StringBuilder(128);
    write('+', told, lines);
    write('-', retracted, lines);
    write('~', mentioned, lines);
    details.forEach((name, value) -> write('=', name, List.of(new Constant.Text(value)), lines));
    return lines.toString();
  }

  private static void write(char sign, List<Fact> facts, StringBuilder lines) {
    for (Fact fact : facts) {
      write(sign, fact.predicate().name(), fact.values(), lines);
    }
  }

  private static void write(char sign, String name, List<Constant> values, StringBuilder lines) {
    List<Constant> shortened = new ArrayList<>(values.size());
    for (Constant value : values) {
      shortened.add(kept(value));
    }
    FactCodec.write(name, shortened, lines.append(sign));
    lines.append('\n');
  }

  static EntryBody read(String lines) {
    EntryBody body = new EntryBody();
    try {
      for (String line : lines.lines().toList()) {
        Fact fact = FactCodec.read(line.substring(1));
        switch (line.charAt(0)) {
          case '+' -> body.told.add(fact);
          case '-' -> body.retracted.add(fact);
          case '~' -> body.mentioned.add(fact);
          default -> body.details.put(fact.predicate().name(), fact.values().get(0).unquoted());
        }
      }
    } catch (IOException | IndexOutOfBoundsException damaged) {
      body.details.put(TEXT, "this entry is damaged");
    }
    return body;
  }
}
