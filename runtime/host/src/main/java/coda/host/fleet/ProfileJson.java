package coda.host.fleet;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.formats.HeaderMode;
import coda.context.host.HostFile;
import coda.context.syntax.Fact;
import coda.host.store.FactCodec;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import coda.vm.json.ResultJson;
import coda.vm.supervision.Profile;
import java.io.IOException;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A host's profile as it is published: its files, the facts that have changed since, the types of
 * its externs, and the apps that publish or read outputs. A host of the first release lists no
 * apps, and has none of that kind.
 */
public final class ProfileJson {
  private static final int FORMAT = 1;
  private static final String REPUBLISH =
      "restart the host, so that it publishes its profile again";

  private ProfileJson() {}

  public static String write(Profile profile) {
    return Json.line(
        Json.number("format", FORMAT)
            .and(
                Json.objects(
                    "files",
                    profile.files().stream()
                        .map(
                            file ->
                                Json.string("name", file.name())
                                    .and(Json.string("header", ResultJson.word(file.header())))
                                    .and(Json.string("text", file.text().get().text())))
                        .toList()))
            .and(facts("flipped", profile.flipped()))
            .and(activity(profile.activity()))
            .and(Json.bool("located", profile.located()))
            .and(
                Json.objects(
                    "externs",
                    new TreeMap<>(profile.externs())
                        .entrySet().stream()
                            .map(
                                extern ->
                                    Json.string("name", extern.getKey())
                                        .and(Json.string("type", extern.getValue())))
                            .toList())));
  }

  private static Json.Fields activity(Profile.Activity activity) {
    if (activity.apps().isEmpty() && activity.times().isEmpty()) {
      return json -> {};
    }
    return Json.objects("apps", activity.apps().stream().map(ProfileJson::resident).toList())
        .and(times(activity.times()))
        .and(Json.number("now", activity.now()));
  }

  private static Json.Fields resident(Profile.Resident app) {
    return Json.string("name", app.name())
        .and(Json.string("bundle", Base64.getEncoder().encodeToString(app.bundle())))
        .and(facts("facts", app.facts()))
        .and(times(app.times()))
        .and(facts("outputs", app.published()));
  }

  /** The stored form of a memory flags each of its facts, by whether the atom holds. */
  private static Json.Fields times(Map<Fact, Boolean> times) {
    Map<Boolean, List<Fact>> byFlag =
        times.keySet().stream()
            .collect(Collectors.partitioningBy(fact -> requireNonNull(times.get(fact))));
    return facts("holding", requireNonNull(byFlag.get(true)))
        .and(facts("ended", requireNonNull(byFlag.get(false))));
  }

  private static Json.Fields facts(String field, Collection<Fact> facts) {
    return Json.strings(field, facts.stream().sorted().map(FactCodec::write).toList());
  }

  /** Throws {@link DiagnosticException} if a text is no profile. */
  static Profile read(Source text) {
    JsonValue json = JsonValue.object(text);
    if (json.required("format").whole() != FORMAT) {
      throw json.required("format").refuse("this profile is of a newer format", "upgrade Coda");
    }
    Map<String, String> externs = new HashMap<>();
    json.items("externs")
        .forEach(
            extern ->
                externs.put(extern.required("name").string(), extern.required("type").string()));
    JsonValue located = json.fields().get("located");
    return new Profile(
        json.items("files").stream().map(ProfileJson::file).toList(),
        readFacts(json, "flipped"),
        externs,
        located != null && Boolean.TRUE.equals(located.content()),
        json.fields().containsKey("apps") ? readActivity(json) : Profile.Activity.NONE);
  }

  private static Profile.Activity readActivity(JsonValue json) {
    return new Profile.Activity(
        json.items("apps").stream().map(ProfileJson::readResident).toList(),
        readTimes(json),
        json.required("now").whole());
  }

  private static Profile.Resident readResident(JsonValue json) {
    return new Profile.Resident(
        json.required("name").string(),
        bundle(json.required("bundle")),
        readFacts(json, "facts"),
        readTimes(json),
        Set.copyOf(readFacts(json, "outputs")));
  }

  private static byte[] bundle(JsonValue json) {
    try {
      return Base64.getDecoder().decode(json.string());
    } catch (IllegalArgumentException e) {
      throw json.refuse("this is no bundle", REPUBLISH);
    }
  }

  private static Map<Fact, Boolean> readTimes(JsonValue json) {
    Map<Fact, Boolean> times = new HashMap<>();
    readFacts(json, "holding").forEach(fact -> times.put(fact, true));
    readFacts(json, "ended").forEach(fact -> times.put(fact, false));
    return times;
  }

  private static List<Fact> readFacts(JsonValue json, String field) {
    return json.items(field).stream().map(ProfileJson::fact).toList();
  }

  private static HostFile file(JsonValue json) {
    Source source = new Source(json.required("name").string(), json.required("text").string());
    String header = json.required("header").string();
    return new HostFile(
        source.name(),
        () -> source,
        Stream.of(HeaderMode.values())
            .filter(each -> ResultJson.word(each).equals(header))
            .findFirst()
            .orElse(HeaderMode.UNKNOWN));
  }

  private static Fact fact(JsonValue json) {
    try {
      return FactCodec.read(json.string());
    } catch (IOException e) {
      throw json.refuse("this is no fact", REPUBLISH);
    }
  }
}
