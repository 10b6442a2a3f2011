package coda.context.engine;

import coda.support.Prose;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@code java.util.regex} under a budget of steps, as a guard against catastrophic
 * backtracking. The matcher reads the text through a {@link CharSequence} that counts each access.
 */
final class Regex {
  private static final int MAX_STEPS = 50_000_000;
  private static final int MAX_PATTERNS_KEPT = 1000;
  private static final Map<List<String>, Pattern> COMPILED = new ConcurrentHashMap<>();

  /**
   * One token of a pattern: a quotation, an escape, the start of a class, inline flags, or a single
   * character.
   */
  private static final Pattern TOKEN =
      Pattern.compile("(?s)\\\\Q.*?(?:\\\\E|$)|\\\\c?.|\\[\\^?]?|\\(\\?[a-zA-Z-]*\\)|.");

  private static final Pattern ZERO_WIDTH = Pattern.compile("[()^$]|\\\\[AbBGzZk1-9]");

  private Regex() {}

  /**
   * Returns what a use of the matcher gives, or null if the pattern, flags or replacement are
   * malformed.
   */
  static <T> @Nullable T run(String text, String pattern, String flags, Function<Matcher, T> use) {
    if (COMPILED.size() > MAX_PATTERNS_KEPT) {
      COMPILED.clear();
    }
    try {
      Pattern compiled =
          COMPILED.computeIfAbsent(
              List.of(pattern, flags), key -> Pattern.compile(instrumented(pattern), flags(flags)));
      return use.apply(compiled.matcher(new CountingText(text)).useTransparentBounds(true));
    } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
      return null;
    } catch (StackOverflowError e) {
      throw new LimitExceeded("a match that nests too deeply");
    }
  }

  /**
   * Backtracking through empty matches reads no character, and would not be counted. So each piece
   * that can match nothing gets an empty lookahead, which under transparent bounds asks for the
   * text's length.
   */
  private static String instrumented(String pattern) {
    StringBuilder instrumented = new StringBuilder();
    int openClasses = 0;
    for (Matcher found = TOKEN.matcher(pattern); found.find(); ) {
      String token = found.group();
      if (token.startsWith("[")) {
        openClasses++;
      } else if (openClasses > 0) {
        openClasses -= token.equals("]") ? 1 : 0;
      } else if (ZERO_WIDTH.matcher(token).matches()) {
        instrumented.append("(?=)");
      }
      instrumented.append(token);
    }
    return instrumented.toString();
  }

  private static int flags(String letters) {
    int flags = 0;
    for (int i = 0; i < letters.length(); i++) {
      flags |=
          switch (letters.charAt(i)) {
            case 's' -> Pattern.DOTALL;
            case 'm' -> Pattern.MULTILINE;
            case 'i' -> Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE;
            case 'x' -> Pattern.COMMENTS;
            default -> throw new IllegalArgumentException(letters);
          };
    }
    return flags;
  }

  static String replace(Matcher matcher, String replacement) {
    StringBuilder result = new StringBuilder();
    while (matcher.find()) {
      matcher.appendReplacement(result, replacement);
      if (result.length() > Builtins.MAX_STRING) {
        throw Builtins.tooLong();
      }
    }
    return matcher.appendTail(result).toString();
  }

  private static final class CountingText implements CharSequence {
    private final String text;
    private int steps;

    CountingText(String text) {
      this.text = text;
    }

    private void step() {
      if (++steps > MAX_STEPS) {
        throw new LimitExceeded("a match of more than " + Prose.count(MAX_STEPS, "step"));
      }
    }

    @Override
    public char charAt(int index) {
      step();
      return text.charAt(index);
    }

    @Override
    public int length() {
      step();
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
