package coda.cli.report;

import coda.context.explain.Explanation;
import coda.context.formats.CsvWriter;
import coda.context.host.Query;
import coda.context.syntax.Constant;
import coda.support.Escapes;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import java.util.List;

/** The ways in which {@code query} prints answers. */
public enum AnswerFormat {
  TEXT,
  JSON,
  CSV;

  public void printCount(Query query, long count, OutputChannel out) {
    if (this == JSON) {
      Json.line(out.writer(), ResultJson.goal(query).and(Json.number("count", count)));
    } else {
      out.print(count + "\n");
    }
  }

  public void print(Query query, Explanation explanation, OutputChannel out) {
    if (this == JSON) {
      Json.line(out.writer(), ResultJson.explanation(query, explanation));
    } else {
      out.print(explanation.render());
    }
  }

  public void print(Query query, List<List<Constant>> rows, OutputChannel out) {
    if (this == JSON) {
      Json.line(out.writer(), ResultJson.answers(query, rows));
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
