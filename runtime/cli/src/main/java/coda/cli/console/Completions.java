package coda.cli.console;

import coda.context.DiagnosticException;
import coda.support.Escapes;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Completes commands, files, predicates and, inside an atom, the constants of that column. */
record Completions(SimulatedSession session, Path directory) implements Completer {
  private static final Pattern OPEN_ATOM = Pattern.compile("(?s).*?([\\p{L}\\w]+)\\(([^()]*)");

  /** Returns where the word at the end of a text starts. */
  static int startOfWord(String text) {
    boolean namesFile = text.matches("(?s)\\s*(host|load|save)\\s.*");
    int start = text.length();
    while (start > 0 && (namesFile ? " ," : " ,()").indexOf(text.charAt(start - 1)) < 0) {
      start--;
    }
    return start;
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    String typed = line.line().substring(0, line.cursor());
    int start = startOfWord(typed);
    boolean isCommand = typed.substring(0, start).isBlank();
    try {
      for (String option :
          isCommand
              ? Verb.words()
              : options(typed.substring(0, start).stripLeading(), typed.substring(start))) {
        candidates.add(
            new Candidate(
                option,
                option,
                null,
                null,
                null,
                null,
                isCommand || List.of("app", "not", "output", "emitted").contains(option)));
      }
    } catch (DiagnosticException | InvalidPathException e) {
      // A rule past its limit, or a name that no file can have, leaves nothing to offer.
    }
  }

  private List<String> options(String before, String word) {
    String verb = before.split("\\s")[0];
    if (List.of("host", "load", "save").contains(verb)) {
      return files(word.substring(0, word.lastIndexOf('/') + 1));
    }
    if (before.matches("(emit|expect\\s+emitted)\\s.*")) {
      return before.matches("(emit|expect\\s+emitted)\\s+")
          ? session.simulation().events()
          : List.of();
    }
    Matcher atom = OPEN_ATOM.matcher(before.replaceAll("\"(\\\\.|[^\"\\\\])*+\"", "s"));
    if (atom.matches()) {
      return session
          .simulation()
          .constants(atom.group(1), (int) atom.group(2).chars().filter(c -> c == ',').count());
    }
    List<String> keywords =
        !before.strip().equals(verb)
            ? List.of()
            : switch (verb) {
              case "tell", "retract" -> List.of("app");
              case "why" -> List.of("not");
              case "expect" -> List.of("not", "output", "emitted", "running", "suspended");
              default -> List.<String>of();
            };
    boolean takesFacts = List.of("tell", "retract", "why", "expect", "?-").contains(verb);
    return takesFacts
        ? Stream.concat(
                keywords.stream(),
                session
                    .simulation()
                    .predicates(before.matches("(?s)(tell|retract)\\s+app\\s.*"))
                    .stream())
            .toList()
        : List.of();
  }

  private List<String> files(String folder) {
    File[] inside = directory.toAbsolutePath().resolve(folder).toFile().listFiles();
    return Stream.of(inside == null ? new File[0] : inside)
        .filter(file -> !file.isHidden())
        .map(file -> Escapes.visible(folder + file.getName()) + (file.isDirectory() ? "/" : ""))
        .toList();
  }
}
