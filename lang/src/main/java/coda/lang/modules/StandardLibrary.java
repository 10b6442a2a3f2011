package coda.lang.modules;

import static java.util.Objects.requireNonNull;

import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.ClockPredicate;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The modules that come with Coda. They are written in Coda, and read from this jar. */
public final class StandardLibrary {
  /** The modules that need no import. */
  public static final List<String> IMPLICIT_MODULES =
      List.of("Events", "Hash", "List", "Math", "Option", "Random", "String", "Time");

  /** All modules. Those that declare predicates must be imported. */
  static final List<String> ALL_MODULES =
      Stream.concat(IMPLICIT_MODULES.stream(), Stream.of(ClockPredicate.MODULE, "Device", "House"))
          .toList();

  private static final String FOLDER = "<library>/";

  private StandardLibrary() {}

  /**
   * Tells whether a span is in the library. Messages avoid such spans, which an app's author cannot
   * edit.
   */
  public static boolean contains(Span span) {
    return span.file().startsWith(FOLDER);
  }

  /** The module looks only in its own loader, while the class first searches all of the JDK. */
  private static InputStream open(String file) throws IOException {
    InputStream own =
        StandardLibrary.class.getModule().getResourceAsStream("coda/lang/modules/" + file);
    return own != null
        ? own
        : requireNonNull(StandardLibrary.class.getResourceAsStream(file), file);
  }

  static Source source(String module) {
    String file = module.toLowerCase(Locale.ROOT) + ".coda";
    try (InputStream in = open(file)) {
      return new Source(FOLDER + file, new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
