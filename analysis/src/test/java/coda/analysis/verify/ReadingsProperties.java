package coda.analysis.verify;

import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Engine;
import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.syntax.Constant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** Verdicts on comparisons of readings, against plain enumeration of their values. */
class ReadingsProperties {
  private static final List<String> NAMES = List.of("a", "b", "c");
  private static final String READINGS = "a(A), b(B), c(C)";
  private static final List<String> COMPARISONS = List.of("<", "<=", ">", ">=", "=", "!=");
  private static final Pattern TOLD = Pattern.compile("([abc])\\((-?[0-9.]+)\\)");

  /** An expression, as text and as a function of the three readings. */
  private record Sum(String text, ToDoubleFunction<double[]> value) {}

  private record Condition(Sum left, String comparison, Sum right) {
    Condition opposite() {
      return new Condition(
          left,
          List.of(">=", ">", "<=", "<", "!=", "=").get(COMPARISONS.indexOf(comparison)),
          right);
    }

    boolean holds(double[] readings) {
      double x = left.value.applyAsDouble(readings);
      double y = right.value.applyAsDouble(readings);
      return x < y
          ? comparison.startsWith("<") || comparison.equals("!=")
          : x > y
              ? comparison.startsWith(">") || comparison.equals("!=")
              : comparison.endsWith("=") && !comparison.equals("!=");
    }

    @Override
    public String toString() {
      return left.text + " " + comparison + " " + right.text;
    }
  }

  /** A dispatch whose cases compare three readings, each between a low end and four above it. */
  private static final class App {
    final List<List<Condition>> cases = new ArrayList<>();
    final Random random;
    final boolean floats;
    final long low;

    App(Random random, boolean floats, long low) {
      this.random = random;
      this.floats = floats;
      this.low = low;
      // Cases that differ little from one another often cover all readings, or only just do not.
      Sum left = sum();
      Sum right = sum();
      for (int i = 2 + random.nextInt(3); i > 0; i--) {
        List<Condition> goal =
            new ArrayList<>(List.of(new Condition(left, comparison(), offset(right))));
        if (random.nextInt(4) == 0) {
          goal.add(new Condition(sum(), comparison(), offset(sum())));
        }
        cases.add(goal);
      }
    }

    private String comparison() {
      return COMPARISONS.get(random.nextInt(COMPARISONS.size()));
    }

    private Sum reading() {
      int index = random.nextInt(NAMES.size());
      return new Sum("ABC".substring(index, index + 1), readings -> readings[index]);
    }

    private Sum sum() {
      return switch (random.nextInt(8)) {
        case 0 -> apply(reading(), "+", reading(), (x, y) -> x + y);
        case 1 -> apply(reading(), "-", reading(), (x, y) -> x - y);
        case 2 -> apply(constant(2), "*", reading(), (x, y) -> x * y);
        case 3 -> low == 0 ? apply(reading(), "*", reading(), (x, y) -> x * y) : reading();
        case 4 -> constant(low + (double) random.nextInt(5));
        default -> reading();
      };
    }

    private Sum offset(Sum sum) {
      Sum by =
          constant(
              floats ? List.of(0.1, 0.5, 1.0).get(random.nextInt(3)) : 1.0 + random.nextInt(2));
      return switch (random.nextInt(4)) {
        case 0 -> apply(sum, "+", by, (x, y) -> x + y);
        case 1 -> apply(sum, "-", by, (x, y) -> x - y);
        default -> sum;
      };
    }

    private static Sum apply(Sum left, String operator, Sum right, DoubleBinaryOperator meaning) {
      return new Sum(
          left.text + " " + operator + " " + right.text,
          readings ->
              meaning.applyAsDouble(
                  left.value.applyAsDouble(readings), right.value.applyAsDouble(readings)));
    }

    private Sum constant(double value) {
      return new Sum(
          floats ? Constant.Real.format(value) : Long.toString((long) value), readings -> value);
    }

