package coda.cli.console;

import coda.context.Span;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * The files that a command names: one or, if no file has that name, several with commas between
 * them. After the name of an app, a space will do too.
 *
 * @param folder what the names are relative to
 */
record FileNames(String written, Path folder, Span line) {
  /** Returns the names, relative to a working directory. */
  List<String> from(Path directory) {
    Stream<String> names =
        Files.exists(directory.resolve(resolve(written)))
            ? Stream.of(written)
            : Stream.of(written.split("\\s*,[,\\s]*|(?<=\\.coda|\\.cob)\\s+"));
    return names.map(String::strip).map(this::resolve).toList();
  }

  private String resolve(String name) {
    return CommandParser.resolve(folder, name, line);
  }
}
