package coda.cli.console;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.host.FactChange;
import coda.context.syntax.Atom;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import coda.context.syntax.SpliceParser;
import coda.support.Prose;
import coda.support.Spelling;
import coda.support.text.Cursor;
import coda.support.text.Durations;
import coda.vm.json.JsonValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reads the tokens of one console line for {@link CommandParser}. A final full stop is optional,
 * and {@code %} starts a comment. A method that consumes a token throws {@link DiagnosticException}
 * if the token is not there.
 */
final class CommandScanner {
  private static final Map<String, String> SYNONYMS = Map.of("exit", "quit", "undeploy", "unload");

  private final Source source;
  private final Cursor cursor;

  CommandScanner(Source typed) {
    this.source = withPlainSpaces(typed);
    this.cursor = new Cursor(source, 0);
    cursor.skipSpace();
  }

  /**
   * Replaces the no-break and other odd spaces of pasted text, except inside quotes. Every reader
   * of the line, that of JSON too, then takes them for spaces.
   */
  private static Source withPlainSpaces(Source typed) {
    char[] text = typed.text().toCharArray();
    char quote = 0;
    for (int i = 0; i < text.length; i++) {
      char c = text[i];
      if (quote == 0) {
        quote = c == '"' || c == '\'' ? c : 0;
        text[i] = c > '~' && Cursor.isSpace(c) ? ' ' : c;
      } else if (c == '\\') {
        i++;
      } else if (c == quote) {
        quote = 0;
      }
    }
    String plain = new String(text);
    return plain.equals(typed.text())
        ? typed
        : new Source(typed.name(), plain, Span.startOf(typed).line());
  }

  /** Tells whether nothing is left but a full stop or a comment. */
  boolean isDone() {
    return rest().text().matches("(?s)\\.?\\s*((%|//).*)?");
  }

  Span rest() {
    return new Span(
        source,
        cursor.position(),
        Math.max(cursor.position(), source.text().stripTrailing().length()));
  }

  Span whole() {
    return new Span(
        source,
        source.text().length() - source.text().stripLeading().length(),
        source.text().stripTrailing().length());
  }

  /**
   * Adds a note that points at this line, if the error points only elsewhere, such as at a broken
   * constraint.
   */
  DiagnosticException blamedFor(DiagnosticException error) {
    List<Diagnostic> all = new ArrayList<>(error.diagnostics());
    if (all.stream().noneMatch(diagnostic -> diagnostic.span().source() == source)) {
      all.add(all.remove(all.size() - 1).withNote(whole(), "so this command is refused"));
    }
    return new DiagnosticException(all);
  }

  /** Consumes the verb, and checks that an argument follows exactly if the verb takes one. */
  Verb verb() {
    int start = cursor.position();
    String word = cursor.take("?-") ? "?-" : cursor.word();
    Span written = word.isEmpty() ? rest() : cursor.spanFrom(start);
    Verb verb =
        Arrays.stream(Verb.values())
            .filter(each -> each.word.equals(SYNONYMS.getOrDefault(word, word)))
            .findFirst()
            .orElseThrow(
                () ->
                    Cursor.syntaxError(
                        written,
                        "`" + Prose.shortened(written.text(), 40) + "` is not a command",
                        cursor.peek() == '('
                            ? "write `tell` before a fact, or `?-` before a goal"
                            : Spelling.suggest(word, Verb.words(), "`help` lists them")));
    cursor.skipSpace();
    if (verb.argument.isEmpty()) {
      end();
    } else if (isDone() && verb.needsArgument()) {
      throw Cursor.syntaxError(
          written,
          "`" + verb.word + "` needs more",
          "write `" + verb.word + " " + verb.argument + "`");
    }
    return verb;
  }

  /**
   * Consumes a word if what follows it matches a pattern; otherwise it is the name of a predicate.
   */
  boolean keyword(String word, String followedBy) {
    boolean found =
        rest().text().matches("(?s)" + Pattern.quote(word) + followedBy) && cursor.take(word);
    cursor.skipSpace();
    return found;
  }

  /** Consumes a word if it is all that is left. */
  boolean lastWord(String word) {
    return keyword(word, "\\s*\\.?\\s*((%|//).*)?");
  }

