package coda.host.webhook;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.vm.json.JsonValue;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads the file of {@code --webhooks}, which has an entry for each event that is to be sent. */
public final class WebhookFile {
  /** The name of a field, which may be shown, or a character of a value, which may not. */
  private static final Pattern NAME_OR_VALUE =
      Pattern.compile("(\"[\\w-]*+\"\\s*+:)|[^\\s{}\\[\\],\"]");

  private WebhookFile() {}

  /**
   * Returns the webhooks of a file.
   *
   * @throws DiagnosticException with the file's values masked, as a URL is often a secret
   */
  public static List<Webhook> read(Source file, Map<String, String> environment) {
    try {
      return JsonValue.object(file).members().entrySet().stream()
          .map(
              entry ->
                  new Webhook(
                      eventName(entry.getKey(), entry.getValue()), entry.getValue(), environment))
          .toList();
    } catch (DiagnosticException e) {
      Diagnostic error = e.diagnostics().get(0);
      Span place = new Span(masked(file), error.span().start(), error.span().end());
      // The parser quotes a word that it does not know.
      String message = error.message().replaceFirst("token '.*", "word");
      throw new DiagnosticException(Diagnostic.error(error.code(), place, message, error.help()));
    }
  }

  private static String eventName(String name, JsonValue entry) {
    if (!name.matches("\\p{Lu}[\\p{L}\\w']*")) {
      throw entry.refuse(
          "each field of this file is named after an event",
          "write {\"Notify\": \"https://…\"}, or {\"Notify\": {\"url\": …}}");
    }
    return name;
  }

  private static Source masked(Source file) {
    return new Source(
        file.name(),
        NAME_OR_VALUE
            .matcher(file.text())
            .replaceAll(
                found -> found.group(1) != null ? "$1" : "*".repeat(found.group().length())));
  }
}
