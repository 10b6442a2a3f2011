package coda.context.engine;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Counting steps changes nothing of what a pattern means. */
class RegexProperties {
  private static final List<String> PIECES =
      List.of(
          "a b ( ( ) ) (?: (?= (?<! (?i) (?<n> \\k<n> \\1 | [ [^ ] ] ^ $ ? * + {2} . \\b \\z \\( \\Q \\E \\p{L} &&"
              .split(" "));

  @Property(seed = "1", tries = 20_000)
  void aPatternMatchesWhatItDoesInJava(@ForAll Random random) {
    String pattern =
        random.ints(random.nextInt(7), 0, PIECES.size()).mapToObj(PIECES::get).collect(joining());
    Function<Matcher, String> marked = matcher -> matcher.replaceAll("<$0>");
    String text = "aAb (?=) [ab]^$|";

    String expected;
    try {
      expected = marked.apply(Pattern.compile(pattern).matcher(text));
    } catch (PatternSyntaxException malformed) {
      expected = null;
    }

    assertThat(Regex.run(text, pattern, "", marked)).as(pattern).isEqualTo(expected);
  }
}
