package coda.context.formats;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.support.Escapes;
import coda.context.support.Prose;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Term;
import coda.context.text.Diagnostics;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads facts from JSON: an array of rows, an object whose one field is such an array, or a row on
 * each line. A row is an array, an object or a single value. The first object's fields give the
 * columns.
 */
public final class JsonFacts {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private final Source source;
  private final String predicate;
  private final JsonParser json;
  private final Consumer<Atom> facts;
  private @Nullable List<String> columns;

  private JsonFacts(Source source, String predicate, JsonParser json, Consumer<Atom> facts) {
    this.source = source;
    this.predicate = predicate;
    this.json = json;
    this.facts = facts;
  }

  /** Reads a file, or throws {@link DiagnosticException} at the first thing that is no fact. */
  public static void read(Source source, Diagnostics diagnostics, Consumer<Atom> facts) {
    String predicate = FileName.predicateOf(source, diagnostics);
    try (JsonParser json = FACTORY.createParser(source.text())) {
      new JsonFacts(source, predicate, json, facts)
          .document(source.name().toLowerCase(Locale.ROOT).endsWith(".json") && isOneValue(source));
    } catch (JsonProcessingException e) {
      throw JsonErrors.of(e, source, 0, "export the file again, or correct it here");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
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
    Map<String, Term> cells = new LinkedHashMap<>();
    if (json.currentToken().isScalarValue()) {
      cells.put("1", value());
    } else {
      boolean object = json.currentToken() == JsonToken.START_OBJECT;
      while (!json.nextValue().isStructEnd()) {
        cells.put(
            object ? Escapes.quoted(json.currentName()) : String.valueOf(cells.size() + 1),
            value());
      }
    }
    Span span = start.to(here());
    columns = columns == null ? List.copyOf(cells.keySet()) : columns;
    if (cells.size() != columns.size() || !cells.keySet().containsAll(columns)) {
      throw refuse(
          span,
          "this row has the columns "
              + names(cells.keySet())
              + ", but the first has "
              + names(columns),
          "give every row the same columns");
    }
    facts.accept(new Atom(predicate, columns.stream().map(cells::get).toList(), span));
  }

  private static String names(Collection<String> columns) {
    return "(" + Prose.shortened(String.join(", ", columns), 100) + ")";
  }

  private Term value() throws IOException {
    JsonToken token = json.currentToken();
    String text = json.getText();
    Span span = here();
    if (token == JsonToken.VALUE_NULL) {
      throw refuse(
          span,
          "a fact cannot hold null",
          "write a value that stands for none, such as \"\", or leave the row out");
    }
    if (!token.isScalarValue()) {
      throw refuse(
          span,
          "a fact cannot hold an array or an object",
          "make the file a list of flat rows, and put nested data in a file of its own");
    }
    return new Term.Value(
        token.isNumeric() ? Cells.number(text, span) : new Constant.Text(text), span);
  }

  private Span here() {
    int end = (int) Math.min(source.text().length(), json.currentLocation().getCharOffset());
    return new Span(source, Math.min(end, (int) json.currentTokenLocation().getCharOffset()), end);
  }

  private static DiagnosticException refuse(Span place, String message, String help) {
    return new DiagnosticException(Diagnostic.error("data", place, message, help));
  }
}
