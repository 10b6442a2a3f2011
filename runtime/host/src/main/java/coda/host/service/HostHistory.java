package coda.host.service;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.host.history.HistoryReader;
import coda.host.history.HistoryRecorder;
import coda.host.store.HistoryTable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** The door to a host's history, for threads other than the loop's. */
public final class HostHistory {
  private final HostLoop loop;
  private final HistoryTable table;
  private final HistoryRecorder recorder;

  /** For each device and property, the output that has last changed what is wanted of it. */
  private final Map<List<String>, HistoryRecorder.OutputEntry> wishes = new ConcurrentHashMap<>();

  HostHistory(HostLoop loop, HistoryTable table, HistoryRecorder recorder) {
    this.loop = loop;
    this.table = table;
    this.recorder = recorder;
  }

  /** Answers a question, once all entries so far have been committed. */
  public <T> CompletableFuture<T> read(Function<HistoryReader, T> question) {
    return loop.submit(HostLoop.Need.NOTHING, this::flush)
        .thenCompose(
            flushed -> loop.submit(HostLoop.Need.NOTHING, () -> question.apply(recorder.reader())));
  }

  /** Has the entries that wait for a commit stored, before the host stops. */
  void close() {
    var unused = loop.submitUnbounded(HostLoop.Need.NOTHING, this::flush);
  }

  private boolean flush() {
    table.flush();
    return true;
  }

  /**
   * Says that an output which has come or gone is about a property of a device. Call this from a
   * {@link OutputLedger.Driver}. Of one that goes and one that comes at once, the second counts.
   */
  public void wished(String device, String property, Fact output) {
    recorder
        .entryOf(output)
        .ifPresent(entry -> wishes.merge(List.of(device, property), entry, HostHistory::likelier));
  }

  private static HistoryRecorder.OutputEntry likelier(
      HistoryRecorder.OutputEntry old, HistoryRecorder.OutputEntry next) {
    return next.holds() || !old.holds() || old.output().equals(next.output()) ? next : old;
  }

  /** Records a command that is being sent. */
  public void commanded(String device, String property, Constant value) {
    HistoryRecorder.OutputEntry cause = wishes.get(List.of(device, property));
    var unused =
        loop.submitUnbounded(
            HostLoop.Need.NOTHING,
            () -> {
              recorder.commanded(device, property, value, cause);
              return true;
            });
  }

  /** Says that a report, which is yet to be submitted, answers a command with a fact. */
  public void answered(
      String device, String property, Constant commanded, Fact reading, boolean holds) {
    var unused =
        loop.submitUnbounded(
            HostLoop.Need.NOTHING,
            () -> {
              recorder.answered(device, property, commanded, reading, holds);
              return true;
            });
  }
}
