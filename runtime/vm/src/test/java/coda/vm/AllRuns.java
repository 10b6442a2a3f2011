package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.support.DeepStack;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * Runs an app once for each sequence of results of {@code Random.bool}. After {@link #DEPTH} calls
 * it gives true, which ends the generated recursions; the extern {@code tick} stops any other.
 */
final class AllRuns implements RandomGenerator {
  private static final int DEPTH = 7;
  private static final int MAX_TICKS = 200;

  final Host host;
  private final List<Boolean> script = new ArrayList<>();
  private int drawn;
  private int ticks;

  AllRuns(String hostText) {
    host =
        Host.builder()
            .source(new Source("host.dl", hostText))
            .random(this)
            .extern("tick", "unit -> unit", arguments -> tick())
            .build();
  }

  /** Passes on the app after each run that commits, and returns the places that failed to adapt. */
  Set<String> explore(Program program, Consumer<App> finished) {
    // One switch to a deep stack for all runs is far cheaper than one for each call.
    return DeepStack.call(() -> runEachScript(program, finished));
  }

  private Set<String> runEachScript(Program program, Consumer<App> finished) {
    Set<String> failures = new TreeSet<>();
    script.clear();
    do {
      drawn = 0;
      ticks = 0;
      try (App app = host.loadUnverified(program)) {
        app.start();
        finished.accept(app);
      } catch (RunException e) {
        assertThat(e.diagnostic().code()).isIn("no-case", "extern");
        if (e.diagnostic().code().equals("no-case")) {
          failures.add(e.diagnostic().span().toString());
        }
      }
    } while (nextScript());
    return failures;
  }

  private boolean nextScript() {
    int last = script.lastIndexOf(true);
    if (last >= 0) {
      script.subList(last, script.size()).clear();
      script.add(false);
    }
    return last >= 0;
  }

  private Object tick() {
    if (++ticks > MAX_TICKS) {
      throw new IllegalStateException("out of fuel");
    }
    return List.of();
  }

  @Override
  public boolean nextBoolean() {
    if (drawn == script.size() && drawn < DEPTH) {
      script.add(true);
    }
    return drawn >= script.size() || script.get(drawn++);
  }

  @Override
  public long nextLong() {
    throw new UnsupportedOperationException("generated apps draw only bools");
  }
}
