package coda.context.formats;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Term;
import coda.support.Escapes;
import coda.support.Prose;
import coda.support.text.DiagnosticCollector;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Reads facts from JSON: an array of rows, an object whose one field is such an array, or a row on
 * each line. A row is an array, an object or a single value. The first object's fields give the
 * columns, unless some are picked by name.
 */
public final class JsonFactReader {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private final Source source;
  private final String predicate;
  private final JsonParser json;
  private final Consumer<Atom> facts;
  private final ColumnChoice choice;

  /** The columns of the facts, by the names that messages give them. */
  private final Map<String, JsonColumn> columns = new LinkedHashMap<>();

  private boolean firstRow = true;

  /** A value in a row, and the token that starts it. */
  private record Cell(JsonToken token, String text, Span span) {}

  private JsonFactReader(
      Source source, String predicate, ColumnChoice choice, JsonParser json, Consumer<Atom> facts) {
    this.source = source;
    this.predicate = predicate;
    this.choice = choice;
    this.json = json;
    this.facts = facts;
  }

  /**
   * Hands each row of a file to a consumer, as a fact.
   *
   * @throws DiagnosticException at the first thing that is not valid JSON or is no fact
   */
  public static void read(
      Source source, ColumnChoice choice, DiagnosticCollector diagnostics, Consumer<Atom> facts) {
    String predicate = DataFileName.predicateOf(source, diagnostics);
    try (JsonParser json = FACTORY.createParser(source.text())) {
      JsonFactReader reader = new JsonFactReader(source, predicate, choice, json, facts);
      reader.document((isNamedJson(source) || startsWithRows(source)) && isOneValue(source));
      boolean numbers = reader.columns.values().stream().anyMatch(JsonColumn::hasNumbers);
      reader.columns.values().forEach(column -> column.check(numbers, diagnostics));
    } catch (JsonProcessingException e) {
      throw JsonErrors.of(e, source, 0, "export the file again, or correct it here");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean isNamedJson(Source source) {
    return source.name().toLowerCase(Locale.ROOT).endsWith(".json");
  }

  /** An array that holds an array or an object is no row, even in a file of lines. */
  private static boolean startsWithRows(Source source) throws IOException {
    try (JsonParser json = FACTORY.createParser(source.text())) {
      return json.nextToken() == JsonToken.START_ARRAY && json.nextToken().isStructStart();
    }
  }

  private static boolean isOneValue(Source source) throws IOException {
    try (JsonParser json = FACTORY.createParser(source.text())) {
      json.nextToken();
      return json.skipChildren().nextToken() == null;
    }
  }

  private void document(boolean oneValue) throws IOException {
    JsonToken first = json.nextToken();
    boolean wrapped = oneValue && first == JsonToken.START_OBJECT && wrapsAnArray();
    if (wrapped) {
      json.nextToken();
      json.nextToken();
    }
    if (wrapped || (oneValue && first == JsonToken.START_ARRAY)) {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        row();
      }
    } else {
      for (JsonToken token = first; token != null; token = json.nextToken()) {
        row();
      }
    }
  }

  private boolean wrapsAnArray() throws IOException {
    try (JsonParser ahead = FACTORY.createParser(source.text())) {
      ahead.nextToken();
      return ahead.nextToken() == JsonToken.FIELD_NAME
          && ahead.nextToken() == JsonToken.START_ARRAY
          && ahead.skipChildren().nextToken() == JsonToken.END_OBJECT;
    }
  }

  /** The cells of an array have their positions for names. */
  private void row() throws IOException {
    Span start = here();
    boolean object = json.currentToken() == JsonToken.START_OBJECT;
    List<String> names = new ArrayList<>();
    List<Cell> cells = new ArrayList<>();
    if (json.currentToken().isScalarValue()) {
      names.add("1");
      cells.add(cell());
    } else {
      while (!json.nextValue().isStructEnd()) {
        names.add(object ? json.currentName() : String.valueOf(cells.size() + 1));
        cells.add(cell());
      }
    }
    Span span = start.to(here());
    Map<String, Term.Value> values = new LinkedHashMap<>();
    if (choice.names().isEmpty()) {
      for (int i = 0; i < cells.size(); i++) {
        values.put(object ? Escapes.quoted(names.get(i)) : names.get(i), valueOf(cells.get(i)));
      }
    } else {
      List<Integer> positions = choice.positionsIn(names, span);
      for (int i = 0; i < positions.size(); i++) {
        values.put(Escapes.quoted(choice.names().get(i)), valueOf(cells.get(positions.get(i))));
      }
    }
    emitFact(values, span);
  }

  private void emitFact(Map<String, Term.Value> values, Span span) {
    if (firstRow) {
      values.keySet().forEach(name -> columns.put(name, new JsonColumn(name)));
      firstRow = false;
    }
    if (!values.keySet().equals(columns.keySet())) {
      throw error(
          span,
          "this row has the columns "
              + names(values.keySet())
              + ", but the first has "
              + names(columns.keySet()),
          "give every row the same columns");
    }
    List<Term> terms = new ArrayList<>();
    columns.forEach(
        (name, column) -> {
          Term.Value value = Objects.requireNonNull(values.get(name));
          column.observe(value);
          terms.add(value);
        });
    facts.accept(new Atom(predicate, terms, span));
  }

  private static String names(Collection<String> columns) {
    return "(" + Prose.shortened(String.join(", ", columns), 100) + ")";
  }

  private Cell cell() throws IOException {
    Cell cell = new Cell(json.currentToken(), json.getText(), here());
    json.skipChildren();
    return cell;
  }

  private static Term.Value valueOf(Cell cell) {
    JsonToken token = cell.token;
    String text = cell.text;
    Span span = cell.span;
    if (token == JsonToken.VALUE_NULL) {
      throw error(
          span,
          "a fact cannot hold null",
          "write a value that stands for none, such as \"\", or leave the row out");
    }
    if (!token.isScalarValue()) {
      throw error(
          span,
          "a fact cannot hold an array or an object",
          "make the file a list of flat rows, and put nested data in a file of its own");
    }
    return new Term.Value(
        token.isNumeric() ? CellSyntax.number(text, span) : new Constant.Text(text), span);
  }

  private Span here() {
    int end = (int) Math.min(source.text().length(), json.currentLocation().getCharOffset());
    return new Span(source, Math.min(end, (int) json.currentTokenLocation().getCharOffset()), end);
  }

  private static DiagnosticException error(Span place, String message, String help) {
    return new DiagnosticException(Diagnostic.error("data", place, message, help));
  }
}
