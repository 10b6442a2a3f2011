package coda.fuzz;

import coda.analysis.Verdict;
import coda.cli.console.SessionListener;
import coda.cli.console.SimulatedSession;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.explain.Explainer;
import coda.context.formats.HeaderMode;
import coda.context.host.HostContext;
import coda.context.host.HostFile;
import coda.context.host.HostLoader;
import coda.context.host.Query;
import coda.context.syntax.Goal;
import coda.host.house.HouseFile;
import coda.host.mqtt.Mapping;
import coda.host.webhook.WebhookFile;
import coda.host.zigbee.Rooms;
import coda.host.zigbee.ZigbeeDirectory;
import coda.support.text.SourceFiles;
import coda.vm.App;
import coda.vm.Coda;
import coda.vm.Compilation;
import coda.vm.Facts;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.RejectedException;
import coda.vm.RunException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Each target takes its input as far as a user's would go. Any exception but a diagnostic is a
 * finding, and so is an input that takes long.
 */
public final class Targets {
  private static final int BUNDLE_HEADER = 16;
  private static final int BUNDLE_DIGEST = 32;

  /** A function of one argument, which is unit or else has a name. */
  private static final Pattern FUNCTION = Pattern.compile("(?m)^let ([a-z]\\w*) (\\(\\)|\\w+) =");

  private static final Pattern FIRST_MEMBER = Pattern.compile("oneof ([a-z]\\w*)\\((\\w+)\\)");

  private static String kind = "";

  /** The folder of the examples that other input may name. */
  private static Path home = Path.of("");

  private Targets() {}

  /** Jazzer passes the kind of input, and the home. */
  public static void fuzzerInitialize(String[] arguments) {
    kind = arguments[0];
    home = Path.of(arguments[1]);
  }

  public static void fuzzerTestOneInput(byte[] input) throws NoSuchAlgorithmException {
    switch (kind) {
      case "coda" -> read("app.coda", input, app -> use(Coda.compile(app), app.text()));
      case "scenario" -> scenario(input);
      case "bundle" -> bundle(input);
      case "mapping" -> read("map.json", input, Targets::mapping);
      case "webhooks" ->
          read("webhooks.json", input, file -> WebhookFile.read(file, Map.of("NTFY_TOKEN", "x")));
      case "zigbee" -> read("devices.json", input, list -> house(list, Rooms.BY_FOLDER));
      case "rooms" -> read("rooms.json", input, file -> house(cottageDevices(), Rooms.of(file)));
      default -> answer("host." + kind, input);
    }
  }

  private static void read(String name, byte[] input, Consumer<Source> reader) {
    attempt(() -> reader.accept(SourceFiles.decode(name, input, 1)));
  }

  private static void mapping(Source file) {
    Mapping.of(file).warnings(Set.of()).forEach(Targets::show);
  }

  private static Source cottageDevices() {
    return SourceFiles.read(home.resolve("zigbee.json"), "zigbee.json", 1);
  }

  private static void house(Source devices, Rooms rooms) {
    ZigbeeDirectory directory = ZigbeeDirectory.of(devices, rooms);
    directory.warnings().forEach(Targets::show);
    show(HouseFile.write("Zigbee2MQTT", directory.descriptions()));
  }

  /** Leaves out a script that would write a file, or read one from outside the examples. */
  private static void scenario(byte[] input) {
    attempt(
        () -> {
          Source script = SourceFiles.decode("a.scenario", input, 1);
          if (!script
              .text()
              .matches("(?is).*(save|(host|load|deploy|replace)[^\n]*(/|\\.\\.)).*")) {
            SimulatedSession.Setup setup = new SimulatedSession.Setup(home, Targets::hostOf, true);
            new SimulatedSession(setup, new SessionListener() {}).runScript(script);
          }
        });
  }