  /** Consumes the name of an event. */
  Span event() {
    int start = cursor.position();
    if (cursor.word().isEmpty()) {
      throw Cursor.syntaxError(
          rest(),
          "expected the name of an event",
          "write, say, `emit Reading {\"celsius\": 21.5}`");
    }
    Span name = cursor.spanFrom(start);
    cursor.skipSpace();
    return name;
  }

  /** Consumes a JSON object, which must end the line. */
  Span jsonObject() {
    Span object = JsonValue.objectAt(rest()).span();
    cursor.moveTo(object.end());
    end();
    return object;
  }

  /** Consumes the name of a function. */
  Span function() {
    int start = cursor.position();
    if (cursor.word().isEmpty()) {
      throw Cursor.syntaxError(
          rest(), "expected the name of a function", "write, say, `call price 3 with plan(pro)`");
    }
    Span name = cursor.spanFrom(start);
    cursor.skipSpace();
    return name;
  }

  /** Consumes a JSON value of any kind. */
  JsonValue jsonValue() {
    Span rest = rest();
    // JSON would take a final full stop for a part of a number or a word.
    boolean isBare = "\"[{".indexOf(cursor.peek()) < 0;
    JsonValue value =
        JsonValue.at(
            isBare ? argument() : rest,
            "write JSON, such as 3, \"text\" or {\"size\": 2}; several arguments are one array");
    cursor.moveTo(value.span().end());
    cursor.skipSpace();
    return value;
  }

  /** Consumes facts, with commas between them. */
  List<Atom> facts() {
    SpliceParser.Parsed<Goal> parsed = GoalParser.leadingGoal(source, cursor.position());
    cursor.moveTo(parsed.end());
    cursor.skipSpace();
    FactChange change = FactChange.of(parsed.value(), true);
    if (!change.retracted().isEmpty()) {
      throw Cursor.syntaxError(
          change.retracted().get(0).span(),
          "a call cannot retract a fact",
          "leave it out: what a call is not given is false");
    }
    return change.told();
  }

  Duration duration() {
    Duration time = Durations.read(cursor);
    cursor.skipSpace();
    return time;
  }

  long number() {
    Span written = rest();
    String digits = (cursor.take("-") ? "-" : "") + cursor.word();
    end();
    if (!digits.matches("-?\\d{1,18}")) {
      throw Cursor.syntaxError(written, "expected a whole number", "write, say, `seed 7`");
    }
    return Long.parseLong(digits);
  }

  String string() {
    int start = cursor.position();
    int quote = cursor.peek();
    if (quote != '"' && quote != '\'') {
      throw quote > '~'
          ? cursor.strayCharacter()
          : Cursor.syntaxError(rest(), "expected a string", "put the text in quotes");
    }
    cursor.next();
    StringBuilder text = new StringBuilder();
    while (!cursor.take(Character.toString(quote))) {
      if (cursor.peek() == Cursor.END) {
        throw cursor.unclosedString(start);
      }
      cursor.stringCharacter(text);
    }
    end();
    return text.toString();
  }

  /**
   * Consumes the name of a file, which needs quotes only if it ends in a full stop or has a space
   * before a {@code %}.
   */
  String file() {
    return (cursor.peek() == '"' || cursor.peek() == '\'')
        ? string()
        : rest().text().replaceFirst("\\s+%.*", "").replaceFirst("\\s*\\.$", "");
  }

  /** Consumes the name of an app, which needs quotes if it has a space. */
  Span name() {
    Span rest = rest();
    int close = cursor.peek() == '"' ? rest.text().indexOf('"', 1) : -1;
    if (close < 0) {
      return argument();
    }
    cursor.moveTo(rest.start() + close + 1);
    cursor.skipSpace();
    return new Span(source, rest.start() + 1, rest.start() + close);
  }

  /** Consumes all up to the next space, except for a final full stop. */
  Span argument() {
    int start = cursor.position();
    while (cursor.peek() != Cursor.END
        && !Cursor.isSpace(cursor.peek())
        && !(cursor.peek() == '.' && isDone())) {
      cursor.next();
    }
    Span argument = cursor.spanFrom(start);
    cursor.skipSpace();
    return argument;
  }

  void end() {
    cursor.skipSpace();
    if (!isDone()) {
      throw Cursor.syntaxError(
          rest(), "expected the end of the line", "write one command to a line");
    }
  }
}
