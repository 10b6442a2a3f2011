package coda.analysis.logic;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Interrupts;
import coda.support.Prose;
import coda.support.text.ResourceGuard;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Limits the work of one verification, and reports its progress. Most limits are counts of steps or
 * nodes, so that a verdict does not depend on the machine. The time limit is the last resort.
 */
public final class VerificationBudget {

  private static final int TICKS_PER_LOOK = 2048;
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

  private final Span place;
  private final Consumer<String> progress;
  private final long start = System.nanoTime();
  private long allowed;
  private long nextReport = 2 * SECOND;
  private boolean writingUp;
  private int ticks;
  private int divisor = 1;
  private int share = 1;
  private Supplier<String> task = () -> "reading the app";

  public VerificationBudget(Span place, Duration timeout, Consumer<String> progress) {
    this.place = place;
    this.progress = progress;
    this.allowed = TimeUnit.NANOSECONDS.convert(timeout);
  }

  /** Says what is being done from now on, in words that follow "while". */
  public void startTask(Supplier<String> words) {
    task = words;
  }

  /** Sets by how much each counted limit is divided, for a first try that is to give up early. */
  public void divideLimitsBy(int divisor) {
    this.divisor = divisor;
  }

  /** Does some work with each counted limit divided further. */
  public <T> T briefly(int furtherDivisor, Supplier<T> work) {
    int before = divisor;
    divisor *= furtherDivisor;
    try {
      return work.get();
    } finally {
      divisor = before;
    }
  }

  /** Throws {@link OverBudgetException} if a count of things, such as steps, is past its limit. */
  public void count(long count, long limit, String things) {
    if (count * divisor * share > limit) {
      throw new OverBudgetException(
          reached("verifier-limit", "the limit of " + Prose.count(limit, things), ""));
    }
  }

  /**
   * Does some work with no time limit. Once the verdict is known, writing it up must not lose it.
   */
  public <T> T unlimited(Supplier<T> work) {
    long limit = allowed;
    allowed = Long.MAX_VALUE;
    divisor = 1;
    writingUp = true;
    try {
      return work.get();
    } finally {
      allowed = limit;
      writingUp = false;
    }
  }

  /** Does some work, all of whose tries get only a share of their limits. */
  public <T> T within(int shares, Supplier<T> work) {
    int before = share;
    share *= shares;
    try {
      return work.get();
    } finally {
      share = before;
    }
  }

  /** Marks a small piece of work. */
  public void tick() {
    if (ticks++ % TICKS_PER_LOOK == 0) {
      checkTime();
    }
  }

  public void checkTime() {
    long elapsed = System.nanoTime() - start;
    Interrupts.check();
    if (elapsed > allowed) {
      throw new DiagnosticException(
          reached("verifier-timeout", "its time limit", "raise --timeout, or "));
    }
    if (elapsed > nextReport) {
      nextReport = elapsed + SECOND;
      if (!writingUp) {
        ResourceGuard.checkHeap(place);
      }
      progress.accept(place.file() + ": " + elapsed / SECOND + " s, " + task.get());
    }
  }

  private Diagnostic reached(String code, String limit, String advice) {
    return Diagnostic.limit(
        code,
        place,
        "the verifier reached " + limit + " while " + task.get(),
        advice + "let fewer facts vary, or depend on one another in simpler ways");
  }

  /**
   * Returns the exception by which a way of verifying gives up on something that it cannot follow.
   */
  public OverBudgetException cannotFollow(Span where, String what, String help) {
    return new OverBudgetException(
        Diagnostic.limit(
            "verifier-limit", where, "the verifier cannot follow values through " + what, help));
  }
}
