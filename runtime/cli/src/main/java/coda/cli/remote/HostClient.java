package coda.cli.remote;

import static java.util.stream.Collectors.joining;

import coda.context.Source;
import coda.context.host.FactChange;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.host.service.CallChanges;
import coda.support.ExceptionMessages;
import coda.support.text.Durations;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import coda.vm.runtime.JsonCall;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Calls the API of a host. Each method may throw {@link RemoteException}. */
public final class HostClient {
  private static final Duration TO_CONNECT = Duration.ofSeconds(10);
  private static final Duration TO_ANSWER = Duration.ofMinutes(10);

  /** A part of an app's log, and the position after it. */
  public record Log(String text, long end) {}

  private final String url;
  private final String token;
  private final HttpClient http;

  /**
   * Creates a client.
   *
   * @param authority a PEM file of the certificates to trust, or null for the system's
   */
  public HostClient(String url, String token, @Nullable Path authority) {
    this.url = (url.contains("://") ? url : "http://" + url).replaceFirst("/+$", "");
    this.token = token;
    HttpClient.Builder builder =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TO_CONNECT);
    this.http = (authority == null ? builder : builder.sslContext(trusting(authority))).build();
  }

  private static SSLContext trusting(Path authority) {
    try (InputStream in = Files.newInputStream(authority)) {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate certificate :
          CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry(Integer.toString(store.size()), certificate);
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (IOException | GeneralSecurityException e) {
      throw failure("cannot read certificates from " + authority, "--ca takes a PEM file");
    }
  }

  /** Deploys an app. Returns its status or, for a dry run, the verdict. */
  public JsonValue deploy(
      String name, byte[] bundle, boolean dryRun, boolean fresh, CallChanges calls) {
    String functions =
        Stream.concat(
                calls.added().stream().map(each -> "&call=" + encoded(each)),
                calls.dropped().stream().map(each -> "&drop_call=" + encoded(each)))
            .collect(joining());
    return json(
        send(
            "PUT",
            app(name) + "?dry_run=" + dryRun + (fresh ? "&fresh=true" : "") + functions,
            "application/octet-stream",
            bundle));
  }

  public void undeploy(String name) {
    send("DELETE", app(name), "application/json", new byte[0]);
  }

  public void stop(String name) {
    send("POST", app(name) + "/stop", "application/json", new byte[0]);
  }

  /** Starts an app again, and returns its status. */
  public JsonValue start(String name) {
    return json(send("POST", app(name) + "/start", "application/json", new byte[0]));
  }

  /** Returns the status of one app, or a list of all. */
  public JsonValue status(@Nullable String name) {
    return json(get(name == null ? "/v1/apps" : app(name)));
  }

  /**
   * Returns the state of the host's links, and its warnings. A host of the first release has
   * neither.
   */
  public Optional<JsonValue> hostStatus() {
    return getIfKnown("/v1/status");
  }

  /** Returns each output with the apps that publish it. A host of the first release has none. */
  public List<JsonValue> outputs() {
    return getIfKnown("/v1/outputs").map(answer -> answer.items("outputs")).orElse(List.of());
  }

  private Optional<JsonValue> getIfKnown(String path) {
    HttpResponse<String> response = exchange("GET", path, "application/json", new byte[0]);
    return response.statusCode() == 404 ? Optional.empty() : Optional.of(json(checked(response)));
  }

  public Log log(String name, long since) {
    HttpResponse<String> response = get(app(name) + "/logs?since=" + since);
    return new Log(response.body(), response.headers().firstValueAsLong("Coda-Log-End").orElse(0));
  }

  /** Asks {@code /v1/history} or a path beneath it. A parameter whose value is null is left out. */
  public JsonValue history(String path, Map<String, @Nullable String> parameters) {
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    parameters.forEach(
        (name, value) -> {
          if (value != null) {
            query.add(name + "=" + encoded(value));
          }
        });
    return json(get("/v1/history" + path + query));
  }

  public JsonValue context(@Nullable String app) {
    return json(get("/v1/context" + (app == null ? "" : "?app=" + encoded(app))));
  }

  /** Changes the facts of an app or, with null, of the host. Returns the warnings, as text. */
  public String change(@Nullable String app, FactChange batch) {
    return warnings(
        json(
            post(
                "PATCH",
                "/v1/context",
                Json.string("app", app)
                    .and(Json.strings("retract", batch.retracted()))
                    .and(Json.strings("tell", batch.told())))));
  }

  public void advance(Duration time) {
    post("POST", "/v1/clock", Json.string("advance", Durations.write(time)));
  }

  public boolean isSimulation() {
    return Boolean.TRUE.equals(json(get("/v1/access")).required("simulation").content());
  }

  /** Takes back the last step of a simulation. */
  public void undo() {
    post("POST", "/v1/simulation/undo", json -> {});
  }

  /** Restarts the host of a simulation, which is down for some time. */
  public void restart(Duration down) {
    post("POST", "/v1/simulation/restart", Json.string("after", Durations.write(down)));
  }

  public void emit(String event, String object) {
    send(
        "POST",
        "/v1/events/" + encoded(event),
        "application/json",
        object.getBytes(StandardCharsets.UTF_8));
  }

  /** Calls a function of an app, and returns the host's answer. */
  public JsonValue call(String app, String function, JsonCall call) {
    return json(
        post(
            "POST",
            app(app) + "/calls/" + encoded(function),
            json -> {
              if (call.argument().isPresent()) {
                json.writeFieldName("argument");
                json.writeRawValue(call.argument().get().span().text().replace('\t', ' '));
              }
              json.writeArrayFieldStart("facts");
              for (Fact fact : call.facts()) {
                json.writeStartArray();
                json.writeString(fact.predicate().name());
                for (Constant value : fact.values()) {
                  json.writePOJO(value.toJava());
                }
                json.writeEndArray();
              }
              json.writeEndArray();
              json.writeBooleanField("explain", call.explains());
            }));
  }

  /** Returns the answers to a goal, over the facts of an app or, with null, of the host alone. */
  public JsonValue query(@Nullable String app, String goal) {
    return postGoal("/v1/query", app, goal);
  }

  /** Returns whether a goal holds, with its proof or refutation. */
  public JsonValue explain(@Nullable String app, String goal) {
    return postGoal("/v1/explain", app, goal);
  }

  private JsonValue postGoal(String path, @Nullable String app, String goal) {
    return json(post("POST", path, Json.string("goal", goal).and(Json.string("app", app))));
  }

  private static String app(String name) {
    return "/v1/apps/" + encoded(name);
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
  }

  private HttpResponse<String> get(String path) {
    return send("GET", path, "application/json", new byte[0]);
  }

  private HttpResponse<String> post(String method, String path, Json.Fields body) {
    return send(method, path, "application/json", Json.line(body).getBytes(StandardCharsets.UTF_8));
  }

  private HttpResponse<String> send(String method, String path, String type, byte[] body) {
    return checked(exchange(method, path, type, body));
  }

  private HttpResponse<String> exchange(String method, String path, String type, byte[] body) {
    try {
      return http.send(
          HttpRequest.newBuilder(URI.create(url + path))
              .timeout(TO_ANSWER)
              .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
              .header("Authorization", "Bearer " + token)
              .header("Content-Type", type)
              .build(),
          HttpResponse.BodyHandlers.ofString(StandardCharsets.UTF_8));
    } catch (IllegalArgumentException e) {
      throw failure(
          "no request can be made of this URL and token: " + url,
          "write, say, --url http://127.0.0.1:7070; a token is one line of ASCII");
    } catch (SSLException e) {
      throw failure(
          "cannot trust " + url + ": " + ExceptionMessages.describe(e),
          "name the host's certificate with --ca, or use http:// if it has no TLS");
    } catch (ConnectException e) {
      throw failure(
          "no host answers at " + url, "start one with `coda host`, or name another with --url");
    } catch (IOException e) {
      throw failure(
          "the host at " + url + " did not answer: " + ExceptionMessages.describe(e),
          "check whether it needs https://, and see with `coda status` what has taken effect");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  private HttpResponse<String> checked(HttpResponse<String> response) {
    if (response.statusCode() / 100 != 2) {
      throw refusal(response);
    }
    return response;
  }

  private RemoteException refusal(HttpResponse<String> response) {
    int status = response.statusCode();
    JsonValue problem = json(response);
    RemoteException.Kind kind =
        problem.string("verdict").equals(Optional.of("rejected"))
            ? RemoteException.Kind.REJECTED
            : problem.field("run_time_error").isPresent()
                ? RemoteException.Kind.RUN_ERROR
                : List.of(422, 429, 503, 507).contains(status)
                    ? RemoteException.Kind.LIMIT
                    : RemoteException.Kind.BAD_INPUT;
    return new RemoteException(
        kind,
        problem.string("detail"),
        warnings(problem)
            + problem
                .string("text")
                .orElseGet(
                    () ->
                        "coda: "
                            + problem.string("detail").orElse("the host answers " + status)
                            + "\n"
                            + (status == 401 || status == 403
                                ? "  help: set CODA_TOKEN to what is in the host's file `token`, or name its folder with --data\n"
                                : "")));
  }

  /** Returns the warnings in an answer, as text. */
  public static String warnings(JsonValue answer) {
    return answer.items("warnings").stream()
        .map(warning -> warning.required("text").string())
        .collect(joining());
  }

  private JsonValue json(HttpResponse<String> response) {
    if (!response.headers().firstValue("Content-Type").orElse("").endsWith("json")) {
      throw failure(
          "what answers at " + url + " is no Coda host (status " + response.statusCode() + ")",
          "check --url");
    }
    return JsonValue.orText(new Source(url, response.body()));
  }

  private static RemoteException failure(String message, String help) {
    return new RemoteException(
        RemoteException.Kind.BAD_INPUT,
        Optional.empty(),
        "coda: " + message + "\n  help: " + help + "\n");
  }
}
