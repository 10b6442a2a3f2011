package coda.vm.json;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.explain.Explanation;
import coda.context.host.Query;
import coda.context.syntax.Constant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON of verdicts, diagnostics, answers and explanations. Programs rely on its fields. */
public final class ResultJson {
  private ResultJson() {}

  public static Json.Fields verdict(
      String app, @Nullable String host, String verdict, List<Json.Fields> failures) {
    return Json.string("app", app)
        .and(Json.string("host", host))
        .and(Json.string("verdict", verdict))
        .and(Json.objects("failures", failures));
  }

  public static Json.Fields of(Verdict verdict) {
    return verdict(
        verdict.app(),
        verdict.host(),
        word(verdict.outcome()),
        verdict.failures().stream().map(ResultJson::of).toList());
  }

  public static Json.Fields of(Failure failure) {
    return failure(word(failure.kind()), failure);
  }

  public static Json.Fields of(Diagnostic error) {
    return failure(
        word(error.severity()),
        new Failure(
            Failure.Kind.LIMIT, error.span(), error.message(), List.of(), List.of(), error.help()));
  }

  private static Json.Fields failure(String kind, Failure failure) {
    Failure.Status status = failure.replay().status();
    return Json.string("kind", kind)
        .and(place(failure.span()))
        .and(Json.number("column", failure.span().column()))
        .and(Json.string("message", failure.message()))
        .and(Json.strings("trace", failure.trace()))
        .and(
            Json.objects(
                "reasons",
                failure.reasons().stream()
                    .map(
                        reason ->
                            Json.string("goal", reason.goal())
                                .and(Json.string("explanation", reason.explanation())))
                    .toList()))
        .and(status == Failure.Status.UNTRIED ? json -> {} : Json.string("status", word(status)))
        .and(Json.string("help", failure.help()))
        .and(failure.apps().isEmpty() ? json -> {} : Json.strings("apps", failure.apps()))
        .and(
            failure
                .missingCase()
                .map(gap -> Json.string("missing", gap.goal()))
                .orElse(json -> {}));
  }

  /** Returns the counts of what was proved, or no field if there is no proof. */
  public static Json.Fields proved(Verdict verdict) {
    return proved(verdict.proved());
  }

  /** Does as {@link #proved(Verdict)} with the counts alone. */
  public static Json.Fields proved(Map<Verdict.Proved, Integer> counts) {
    return json -> {
      if (!counts.isEmpty()) {
        json.writeObjectFieldStart("proved");
        for (Map.Entry<Verdict.Proved, Integer> count : counts.entrySet()) {
          json.writeNumberField(word(count.getKey()), count.getValue());
        }
        json.writeEndObject();
      }
    };
  }

  public static Json.Fields place(@Nullable Span span) {
    return span == null
        ? json -> {}
        : Json.string("file", span.file()).and(Json.number("line", span.line()));
  }

  public static Json.Fields goal(Query query) {
    return Json.string("goal", query.goal().span().text());
  }

  public static Json.Fields answers(Query query, List<List<Constant>> rows) {
    return goal(query)
        .and(Json.strings("variables", query.variables()))
        .and(
            json -> {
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
            });
  }

  public static Json.Fields explanation(Query query, Explanation explanation) {
    return goal(query).and(of(explanation));
  }

  public static Json.Fields of(Explanation explanation) {
    return Json.bool("holds", explanation.holds())
        .and(
            Json.objects(
                "steps",
                explanation.steps().stream()
                    .map(
                        step ->
                            Json.number("depth", step.depth())
                                .and(Json.string("text", step.text()))
                                .and(Json.string("remark", step.remark()))
                                .and(place(step.place())))
                    .toList()));
  }

  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
