package coda.cli;

import coda.analysis.Failure;
import coda.context.Diagnostic;
import coda.context.Span;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The line that {@code verify --format json} prints for one app on one host. */
final class VerdictJson {
  private VerdictJson() {}

  static Json.Fields of(Survey.Pair pair) {
    Stream<Json.Fields> errors =
        pair.result().errors().stream()
            .filter(d -> d.severity() != Diagnostic.Severity.WARNING)
            .map(VerdictJson::of);
    Stream<Json.Fields> failures =
        pair.verdict().stream()
            .flatMap(verdict -> verdict.failures().stream())
            .map(VerdictJson::of);
    return line(
        pair.app(), pair.host().orElse(null), word(pair), Stream.concat(errors, failures).toList());
  }

  static String word(Survey.Pair pair) {
    return switch (pair.exit()) {
      case DONE -> "viable";
      case REJECTED -> "rejected";
      case LIMIT -> "undecided";
      case BAD_INPUT, RUN_ERROR -> "error";
    };
  }

  private static Json.Fields line(
      String app, @Nullable String host, String verdict, List<Json.Fields> failures) {
    return json -> {
      json.writeStringField("app", app);
      json.writeStringField("host", host);
      json.writeStringField("verdict", verdict);
      json.writeArrayFieldStart("failures");
      for (Json.Fields failure : failures) {
        Json.object(json, failure);
      }
      json.writeEndArray();
    };
  }

  private static Json.Fields of(Failure failure) {
    return failure(
        lowerCase(failure.kind()),
        failure.span(),
        failure.message(),
        failure.trace(),
        failure.reasons(),
        failure.help(),
        failure.replay().status());
  }

  private static Json.Fields of(Diagnostic error) {
    return failure(
        lowerCase(error.severity()),
        error.span(),
        error.message(),
        List.of(),
        List.of(),
        error.help(),
        Failure.Status.UNTRIED);
  }

  private static Json.Fields failure(
      String kind,
      Span span,
      String message,
      List<String> trace,
      List<Failure.Reason> reasons,
      String help,
      Failure.Status status) {
    return json -> {
      json.writeStringField("kind", kind);
      json.writeStringField("file", span.file());
      json.writeNumberField("line", span.line());
      json.writeNumberField("column", span.column());
      json.writeStringField("message", message);
      Json.strings(json, "trace", trace);
      json.writeArrayFieldStart("reasons");
      for (Failure.Reason reason : reasons) {
        json.writeStartObject();
        json.writeStringField("goal", reason.goal());
        json.writeStringField("explanation", reason.explanation());
        json.writeEndObject();
      }
      json.writeEndArray();
      if (status != Failure.Status.UNTRIED) {
        json.writeStringField("status", lowerCase(status));
      }
      json.writeStringField("help", help);
    };
  }

  private static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
