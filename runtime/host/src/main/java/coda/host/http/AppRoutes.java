package coda.host.http;

import static java.util.stream.Collectors.joining;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.host.service.AppStatus;
import coda.host.service.CallChanges;
import coda.host.service.HostControls;
import coda.host.service.HostService;
import coda.vm.bundle.Bundle;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import io.vertx.core.http.HttpMethod;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The requests that check, deploy, list, stop and remove apps. */
final class AppRoutes {
  private static final String PLAIN = "text/plain; charset=utf-8";

  private final HostService service;
  private final HostControls controls;

  AppRoutes(HostService service, HostControls controls) {
    this.controls = controls;
    this.service = service;
  }

  List<Route> all() {
    return List.of(
        Route.get("/v1/apps", call -> service.apps().thenApply(AppRoutes::list)),
        Route.get(
            "/v1/apps/:name", call -> service.app(call.name()).thenApply(AppRoutes::withVerdict)),
        Route.get("/v1/apps/:name/logs", this::logs, "since"),
        Route.get("/v1/apps/:name/source", this::source),
        Route.send(
            HttpMethod.POST,
            "/v1/apps/:name/stop",
            Authenticator.Access.FULL,
            call -> controls.stopApp(call.name()).thenApply(status -> Reply.json(status.json()))),
        Route.send(HttpMethod.POST, "/v1/apps/:name/start", Authenticator.Access.FULL, this::start),
        new Route(
            HttpMethod.POST,
            "/v1/check",
            Authenticator.Access.FULL,
            Bundle.MAX_BYTES,
            List.of(),
            this::check),
        new Route(
            HttpMethod.PUT,
            "/v1/apps/:name",
            Authenticator.Access.FULL,
            Bundle.MAX_BYTES,
            List.of("dry_run", "fresh", "call", "drop_call"),
            this::deploy),
        Route.send(
            HttpMethod.DELETE,
            "/v1/apps/:name",
            Authenticator.Access.FULL,
            call -> controls.undeploy(call.name()).thenApply(name -> Reply.NO_CONTENT)));
  }

  /** A verdict can be long, so lists and streams do without it. */
  private static Reply withVerdict(AppStatus status) {
    return Reply.json(
        status
            .json()
            .and(
                json -> {
                  if (status.refusal().isPresent()) {
                    json.writeFieldName("verdict");
                    Json.object(json, json(status.refusal().get()));
                  }
                }));
  }

  private static Reply list(List<AppStatus> apps) {
    return new Reply(
        200,
        "application/json",
        () ->
            apps.stream()
                .map(app -> Json.line(app.json()).strip())
                .collect(joining(",", "[", "]\n")),
        Map.of());
  }

  private CompletableFuture<Reply> deploy(ApiRequest call) {
    Set<HostService.DeployOption> options = EnumSet.noneOf(HostService.DeployOption.class);
    if (call.flag("dry_run")) {
      options.add(HostService.DeployOption.DRY_RUN);
    }
    if (call.flag("fresh")) {
      options.add(HostService.DeployOption.FRESH);
    }
    if (call.body.length == 0) {
      throw new Problem(400, "the body is empty; send a bundle, or one source file as text/plain");
    }
    return controls
        .deploy(
            call.name(),
            call.body,
            isBundle(call),
            options,
            new CallChanges(call.parameters("call"), call.parameters("drop_call")))
        .thenApply(
            outcome -> {
              AppStatus status = outcome.status();
              if (!outcome.verdict().isViable()) {
                throw Problem.of(outcome.verdict());
              }
              return status == null
                  ? Reply.json(json(outcome.verdict()))
                  : Reply.json(
                          outcome.replaced() ? 200 : 201,
                          status.json().and(warnings(outcome.verdict().warnings())))
                      .with("Location", "/v1/apps/" + status.name());
            });
  }

  static boolean isBundle(ApiRequest call) {
    return Bundle.hasMagic(call.body)
        || call.header("Content-Type").startsWith("application/octet-stream");
  }

  private CompletableFuture<Reply> start(ApiRequest call) {
    return controls
        .startApp(call.name())
        .thenApply(
            outcome -> {
              AppStatus status = outcome.status();
              if (status == null) {
                throw Problem.of(outcome.verdict());
              }
              return Reply.json(status.json().and(warnings(outcome.verdict().warnings())));
            });
  }

  private CompletableFuture<Reply> source(ApiRequest call) {
    return service
        .sources
        .files(call.name())
        .thenApply(
            files ->
                Reply.json(
                    Json.objects(
                        "files",
                        files.entrySet().stream()
                            .map(
                                file ->
                                    Json.string("name", file.getKey())
                                        .and(Json.string("text", file.getValue())))
                            .toList())));
  }

  private CompletableFuture<Reply> check(ApiRequest call) {
    return service
        .sources
        .check(call.body, isBundle(call))
        .thenApply(
            found ->
                Reply.json(
                    Json.objects(
                        "diagnostics", found.stream().map(AppRoutes::withLength).toList())));
  }

  /** The length is in code points, as the column is. */
  private static Json.Fields withLength(Diagnostic diagnostic) {
    return ResultJson.of(diagnostic)
        .and(Json.number("length", diagnostic.span().text().codePoints().count()));
  }

  static Json.Fields json(Verdict verdict) {
    return ResultJson.verdict(
            verdict.app(),
            verdict.host(),
            ResultJson.word(verdict.outcome()),
            verdict.failures().stream().map(FailureJson::of).toList())
        .and(warnings(verdict.warnings()))
        .and(Json.string("text", verdict.render()));
  }

  static Json.Fields warnings(List<Diagnostic> warnings) {
    return Json.objects(
        "warnings",
        warnings.stream()
            .map(warning -> ResultJson.of(warning).and(Json.string("text", warning.render())))
            .toList());
  }

  private CompletableFuture<Reply> logs(ApiRequest call) {
    long since =
        call.parameter("since", "\\d{1,18}", "a position that the header Coda-Log-End has given")
            .map(Long::valueOf)
            .orElse(0L);
    return service
        .log(call.name(), since)
        .thenApply(
            part -> Reply.text(PLAIN, part.text()).with("Coda-Log-End", Long.toString(part.end())));
  }
}
