package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript;
import coda.vm.bundle.Bundle;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The API and its clients, on one host. Each test has apps and predicates of its own. */
class HostApiTest {
  @TempDir static Path directory;
  private static RunningHost host;
  private static final String PROBE = "event Probe = {}\nlet probe () = 1";

  @BeforeAll
  static void start() throws Exception {
    Files.writeString(
        directory.resolve("phone.dl"),
        """
        camera.  battery(80).  oneof battery(0..100).
        volatile radio, flight.  :- radio, flight.
        low :- battery(L), L < 20.
        count(0).  count(Y) :- count(X), limit(L), X < L, Y = X + 1.  many :- count(5).
        """);
    host =
        new RunningHost(
            directory,
            "--host",
            "phone.dl," + Commands.ROOT.resolve("apps/cottage/house.dl"),
            "--plugins",
            plugins().toString());
  }

  private static Path plugins() throws IOException {
    Path plugins = Files.createDirectory(directory.resolve("plugins"));
    Path source =
        Files.writeString(
            plugins.resolve("Shout.java"),
            """
        public class Shout implements coda.vm.Plugin {
          public void register(Registry externs) {
            externs.extern("shout", "string -> string", in -> in.get(0) + "!");
          }
        }
        """);
    assertThat(
            javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-cp",
                    System.getProperty("java.class.path"),
                    source.toString()))
        .isZero();
    try (var jar = new JarOutputStream(Files.newOutputStream(plugins.resolve("shout.jar")))) {
      jar.putNextEntry(new ZipEntry("Shout.class"));
      Files.copy(plugins.resolve("Shout.class"), jar);
      jar.putNextEntry(new ZipEntry("META-INF/services/coda.vm.Plugin"));
      jar.write("Shout\n".getBytes(StandardCharsets.UTF_8));
    }
    return plugins;
  }

  @AfterAll
  static void stopsCleanly() {
    assertThat(host.stop()).isZero();
    assertThat(host.log()).doesNotContain("internal error", "Exception");
  }

  @Test
  void eachRouteOfTheDocumentIsThereAndChecksItsToken() throws Exception {
    String readOnly = Files.readString(directory.resolve("data/read-token")).strip();
    JsonObject paths = host.get("/v1/openapi.json").json().getJsonObject("paths");
    host.deploy("Probe?call=probe", PROBE);
    host.deploy("prober", "let main () = tell probed");
    for (String template : paths.fieldNames()) {
      for (String verb : List.of("get", "post", "patch", "put", "delete")) {
        String method = verb.toUpperCase(Locale.ROOT);
        String path =
            template
                .replace("{name}", "Probe")
                .replace("{id}", "1")
                .replace("{function}", "probe")
                .replaceFirst("/history/(why|series)", "$0?fact=probed");
        Function<String, Integer> status =
            token -> {
              byte[] body =
                  (verb.equals("put") || (verb.equals("post") && path.endsWith("/states"))
                          ? PROBE
                          : path.matches("/v1/(query|explain)")
                              ? "{\"goal\": \"camera\"}"
                              : verb.equals("get") ? "" : "{}")
                      .getBytes(StandardCharsets.UTF_8);
              HttpResponse<Stream<String>> response =
                  RunningHost.HTTP
                      .sendAsync(
                          host.request(method, path, token, body).build(),
                          HttpResponse.BodyHandlers.ofLines())
                      .join();
              response.body().close();
              return response.statusCode();
            };
        if (!paths.getJsonObject(template).containsKey(verb)) {
          assertThat(status.apply(host.token)).as(method + path).isEqualTo(405);
          continue;
        }
        boolean open = path.equals("/health");
        boolean reads = verb.equals("get") || path.matches("/v1/(query|explain|.*/calls/.*)");
        assertThat(status.apply(null)).as(method + path).isEqualTo(open ? 200 : 401);
        assertThat(status.apply(host.token + "0")).as(method + path).isEqualTo(open ? 200 : 401);
        // This host is a real one, so it refuses what only a simulation can do.
        int served = path.startsWith("/v1/simulation") ? 409 : verb.equals("delete") ? 204 : 200;
        assertThat(status.apply(readOnly)).as(method + path).isEqualTo(reads ? served : 403);
        assertThat(status.apply(host.token)).as(method + path).isEqualTo(served);
        host.deploy("Probe?call=probe", PROBE);
      }
    }
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(directory.resolve("data/token"))))
        .isEqualTo("rw-------");
  }

  @Test
  void typedFactsAndParametersAreNeverParsed() {
    String odd = "bob\"), role(\"admin";
    JsonArray fact = JsonArray.of("patron", odd, 2.5);
    String query =
        JsonObject.of("goal", "patron($who, N)", "parameters", JsonObject.of("who", odd)).encode();
    Function<JsonObject, Integer> patch =
        change -> host.call("PATCH", "/v1/context", change.encode()).status();

    assertThat(patch.apply(JsonObject.of("tell", JsonArray.of(fact)))).isEqualTo(200);
    assertThat(host.call("POST", "/v1/query", query).body()).contains("[[2.5]]");
    assertThat(host.call("POST", "/v1/query", query.replace("$who", "$whom")).status())
        .isEqualTo(400);
    for (JsonArray bad :
        List.of(
            JsonArray.of(), JsonArray.of("patron(a)"), JsonArray.of("patron", JsonArray.of()))) {
      assertThat(patch.apply(JsonObject.of("tell", JsonArray.of(bad))))
          .as("%s", bad)
          .isEqualTo(400);
    }

    JsonArray underscore = JsonArray.of("patron", "_", 2.5);
    assertThat(patch.apply(JsonObject.of("retract", JsonArray.of(underscore)))).isEqualTo(200);
    assertThat(host.call("POST", "/v1/query", query).body()).contains("[[2.5]]");
    assertThat(patch.apply(JsonObject.of("retract", JsonArray.of(fact)))).isEqualTo(200);
    assertThat(host.call("POST", "/v1/query", query).body()).doesNotContain("2.5");
  }

  @Test
  void callsAreAnsweredWithTheirStatuses() throws Exception {
    Files.writeString(
        directory.resolve("till.coda"),
        """
        context { given plan(string). oneof plan(free), plan(pro). }
        let price n = adapt { | plan(pro) -> 90 / n | plan(free) -> 100 / n }
        let partial () = adapt { | plan(pro) -> 1 }
        """);
    assertThat(host.coda("deploy till.coda --call partial").exit()).isEqualTo(1);
    assertThat(host.coda("deploy till.coda --call price").exit()).isZero();
    String price = "/v1/apps/till/calls/price";
    String body = "{\"argument\": 2, \"facts\": [[\"plan\", \"free\"]]}";
    assertThat(host.call("POST", price, body).body()).isEqualTo("{\"value\":50}\n");
    JsonObject choice =
        host.call("POST", price, body.replace("}", ", \"explain\": true}"))
            .json()
            .getJsonArray("choices")
            .getJsonObject(0);
    assertThat(choice.getString("goal")).isEqualTo("plan(free)");
    assertThat(choice.getJsonArray("passed_over")).hasSize(1);
    assertThat(
            Stream.of(
                host.call("POST", price, body.replace("free", "gold")),
                host.call("POST", price, body.replace("]]", "], [\"plan\", \"pro\"]]")),
                host.call("POST", price, body.replace("2", "true")),
                host.call("POST", price + "s", body),
                host.call("POST", price.replace("till", "tills"), body),
                host.call("POST", price, body.replace("2", "0"))))
        .map(RunningHost.Answer::status)
        .containsExactly(400, 400, 400, 404, 404, 422);
    assertThat(host.call("POST", "/v1/apps/till/calls/partial", "").json().getString("verdict"))
        .isEqualTo("rejected");

    Files.writeString(
        directory.resolve("till.scenario"),
        """
        call price 3 with plan(pro)
        expect call price 0 with plan(pro) fails "division by zero"
        expect call price 1 with plan(free) gives 100
        """);
    assertThat(host.coda("console till --script till.scenario"))
        .isEqualTo(new Transcript.Result(0, "30\n", ""));
    assertThat(host.coda("stop till").exit()).isZero();
    assertThat(host.call("POST", price, body).status()).isEqualTo(409);
    assertThat(host.coda("undeploy till").exit()).isZero();
  }

  @Test
  void aRejectionReadsAsALocalOneDoesAndLeavesTheOldVersionRunning() throws Exception {
    String draft = Commands.ROOT.resolve("apps/cottage/first_draft.coda").toString();
    assertThat(host.coda("deploy " + Commands.ROOT.resolve("apps/cottage/home.coda")).out())
        .isEqualTo("home: running\n");
    Transcript.Result refused = host.coda("deploy " + draft + " --name home");
    assertThat(refused.exit()).isEqualTo(1);
    assertThat(refused.err())
        .contains(
            "rejected: home can fail to adapt",
            "first_draft.coda:8:19: no case of this adapt applies",
            "^^^",
            "how it happens:",
            "thermometer_offline");
    assertThat(host.coda("status home").out()).matches("(?s)app .*\nhome +running +0\n");
    assertThat(host.coda("logs home").out()).contains("heater: on");
    assertThat(host.get("/v1/apps/home/graph?max_nodes=1").status()).isEqualTo(422);
    assertThat(host.coda("undeploy home").exit()).isZero();
    assertThat(host.coda("history --app home --kind undeployment").out())
        .matches("id .*\n\\d+ .* undeployment +home +home was undeployed\n");
    assertThat(host.coda("history --why 1 --format json").out())
        .startsWith("{\"entry\":{\"id\":1,")
        .contains("\"kind\":\"restart\"");
    assertThat(host.coda("history --why nothing").err())
        .contains("the history does not say when nothing came to hold");
    assertThat(host.coda("logs home").err()).contains("there is no app named home");
  }

  @Test
  void theStatusSaysWhatBecameOfADeployment() {
    assertThat(host.put("fresh?dry_run=true", "let main () = ()").json().getString("verdict"))
        .isEqualTo("viable");
    assertThat(host.put("fresh?dryrun=true", "let main () = ()").status()).isEqualTo(400);
    assertThat(host.get("/v1/apps/fresh").status()).isEqualTo(404);
    assertThat(host.put("fresh", "let main () = ()").status()).isEqualTo(201);
    assertThat(host.put("fresh", "let main () = tell lit").status()).isEqualTo(200);
    assertThat(host.get("/v1/apps/fresh/graph?format=svg").body()).startsWith("<svg");
    RunningHost.Answer wrong = host.put("fresh", "let main () = 1 + true");
    assertThat(wrong.status()).isEqualTo(400);
    assertThat(wrong.type()).isEqualTo("application/problem+json");
    assertThat(wrong.json().getJsonArray("diagnostics").getJsonObject(0).getInteger("column"))
        .isEqualTo(19);
    RunningHost.Answer rejected =
        host.put("fresh", "context { system radio. } let main () = adapt { radio -> () }");
    assertThat(rejected.status()).isEqualTo(422);
    assertThat(rejected.json().getString("verdict")).isEqualTo("rejected");
    assertThat(host.put("a%20b", "let main () = ()").status()).isEqualTo(400);
    assertThat(host.put("crash", "let main () = 1 / 0").json().getString("reason"))
        .isEqualTo("crash.coda:1:15: division by zero");
  }

  @Test
  void anUploadedAppReadsNoFileAndHasOnlyThePluginsExterns() throws Exception {
    Files.writeString(directory.resolve("beside.coda"), "let x = 1");
    assertThat(host.put("nosy", "import Beside").json().getString("detail"))
        .isEqualTo("there is no module Beside");
    assertThat(host.put("nosy", "extern other : int -> int").status()).isEqualTo(422);
    host.deploy("loud", "extern shout : string -> string  let main () = println (shout \"hey\")");
    assertThat(host.logOf("loud")).isEqualTo("hey!\n");
  }

  @Test
  void aBundlesHistoryIsNotBelieved() {
    byte[] flattering =
        new Bundle(
                Map.of(
                    "liar.coda", "context { system radio. } let main () = adapt { radio -> () }"),
                "start = skip\n")
            .write("liar");
    assertThat(
            RunningHost.send(host.request("PUT", "/v1/apps/liar", host.token, flattering)).status())
        .isEqualTo(422);
    assertThat(
            RunningHost.send(
                    host.request("PUT", "/v1/apps/liar", host.token, Arrays.copyOf(flattering, 40)))
                .json()
                .getString("detail"))
        .contains("cut short");
  }

  @Test
  void aChangeAppliesWholeOrSaysWhyNot() {
    host.deploy("gauge", "context { system battery(int), low. } on low -> println \"low\"");
    host.tell("battery(15)");
    assertThat(host.logOf("gauge")).isEqualTo("low\n");
    assertThat(host.patch("tell", "battery(50)", "radio", "flight").status()).isEqualTo(409);
    assertThat(host.patch("tell", "battery(full)").status()).isEqualTo(400);
    assertThat(host.patch("tell", "battery(").status()).isEqualTo(400);
    assertThat(host.patch("tel", "radio").body()).contains("did you mean `tell`?");
    assertThat(host.patch("tell", "x".repeat(1 << 20)).status()).isEqualTo(413);
    assertThat(host.rows(null, "battery(L)")).isEqualTo("[[15]]");
    assertThat(host.call("POST", "/v1/explain", "{\"goal\": \"low\"}").json().getString("text"))
        .contains("battery(15)");
    assertThat(host.get("/v1/context").body())
        .contains("\"battery(15)\"", "\"members\":[\"battery(0..100)\"]");
  }

  @Test
  void theStreamTellsOfChangesEventsOutputAndStates() {
    try (Stream<String> lines =
        RunningHost.HTTP
            .sendAsync(
                host.request("GET", "/v1/stream", host.token, new byte[0]).build(),
                HttpResponse.BodyHandlers.ofLines())
            .join()
            .body()) {
      host.deploy(
          "shutter",
          """
          context { system camera. }
          event Press = {times : int}  event Shot = {n : int}
          on Press p -> adapt { camera -> println "click"; emit Shot {n = p.times} }
          """);
      assertThat(
              host.call("POST", "/v1/events/Press", "{\"times\": \"2\"}")
                  .json()
                  .getString("detail"))
          .contains("field times");
      assertThat(host.call("POST", "/v1/events/Press", "{\"times\": 2}").status()).isEqualTo(200);
      host.patch("retract", "camera");
      assertThat(host.get("/v1/apps/shutter").json().getString("reason"))
          .isEqualTo(
              "shutter.coda:3:15: no case of this adapt applies (caused by: camera no longer holds)");
      assertThat(host.get("/metrics").body()).contains("coda_apps{state=\"suspended\"} 1.0");
      host.call("POST", "/v1/events/Press", "{\"times\": 3}");
      host.tell("camera");
      assertThat(
              lines
                  .filter(line -> line.matches("data: .*(shutter|camera).*"))
                  .limit(7)
                  .map(line -> line.replaceFirst(",\"reason.*", "")))
          .containsExactly(
              "data: {\"name\":\"shutter\",\"state\":\"running\"",
              "data: {\"app\":\"shutter\",\"name\":\"Shot\",\"fields\":{\"n\":2}}",
              "data: {\"app\":\"shutter\",\"text\":\"click\\n\"}",
              "data: {\"app\":null,\"tell\":[],\"retract\":[\"camera\"]}",
              "data: {\"name\":\"shutter\",\"state\":\"suspended\"",
              "data: {\"app\":null,\"tell\":[\"camera\"],\"retract\":[]}",
              "data: {\"name\":\"shutter\",\"state\":\"running\"");
      assertThat(host.get("/v1/apps/shutter").json().getInteger("dropped_events")).isEqualTo(1);
    }
  }

  @Test
  void aReplacementIsJudgedFromTheFactsThatItKeeps() {
    host.deploy("keeper", "context { fresh. } let main () = retract fresh; tell seen(1)");
    assertThat(
            host.put("keeper", "context { fresh. } let main () = adapt { fresh -> () }").status())
        .isEqualTo(422);
    host.deploy("keeper", "context { seen(two). }");
    assertThat(host.logOf("keeper")).contains("set aside: seen(1)");
    host.deploy("keeper", "context { fresh. seen(3). }");
    assertThat(host.rows("keeper", "seen(N), not fresh")).isEqualTo("[[1],[3]]");
    host.call("DELETE", "/v1/apps/keeper", "");
    host.deploy("keeper", "context { fresh. seen(3). }");
    assertThat(host.rows("keeper", "seen(N), fresh")).isEqualTo("[[3]]");
  }

  @Test
  void aToldFactIsKeptEvenIfTheOldVersionStartedWithIt() {
    host.deploy(
        "dial",
        "context { target(20). }  event Set = {n : int}  on Set s -> retract target(_); tell target($s.n)");
    Stream.of(22, 20).forEach(n -> host.call("POST", "/v1/events/Set", "{\"n\": " + n + "}"));
    host.deploy("dial", "context { target(1). }");
    assertThat(host.rows("dial", "target(N)")).isEqualTo("[[1],[20]]");
  }

  @Test
  void aChangeThatTheHostsOwnRulesCannotBearIsRefused() {
    host.deploy(
        "counted", "context { system many. }  every 50ms -> adapt { | many -> () | _ -> () }");
    assertThat(host.patch("tell", "limit(1000000000)").status()).isEqualTo(422);
    assertThat(host.state("counted")).isEqualTo("running");
    assertThat(
            host.call("POST", "/v1/query", "{\"goal\": \"" + "X = 1, ".repeat(1000) + "true\"}")
                .status())
        .isEqualTo(413);
  }

  @Test
  void theConsoleWorksOnALiveHost() throws Exception {
    Files.writeString(
        directory.resolve("bell.coda"),
        "context { system visitor(string). } event Ring = {who : string}\non visitor(?v) -> println v\non Ring r -> tell rang($r.who)");
    Files.writeString(
        directory.resolve("live.script"),
        """
        load bell.coda
        tell visitor("Ann B")
        expect output "Ann B"
        emit Ring {"who": "cy"}
        tell app rang(di)
        ?- rang(W)
        expect running
        expect rang(ed)
        undo
        """);
    Transcript.Result result = host.coda("console --script live.script");
    assertThat(result.out()).isEqualTo("Ann B\ncy\ndi\n");
    assertThat(result.err())
        .contains("live.script:8:1: error: this does not hold", "`undo` needs a simulation")
        .doesNotContain("script:3", "script:7");
    for (String action : List.of("undo", "reset", "restart", "scenario")) {
      assertThat(host.call("POST", "/v1/simulation/" + action, "{}").status()).isEqualTo(409);
    }
  }

  @Test
  void aSecondHostOnTheSameFolderIsRefused() throws Exception {
    assertThat(RunningHost.refusal(directory)).contains("another host is using this folder");
  }
}
