package coda.host.template;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.support.text.Cursor;
import coda.support.text.Durations;
import coda.vm.json.JsonValue;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Reads the kinds of field that the files of MQTT and of webhooks share. */
public final class MappingFields {
  private MappingFields() {}

  /** Returns a field that is false if it is left out. */
  public static boolean flag(JsonValue owner, String name) {
    JsonValue written = owner.field(name).orElse(null);
    if (written != null && !(written.content() instanceof Boolean)) {
      throw written.refuse("expected true or false", "write one of them, with no quotes");
    }
    return written != null && Boolean.TRUE.equals(written.content());
  }

  /** Returns the items of an array, or any other value alone. */
  public static List<JsonValue> oneOrMany(JsonValue written) {
    return written.content() instanceof JsonValue.Items list ? list.items() : List.of(written);
  }

  /** Returns how long an event may wait to be sent, if that is written. */
  public static Optional<Duration> maxAge(JsonValue owner) {
    return owner.field("max_age").map(MappingFields::age);
  }

  private static Duration age(JsonValue written) {
    try {
      Cursor cursor = new Cursor(new Source("", written.string()), 0);
      Duration age = Durations.read(cursor);
      if (cursor.position() == written.string().length() && !age.isZero()) {
        return age;
      }
    } catch (DiagnosticException e) {
      // Its place would not be in the file.
    }
    throw written.refuse("this is not an age", "write a time in quotes, such as \"30s\" or \"5m\"");
  }
}
