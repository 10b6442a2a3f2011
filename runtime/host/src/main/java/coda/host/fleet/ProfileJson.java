package coda.host.fleet;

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
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A host's profile as it is published: its files, the facts that have changed since, and the types
 * of its externs.
 */
public final class ProfileJson {
  private static final int FORMAT = 1;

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
            .and(
                Json.strings(
                    "flipped", profile.flipped().stream().sorted().map(FactCodec::write).toList()))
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
        json.items("flipped").stream().map(ProfileJson::fact).toList(),
        externs,
        located != null && Boolean.TRUE.equals(located.content()));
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
      throw json.refuse(
          "this is no fact", "restart the host, so that it publishes its profile again");
    }
  }
}
