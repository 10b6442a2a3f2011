package coda.cli;

import static java.util.stream.Collectors.joining;

import coda.context.explain.Explanation;
import coda.context.host.Query;
import coda.context.support.Escapes;
import coda.context.syntax.Constant;
import coda.vm.json.Json;
import coda.vm.json.Reports;
import java.util.List;

/** The ways in which {@code query} prints answers. */
enum AnswerFormat {
  TEXT,
  JSON,
  CSV;

  void printCount(Query query, long count, Output out) {
    if (this == JSON) {
      Json.line(out.writer(), Reports.goal(query).and(Json.number("count", count)));
    } else {
      out.print(count + "\n");
    }
  }

  void print(Query query, Explanation explanation, Output out) {
    if (this == JSON) {
      Json.line(out.writer(), Reports.explanation(query, explanation));
    } else {
      out.print(explanation.render());
    }
  }

  void print(Query query, List<List<Constant>> rows, Output out) {
    if (this == JSON) {
      Json.line(out.writer(), Reports.answers(query, rows));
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
