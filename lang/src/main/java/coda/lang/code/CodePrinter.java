package coda.lang.code;

import static java.util.stream.Collectors.joining;

import coda.context.Source;
import coda.context.Span;
import coda.lang.syntax.Pattern;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Writes a file's declarations as they are compiled. A selection is by index, as in {@code r[0]},
 * and any other label has its index before it: {@code {0:x = 1}}. A definition's indexes follow its
 * name, and so do those that a use passes: {@code salary<2>}.
 */
public final class CodePrinter {
  /** Text that takes the place of the characters from some offset up to an end. */
  private record Edit(int end, String text) {}

  private final Source source;
  private final NavigableMap<Integer, Edit> edits = new TreeMap<>();

  private CodePrinter(Source source) {
    this.source = source;
  }

  /** Takes the places of some declarations of one file, in order. */
  public static String print(RecordLayout layout, Source source, List<Span> declarations) {
    CodePrinter printer = new CodePrinter(source);
    Map<Span, List<?>> indexed = new HashMap<>(layout.arguments());
    for (RecordLayout.Abstraction abstraction : layout.abstractions().values()) {
      List<String> indexes = abstraction.indexes().stream().map(Pattern.Variable::name).toList();
      abstraction.names().forEach(name -> indexed.put(name.span(), indexes));
    }
    indexed.forEach(printer::follow);
    layout.fields().forEach(printer::replace);
    return declarations.stream().map(printer::edited).collect(joining());
  }

  private void follow(Span name, List<?> indexes) {
    if (!indexes.isEmpty()) {
      edit(
          name,
          name.end(),
          name.end(),
          indexes.stream().map(Object::toString).collect(joining(", ", "<", ">")));
    }
  }

  private void replace(Span label, FieldIndex index) {
    if (label.source().text().charAt(label.start() - 1) == '.') {
      edit(label, label.start() - 1, label.end(), "[" + index + "]");
    } else {
      String text = index.toString();
      edit(
          label,
          label.start(),
          label.start(),
          (text.contains(" ") ? "(" + text + ")" : text) + ":");
    }
  }

  private void edit(Span place, int start, int end, String text) {
    if (place.source() == source) {
      edits.merge(
          start,
          new Edit(end, text),
          (first, second) -> new Edit(second.end, first.text + second.text));
    }
  }

  private String edited(Span declaration) {
    StringBuilder text = new StringBuilder();
    int done = declaration.start();
    for (Map.Entry<Integer, Edit> edit :
        edits.subMap(done, true, declaration.end(), true).entrySet()) {
      text.append(source.text(), done, edit.getKey()).append(edit.getValue().text);
      done = edit.getValue().end;
    }
    return text.append(source.text(), done, declaration.end()).append('\n').toString();
  }
}
