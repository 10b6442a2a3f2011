package coda.context.engine;

import coda.context.DiagnosticException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a stratum is worth deriving whole, for goals that could do with a part of it.
 *
 * <p>It is the ski-rental rule. A stratum may first grow to a few times the size of its inputs, and
 * is deferred if it needs more. Once goals have derived twice as much on demand, it may try again
 * with that much. So neither way wastes more than a constant factor of the other's work.
 */
final class Deferral {
  /** Every stratum may grow by this many rows, so small programs are always derived whole. */
  private static final long FREE_ROWS = 50_000;

  /** Abandons the update of a stratum that has just been deferred. */
  static final class Deferred extends RuntimeException {
    /** What the stratum would have reported, if it passed the limit on facts. */
    final @Nullable DiagnosticException limitError;

    Deferred(@Nullable DiagnosticException limitError) {
      super(null, null, false, false);
      this.limitError = limitError;
    }
  }

  private final Stratum stratum;

  /** The rows at which the last attempt was given up, or 0. */
  private long givenUpAt;

  /** The rows that matrices have found in this attempt, and not yet handed to the outputs. */
  private long packedRows;

  private long derivedOnDemand;
  private boolean passedLimit;

  Deferral(Stratum stratum) {
    this.stratum = stratum;
  }

  /**
   * Returns an action that updates a stratum, or throws {@link Deferred}.
   *
   * @param avoids tells whether the caller will do without a stratum that has grown too much
   */
  static Consumer<Stratum> attempting(Function<Stratum, Boolean> avoids) {
    return stratum -> stratum.deferral.attempt(avoids);
  }

  private void attempt(Function<Stratum, Boolean> avoids) {
    if (isInForce() && avoids.apply(stratum)) {
      throw new Deferred(null);
    }
    packedRows = 0;
    Runnable outer = stratum.budget.poll;
    stratum.budget.poll = new GrowthCheck(avoids, outer);
    try {
      stratum.update();
      givenUpAt = 0;
      passedLimit = false;
    } catch (DiagnosticException e) {
      if (e.diagnostics().get(0).code().equals("too-many-facts")) {
        notePassedLimit();
        if (avoids.apply(stratum)) {
          throw new Deferred(e);
        }
      }
      throw e;
    } finally {
      stratum.budget.poll = outer;
    }
  }

  /** Looks now and then at how the stratum grows, until all of it is known to be needed. */
  private final class GrowthCheck implements Runnable {
    private final Function<Stratum, Boolean> avoids;
    private final Runnable outer;
    private final long rowsBefore = stratum.isMaintained() ? rows() : 0;
    private boolean isNeeded;

    GrowthCheck(Function<Stratum, Boolean> avoids, Runnable outer) {
      this.avoids = avoids;
      this.outer = outer;
    }

    @Override
    public void run() {
      outer.run();
      if (!isNeeded && isOutgrown(rowsBefore)) {
        if (avoids.apply(stratum)) {
          givenUpAt = rows();
          throw new Deferred(null);
        }
        isNeeded = true;
      }
    }
  }

  long rows() {
    long rows = packedRows;
    for (Relation output : stratum.outputs.values()) {
      rows += output.count();
    }
    return rows;
  }

  /** Tells whether an attempt that started with some rows has now grown too much. */
  private boolean isOutgrown(long rowsBefore) {
    long read = stratum.inputs.values().stream().mapToLong(input -> input.relation.count()).sum();
    return rows() > FREE_ROWS + 2 * (read + rowsBefore) + credit();
  }

  /** Tells whether an attempt was given up, and it is too soon for the next. */
  boolean isInForce() {
    return wasGivenUp() && (passedLimit || credit() < 2 * givenUpAt);
  }

  boolean wasGivenUp() {
    return !stratum.isMaintained() && (passedLimit || givenUpAt > 0);
  }

  /** It stays well below the limit, which the stratum shares with others. */
  private long credit() {
    return Math.min(derivedOnDemand, stratum.budget.maxDerived / 4);
  }

  boolean hasPassedLimit() {
    return passedLimit;
  }

  void notePacked(long rows) {
    packedRows += rows;
  }

  void notePassedLimit() {
    passedLimit = true;
  }

  void noteDerivedOnDemand(long rows) {
    derivedOnDemand += rows;
  }
}
