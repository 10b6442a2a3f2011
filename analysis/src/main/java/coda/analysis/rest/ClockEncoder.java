package coda.analysis.rest;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Monitor;
import coda.analysis.program.ProcedureWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.Stream;

/** Writes the code that keeps the memory of literals over time, for one app or for the host. */
final class ClockEncoder {
  private final SystemSlice slice;
  private final SystemSlice.Clocks clocks;
  private final FormulaFactory formulas;

  /** For each monitor, the variable that says whether its atom held at the last rest. */
  private final List<Formula> heldLast = new ArrayList<>();

  ClockEncoder(SystemSlice slice, SystemSlice.Clocks clocks) {
    this.slice = slice;
    this.clocks = clocks;
    this.formulas = slice.formulas;
    clocks.monitors.forEach(monitor -> heldLast.add(slice.variables.add(false, null, false)));
  }

  List<Formula> variables() {
    return Stream.of(
            heldLast.stream(),
            clocks.monitors.stream().flatMap(each -> each.memory().stream()),
            clocks.watchedFor.stream().flatMap(each -> each.values().stream()))
        .flatMap(each -> each)
        .toList();
  }

  /**
   * Chooses what held at the last rest before the proof begins, as far as the memory leaves that
   * open.
   */
  void recall(ProcedureWriter code) {
    for (int i = 0; i < heldLast.size(); i++) {
      Monitor monitor = clocks.monitors.get(i);
      monitor.memory().stream()
          .filter(slice.unknownAtFirst::contains)
          .forEach(bit -> code.assign(bit, TruthBounds.UNKNOWN));
      code.assign(
          heldLast.get(i),
          new TruthBounds(
              formulas.or(monitor.heldFor().values()),
              formulas.and(monitor.heldWithin().values())));
    }
  }

  /** Notes, at a rest, which atoms hold. */
  void sample(ProcedureWriter code) {
    for (int i = 0; i < heldLast.size(); i++) {
      Monitor monitor = clocks.monitors.get(i);
      Formula last = heldLast.get(i);
      code.branch(
          monitor.atom(),
          () -> code.set(last, true).set(monitor.heldWithin().values(), true),
          () -> code.set(last, false).set(monitor.heldFor().values(), false));
    }
  }

  /** Lets any running times run out. On one atom, the shorter goes first. */
  void letTimePass(ProcedureWriter code) {
    for (NavigableMap<Duration, Formula> times : clocks.watchedFor) {
      times
          .keySet()
          .forEach(
              time -> code.optionally(() -> code.set(times.headMap(time, true).values(), true)));
    }
    for (int i = 0; i < heldLast.size(); i++) {
      Monitor monitor = clocks.monitors.get(i);
      runOut(code, monitor, monitor.heldFor(), heldLast.get(i), true);
      runOut(code, monitor, monitor.heldWithin(), formulas.not(heldLast.get(i)), false);
    }
  }

  /** An atom that has held, or stayed away, for some time has been watched for at least as long. */
  private void runOut(
      ProcedureWriter code,
      Monitor monitor,
      NavigableMap<Duration, Formula> times,
      Formula isRunning,
      boolean value) {
    times.forEach(
        (time, bit) ->
            code.optionally(
                () -> {
                  code.assume(formulas.and(isRunning, value ? formulas.not(bit) : bit));
                  code.set(times.headMap(time, true).values(), value);
                  monitor
                      .watchedFor()
                      .forEach(watched -> code.set(watched.headMap(time, true).values(), true));
                }));
  }
}
