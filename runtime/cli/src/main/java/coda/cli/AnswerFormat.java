package coda.cli;

import coda.context.explain.Explanation;
import coda.context.formats.CsvWriter;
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
      CsvWriter.write(
          query.variables(),
          rows,
          line -> out.print(out.isTerminal() ? Escapes.visibleLines(line) : line));
    } else {
      rows.forEach(row -> out.print(Query.line(row)));
    }
  }
}
