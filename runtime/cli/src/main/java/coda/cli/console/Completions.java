package coda.cli.console;

import coda.context.DiagnosticException;
import coda.support.Escapes;
import coda.vm.simulation.Viewpoint;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Completes commands, files, predicates and, inside an atom, the constants of that column. */
record Completions(SimulatedSession session, Path directory) implements Completer {
  private static final Pattern IN_APP = Pattern.compile("\\s*in\\s+(\\S+)\\s+");
  private static final Pattern OPEN_ATOM = Pattern.compile("(?s).*?([\\p{L}\\w]+)\\(([^()]*)");

  /** Returns where the word at the end of a text starts. */
  static int startOfWord(String text) {
    boolean namesFile = text.matches("(?s)\\s*(host|load|deploy|save)\\s.*");
    int start = text.length();
    while (start > 0 && (namesFile ? " ," : " ,()").indexOf(text.charAt(start - 1)) < 0) {
      start--;
    }
    return start;
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    String whole = line.line().substring(0, line.cursor());
    Matcher in = IN_APP.matcher(whole);
    boolean namesApp = in.lookingAt();
    String typed = namesApp ? whole.substring(in.end()) : whole;
    List<Viewpoint> viewpoints =
        session.simulation().viewpoints(namesApp ? Optional.of(in.group(1)) : Optional.empty());
    int start = startOfWord(typed);
    boolean isCommand = typed.substring(0, start).isBlank();
    try {
      for (String option :
          isCommand
              ? Verb.words()
              : options(
                  typed.substring(0, start).stripLeading(), typed.substring(start), viewpoints)) {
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

  private List<String> options(String before, String word, List<Viewpoint> viewpoints) {
    String verb = before.split("\\s")[0];
    if (List.of("host", "load", "deploy", "save").contains(verb)) {
      return files(word.substring(0, word.lastIndexOf('/') + 1));
    }
    if (List.of("in", "unload", "reload").contains(verb)) {
      return session.simulation().apps().keySet().stream().map(Escapes::visible).toList();
    }
    if (before.matches("(emit|expect\\s+emitted)\\s.*")) {
      return before.matches("(emit|expect\\s+emitted)\\s+")
          ? session.simulation().events()
          : List.of();
    }
    Matcher atom = OPEN_ATOM.matcher(before.replaceAll("\"(\\\\.|[^\"\\\\])*+\"", "s"));
    if (atom.matches()) {
      int column = (int) atom.group(2).chars().filter(c -> c == ',').count();
      return viewpoints.stream()
          .flatMap(each -> each.constants(atom.group(1), column).stream())
          .distinct()
          .toList();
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
    boolean takesFacts =
        List.of("tell", "retract", "pretend", "why", "expect", "?-").contains(verb)
            || before.matches("(?s)(advance|restart)\\s(.*\\s)?with\\s.*");
    boolean ofApp = before.matches("(?s)(tell|retract)\\s+app\\s.*");
    return takesFacts
        ? Stream.concat(
                keywords.stream(),
                viewpoints.stream().flatMap(each -> each.predicates(ofApp).stream()).distinct())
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
