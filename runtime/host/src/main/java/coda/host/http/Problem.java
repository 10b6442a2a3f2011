package coda.host.http;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.host.service.RefusedException;
import coda.vm.RejectedException;
import coda.vm.RunException;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;

/** An error as the API gives it: the problem details of RFC 9457, with {@code text} for people. */
final class Problem extends RuntimeException {
  private static final Set<String> CONFLICTS = Set.of("broken-constraint", "oneof");

  private static final Set<String> UNKNOWN = Set.of("unknown-event", "unknown-function");

  private final int status;
  private final transient Json.Fields more;

  Problem(int status, String detail) {
    this(status, detail, json -> {});
  }

  private Problem(int status, String detail, Json.Fields more) {
    super(detail, null, false, false);
    this.status = status;
    this.more = more;
  }

  static Problem of(Verdict verdict) {
    String text = verdict.render();
    return new Problem(422, text.lines().findFirst().orElseThrow(), AppRoutes.json(verdict));
  }

  /** Returns the problem that an exception stands for, unless it is a bug. */
  static Optional<Problem> of(Throwable error) {
    if (error instanceof CompletionException && error.getCause() != null) {
      return of(error.getCause());
    } else if (error instanceof DiagnosticException refused) {
      return Optional.of(of(refused));
    } else if (error instanceof RejectedException rejected) {
      return Optional.of(of(rejected.verdict()));
    } else if (error instanceof RunException crash) {
      return Optional.of(of(crash));
    } else if (error instanceof RefusedException refusal) {
      int status =
          switch (refusal.reason()) {
            case FORBIDDEN -> 403;
            case NOT_FOUND -> 404;
            case CONFLICT -> 409;
            case BUSY -> 429;
            case STOPPING -> 503;
            case UNSTORED -> 507;
          };
      return Optional.of(new Problem(status, requireNonNull(refusal.getMessage())));
    }
    return error instanceof Problem problem ? Optional.of(problem) : Optional.empty();
  }

  private static Problem of(RunException crash) {
    return new Problem(
        422,
        crash.diagnostic().message(),
        Json.bool("run_time_error", true)
            .and(Json.objects("diagnostics", List.of(ResultJson.of(crash.diagnostic()))))
            .and(Json.string("text", crash.getMessage())));
  }

  private static Problem of(DiagnosticException refused) {
    Diagnostic first =
        refused.diagnostics().stream()
            .filter(each -> each.severity() != Diagnostic.Severity.WARNING)
            .findFirst()
            .orElseThrow();
    int status =
        first.severity() == Diagnostic.Severity.LIMIT
            ? 422
            : CONFLICTS.contains(first.code())
                ? 409
                : UNKNOWN.contains(first.code()) ? 404 : first.code().equals("storage") ? 507 : 400;
    return new Problem(
        status,
        first.message(),
        Json.objects("diagnostics", refused.diagnostics().stream().map(ResultJson::of).toList())
            .and(Json.string("text", refused.getMessage())));
  }

  void send(HttpServerResponse response) {
    response.setStatusCode(status).putHeader("Content-Type", "application/problem+json");
    if (status == 401) {
      response.putHeader("WWW-Authenticate", "Bearer");
    } else if (status == 429) {
      response.putHeader("Retry-After", "1");
    }
    response.end(
        Json.line(
            Json.string("type", "about:blank")
                .and(Json.string("title", response.getStatusMessage()))
                .and(json())));
  }

  Json.Fields json() {
    return Json.number("status", status).and(Json.string("detail", getMessage())).and(more);
  }
}