    /** Returns the verdict where the app takes the last two numbers from events. */
    Verdict verdictOnToldNumbers() {
      String app =
          """
          context { system a(int).  b(0).  c(0). }
          event Set = {b : int, c : int}
          on Set s -> retract b(_); retract c(_); tell b($s.b); tell c($s.c)
          """;
      return Verdicts.of(app + dispatch(), "oneof a(0..4).", Engine.SYMBOLIC);
    }

    String text() {
      return "context { system a(T), b(T), c(T). }\n".replace("T", floats ? "float" : "int")
          + dispatch();
    }

    private String dispatch() {
      return cases.stream()
          .map(
              goal ->
                  goal.stream()
                      .map(Condition::toString)
                      .collect(Collectors.joining(", ", "| " + READINGS + ", ", " -> ()")))
          .collect(Collectors.joining("\n", "every 1s -> adapt {\n", "}"));
    }

    Verdict verdict(Engine engine) {
      String range = constant((double) low).text + ".." + constant(low + 4.0).text;
      return Verdicts.of(
          text(),
          NAMES.stream()
              .map(name -> "oneof " + name + "(" + range + ").")
              .collect(Collectors.joining("\n")),
          engine);
    }

    boolean failsAt(double... readings) {
      return cases.stream().noneMatch(goal -> goal.stream().allMatch(each -> each.holds(readings)));
    }

    /** Tries each combination of the multiples of one over a number. */
    boolean failsOnGrid(int steps) {
      double[] values =
          IntStream.rangeClosed(0, 4 * steps).mapToDouble(i -> low + (double) i / steps).toArray();
      return Arrays.stream(values)
          .anyMatch(
              a ->
                  Arrays.stream(values)
                      .anyMatch(b -> Arrays.stream(values).anyMatch(c -> failsAt(a, b, c))));
    }

    /** Returns the readings that the replay of a failure ends with. */
    double[] readingsOf(Failure failure) {
      double[] readings = new double[NAMES.size()];
      Arrays.fill(readings, (double) low);
      TOLD.matcher(failure.replay().before() + " " + failure.replay().after())
          .results()
          .forEach(
              told -> readings[NAMES.indexOf(told.group(1))] = Double.parseDouble(told.group(2)));
      return readings;
    }
  }

  @Property(seed = "18", tries = 50)
  void comparisonsWithToldNumbersAreAcceptedOnlyIfTheyCoverAll(@ForAll Random random) {
    App app = new App(random, false, 0);
    if (random.nextBoolean()) {
      app.cases.add(List.of(app.cases.get(0).get(0).opposite()));
    }
    boolean accepted = app.verdictOnToldNumbers().isViable();
    assertThat(accepted && app.failsOnGrid(1)).as(app.text()).isFalse();
    Statistics.collect(accepted);
    Statistics.coverage(c -> c.check(true).percentage(p -> p > 10));
  }

  @Property(seed = "15", tries = 100)
  void onIntsTheVerdictIsExactAndItsReadingsFail(@ForAll Random random, @ForAll Engine engine) {
    App app = new App(random, false, 0);
    Verdict verdict = app.verdict(engine);
    assertThat(verdict.isViable()).as(app.text()).isEqualTo(!app.failsOnGrid(1));
    verdict
        .failures()
        .forEach(
            failure -> assertThat(app.failsAt(app.readingsOf(failure))).as(app.text()).isTrue());
    coverBoth(verdict);
  }

  /** From 2^51 on, floats are half a unit apart, so an offset of a tenth is rounded away. */
  @Property(seed = "15", tries = 40)
  void onFloatsNoViableAppFailsHoweverTheyRound(
      @ForAll Random random, @ForAll Engine engine, @ForAll boolean huge) {
    App app = new App(random, true, huge ? 1L << 51 : 0);
    Verdict verdict = app.verdict(engine);
    assertThat(verdict.isViable() && app.failsOnGrid(10)).as(app.text()).isFalse();
    coverBoth(verdict);
  }

  private static void coverBoth(Verdict verdict) {
    Statistics.label("accepted")
        .collect(verdict.isViable())
        .coverage(
            coverage -> {
              coverage.check(true).percentage(p -> p > 20);
              coverage.check(false).percentage(p -> p > 20);
            });
  }
}
