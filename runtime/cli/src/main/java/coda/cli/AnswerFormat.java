package coda.cli;

import static java.util.stream.Collectors.joining;

import coda.context.Span;
import coda.context.explain.Explanation;
import coda.context.host.Query;
import coda.context.support.Escapes;
import coda.context.syntax.Constant;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;

/** The ways in which {@code query} prints answers. */
enum AnswerFormat {
  TEXT,
  JSON,
  CSV;

  void printCount(Query query, long count, Output out) {
    if (this == JSON) {
      Json.line(
          out,
          json -> {
            json.writeStringField("goal", query.goal().span().text());
            json.writeNumberField("count", count);
          });
    } else {
      out.print(count + "\n");
    }
  }

  void print(Query query, Explanation explanation, Output out) {
    if (this != JSON) {
      out.print(explanation.render());
      return;
    }
    Json.line(
        out,
        json -> {
          json.writeStringField("goal", query.goal().span().text());
          json.writeBooleanField("holds", explanation.holds());
          json.writeArrayFieldStart("steps");
          for (Explanation.Step step : explanation.steps()) {
            Json.object(
                json,
                fields -> {
                  fields.writeNumberField("depth", step.depth());
                  fields.writeStringField("text", step.text());
                  fields.writeStringField("remark", step.remark());
                  Span place = step.place();
                  if (place != null) {
                    fields.writeStringField("file", place.file());
                    fields.writeNumberField("line", place.line());
                  }
                });
          }
          json.writeEndArray();
        });
  }

  void print(Query query, List<List<Constant>> rows, Output out) {
    if (this == JSON) {
      Json.line(out, json -> json(query, rows, json));
    } else if (query.variables().isEmpty()) {
      out.print(!rows.isEmpty() + "\n");
    } else if (this == CSV) {
      out.print(String.join(",", query.variables()) + "\n");
      rows.forEach(
          row -> out.print(row.stream().map(AnswerFormat::cell).collect(joining(",", "", "\n"))));
    } else {
      rows.forEach(row -> out.print(Query.line(row)));
    }
  }

  private static void json(Query query, List<List<Constant>> rows, JsonGenerator json)
      throws IOException {
    json.writeStringField("goal", query.goal().span().text());
    Json.strings(json, "variables", query.variables());
    json.writeArrayFieldStart("rows");
    for (List<Constant> row : rows) {
      json.writeStartArray();
      for (Constant value : row) {
        if (value instanceof Constant.Text text) {
          json.writeString(text.value());
        } else {
          json.writeNumber(value.unquoted());
        }
      }
      json.writeEndArray();
    }
    json.writeEndArray();
  }

  /**
   * Quotes as RFC 4180 says. A text that a spreadsheet would run as a formula gets an apostrophe.
   */
  private static String cell(Constant value) {
    if (!(value instanceof Constant.Text constant)) {
      return value.unquoted();
    }
    String text = Escapes.visibleLines(constant.value());
    if (!text.isEmpty() && "=+-@\t".indexOf(text.charAt(0)) >= 0) {
      text = "'" + text;
    }
    boolean plain =
        !text.isEmpty()
            && text.equals(text.strip())
            && text.chars().noneMatch(c -> ",;\t\"\n".indexOf(c) >= 0);
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}
