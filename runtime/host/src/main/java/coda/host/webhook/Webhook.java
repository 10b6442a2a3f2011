package coda.host.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.host.template.BodyTemplate;
import coda.host.template.FieldValues;
import coda.host.template.MappingFields;
import coda.host.template.TextTemplate;
import coda.host.template.UnfitValueException;
import coda.support.Prose;
import coda.vm.json.JsonValue;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The request that one kind of event becomes. Its URL, headers and body may hold secrets, so only
 * its {@link #origin} may be shown.
 */
public final class Webhook {
  private static final Duration DEFAULT_MAX_AGE = Duration.ofDays(1);
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final List<String> METHODS = List.of("POST", "PUT", "PATCH", "GET", "DELETE");

  /** The start of a URL, up to the character that ends its host and port. */
  private static final Pattern FIXED_ORIGIN = Pattern.compile("(?s)[^/?#]*//[^/?#]*[/?].*");

  private static final Pattern PRINTABLE_ASCII = Pattern.compile("[ -~]*");

  final String event;
  final String origin;
  final Duration maxAge;
  private final String method;
  private final TextTemplate url;
  private final Map<String, TextTemplate> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final BodyTemplate body;

  /** Reads an entry of the file, or throws {@link DiagnosticException}. */
  Webhook(String event, JsonValue entry, Map<String, String> environment) {
    JsonValue address =
        entry.fields().isEmpty()
            ? entry
            : entry
                .allowing("url", "method", "headers", "body", "omit_none", "max_age")
                .required("url");
    this.event = event;
    this.url = TextTemplate.of(address, environment);
    this.origin = originOf(url, address);
    this.method = entry.field("method").map(Webhook::method).orElse("POST");
    this.maxAge = MappingFields.maxAge(entry).orElse(DEFAULT_MAX_AGE);
    this.body = new BodyTemplate(entry, "body", text -> TextTemplate.of(text, environment));
    if (!hasBody() && entry.field("body").isPresent()) {
      throw entry
          .required("body")
          .refuse("a " + method + " has no body", "put the fields in the URL");
    }
    if (hasBody()) {
      headers.put(
          "Content-Type",
          TextTemplate.of(body.isPlainText() ? "text/plain; charset=utf-8" : "application/json"));
    }
    entry
        .members("headers")
        .forEach((name, value) -> headers.put(name, header(name, value, environment)));
  }

  private static String originOf(TextTemplate url, JsonValue written) {
    if (!url.variables().isEmpty() && !FIXED_ORIGIN.matcher(url.literals().get(0)).matches()) {
      throw written.refuse(
          "an event may not choose the server",
          "write the host out, and use fields only after a `/`");
    }
    URI sample;
    try {
      sample = new URI(url.fill(name -> "x"));
      HttpRequest.newBuilder(sample);
    } catch (URISyntaxException | IllegalArgumentException e) {
      throw written.refuse(
          "this is not a URL",
          "write http:// or https://, a host and a path, with %20 for a space");
    }
    if (sample.getPort() > 65_535) {
      throw written.refuse("this URL has no valid port", "write one up to 65535");
    }
    if (sample.getRawUserInfo() != null) {
      throw written.refuse("a user in a URL is not sent", "use an Authorization header");
    }
    return sample.getScheme() + "://" + sample.getRawAuthority();
  }

  private static String method(JsonValue written) {
    if (!METHODS.contains(written.string())) {
      throw written.refuse("this is not a method", "write " + Prose.list(METHODS, "or"));
    }
    return written.string();
  }

  private static TextTemplate header(
      String name, JsonValue written, Map<String, String> environment) {
    TextTemplate value = TextTemplate.of(written, environment);
    try {
      HttpRequest.newBuilder().header(name, "");
    } catch (IllegalArgumentException e) {
      throw written.refuse("a header of this name cannot be set", "take it out");
    }
    if (value.fill(field -> "").chars().anyMatch(Character::isISOControl)) {
      throw written.refuse(
          "a header may not hold a control character",
          "look for a line break at the end of a secret");
    }
    // No server decodes an encoded word in credentials.
    if (name.equalsIgnoreCase("Authorization")
        && !PRINTABLE_ASCII.matcher(value.fill(field -> "")).matches()) {
      throw written.refuse(
          "credentials must be in ASCII", "look for a no-break space that was pasted in");
    }
    return value;
  }

  private boolean hasBody() {
    return method.startsWith("P");
  }

  /** Returns the request for the JSON of an event, or throws {@link UnfitValueException}. */
  HttpRequest request(String json) {
    FieldValues values = FieldValues.parse(json);
    HttpRequest.Builder request = HttpRequest.newBuilder(address(values)).timeout(TIMEOUT);
    headers.forEach(
        (name, value) -> {
          String text = value.fill(values::text);
          if (!text.isEmpty()) {
            request.header(name, headerText(text));
          }
        });
    if (!hasBody()) {
      return request.method(method, HttpRequest.BodyPublishers.noBody()).build();
    }
    String text = body.fill(values, List.of(), this::inPlainBody);
    return request.method(method, HttpRequest.BodyPublishers.ofString(text)).build();
  }

  /** A body that is written as a string may have a structure, which its Content-Type names. */
  private String inPlainBody(String value) {
    String type =
        requireNonNull(headers.get("Content-Type")).literals().get(0).toLowerCase(Locale.ROOT);
    if (type.contains("x-www-form-urlencoded")) {
      return percentEncoded(value);
    }
    return type.contains("json") ? FieldValues.escaped(value) : value;
  }

  private URI address(FieldValues values) {
    String text = url.fill(name -> percentEncoded(values.text(name)));
    // A server would resolve a segment of dots, and drop an empty one, to reach some other path.
    if (namedSegments(text) != namedSegments(url.fill(name -> "x"))) {
      throw new UnfitValueException(
          "a field of it is empty or only dots, and so cannot be a part of a path");
    }
    try {
      return new URI(text);
    } catch (URISyntaxException e) {
      throw new UnfitValueException("its fields do not make a URL");
    }
  }

  private static long namedSegments(String url) {
    return Stream.of(url.split("[?#]", 2)[0].split("/"))
        .filter(segment -> !segment.matches("\\.{0,2}"))
        .count();
  }

  private static String percentEncoded(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** Writes anything but printable ASCII as an encoded word of RFC 2047. */
  private static String headerText(String text) {
    return PRINTABLE_ASCII.matcher(text).matches() && !text.contains("=?")
        ? text
        : "=?UTF-8?B?" + Base64.getEncoder().encodeToString(text.getBytes(UTF_8)) + "?=";
  }
}