  /** Also tries the input with its length and its digest mended, which no fuzzer would guess. */
  private static void bundle(byte[] input) throws NoSuchAlgorithmException {
    attempt(() -> use(Coda.open(input, "app.cob"), ""));
    int end = input.length - BUNDLE_DIGEST;
    if (end >= BUNDLE_HEADER) {
      ByteBuffer mended =
          ByteBuffer.wrap(input.clone()).putInt(BUNDLE_HEADER - Integer.BYTES, end - BUNDLE_HEADER);
      mended.put(
          end, MessageDigest.getInstance("SHA-256").digest(Arrays.copyOf(mended.array(), end)));
      attempt(() -> use(Coda.open(mended.array(), "app.cob"), ""));
    }
  }

  private static void use(Compilation compilation, String text) {
    Program program = compilation.orElseThrow();
    compilation.diagnostics().forEach(Targets::show);
    show(program.types() + program.effect() + program.code());
    Host host = hostOf(List.of()).build();
    Verdict verdict = host.verify(program);
    show(verdict.render());
    try (App app = host.loadUnverified(program)) {
      app.start();
    } catch (RejectedException e) {
      return; // It cannot be linked to this host.
    } catch (RunException e) {
      if (verdict.isViable()) {
        checkAdapted(e);
      }
      return;
    }
    if (verdict.isViable() && text.contains("given")) {
      try (App app = host.load(program)) {
        app.start();
        FUNCTION.matcher(text).results().limit(2).forEach(function -> call(app, function, text));
      } catch (RejectedException e) {
        // A second verification may run out of time.
      } catch (RunException e) {
        checkAdapted(e);
      }
    }
  }

  /** Calls a function with each of some simple types, and the first member of each oneof. */
  private static void call(App app, MatchResult function, String text) {
    Facts facts = Facts.none();
    for (MatchResult member : FIRST_MEMBER.matcher(text).results().toList()) {
      facts = facts.and(member.group(1), member.group(2));
    }
    for (Class<?> result : List.of(Long.class, String.class, Boolean.class, Void.class)) {
      try {
        if (function.group(2).equals("()")) {
          app.prepare(function.group(1), Void.class, result).explain(null, facts);
        } else {
          app.prepare(function.group(1), Long.class, result).explain(1L, facts);
        }
      } catch (DiagnosticException e) {
        e.diagnostics().forEach(Targets::show);
      } catch (RejectedException e) {
        show(String.valueOf(e.getMessage()));
      }
    }
  }

  private static void checkAdapted(RunException e) {
    if (e.diagnostic().message().contains("failed to adapt")) {
      throw new AssertionError("a viable app has failed to adapt", e);
    }
  }

  private static void answer(String name, byte[] input) {
    attempt(
        () -> {
          Source source = SourceFiles.decode(name, input, 1);
          HostContext host =
              HostLoader.load(List.of(new HostFile(name, () -> source, HeaderMode.UNKNOWN)), 2000);
          host.warnings().forEach(Targets::show);
          for (Goal goal : host.queries()) {
            Query query = Query.of(goal);
            query.prepare(host.database()).answers(List.of()).forEach(row -> show(Query.line(row)));
            Explainer.explain(
                host.database(), goal, query.variables(), host::placesOf, (owner, hidden) -> "");
          }
        });
  }

  /** The limits are small, so that only work which no limit counts can take long. */
  private static Host.Builder hostOf(List<String> files) {
    Host.Builder builder =
        Host.builder()
            .output(Writer.nullWriter())
            .random(new Random(0))
            .location(52.5, 13.4)
            .onError((app, error) -> {})
            .onWarning((app, warning) -> {})
            .maxSteps(10_000)
            .maxDerivedFacts(2000)
            .timeout(Duration.ofSeconds(2));
    files.forEach(file -> builder.file(home.resolve(file), file));
    return builder;
  }

  private static void attempt(Runnable work) {
    try {
      work.run();
    } catch (DiagnosticException e) {
      e.diagnostics().forEach(Targets::show);
    }
  }

  private static void show(Diagnostic diagnostic) {
    show(diagnostic.render());
  }

  private static void show(String text) {
    if (text.indexOf('\u001b') >= 0) {
      throw new AssertionError("an escape would reach the terminal: " + text);
    }
  }
}
