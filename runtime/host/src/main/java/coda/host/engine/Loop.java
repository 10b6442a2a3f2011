package coda.host.engine;

import coda.context.DiagnosticException;
import coda.context.support.Prose;
import coda.host.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that runs the apps and owns the store. In each round it takes the requests that
 * wait and the timers that are due, commits once, and only then answers.
 */
final class Loop {
  private static final int MAX_WAITING = 4096;

  /** Requests and timers each get about this long in a round, so neither starves the other. */
  private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  /** How often a store that has failed is tried again, and a stop is looked for. */
  private static final long RETRY_MILLIS = 1000;

  /** What a request needs of the store. */
  enum Need {
    /** It reads, or it is a reading that the apps must have even if it cannot be stored. */
    NOTHING,
    /** It is refused while the store fails, and fails unless it is stored. */
    STORAGE
  }

  /** What the loop drives. */
  interface Work {
    void setClock(long millis);

    long nextTick();

    /** Runs one timer, and tells whether one was due. */
    boolean tick();

    /** Follows each request and each tick. */
    void tidy();

    /** Follows each commit, and each try at one. */
    void announce();
  }

  private final class Request<T> {
    final Need need;
    final Supplier<T> work;
    final CompletableFuture<T> answer = new CompletableFuture<>();

    Request(Need need, Supplier<T> work) {
      this.need = need;
      this.work = work;
    }

    /** Does the work, and returns what answers once the round is over. */
    Runnable run() {
      try {
        if (need == Need.STORAGE && trouble != null && !commit()) {
          throw new Refusal(Refusal.Reason.UNSTORED, trouble + "; nothing has changed");
        }
        T result = work.get();
        return () -> {
          if (need == Need.STORAGE && trouble != null) {
            answer.completeExceptionally(
                new Refusal(
                    Refusal.Reason.UNSTORED,
                    trouble + "; this has taken effect, but a restart would lose it"));
          } else {
            answer.complete(result);
          }
        };
      } catch (RuntimeException e) {
        return () -> answer.completeExceptionally(e);
      }
    }
  }

  private final BlockingQueue<Request<?>> waiting = new LinkedBlockingQueue<>();
  private final Store store;
  private final Counts counts;
  private final Consumer<String> console;
  private final long start = System.nanoTime();
  private boolean stopping;
  private volatile @Nullable String trouble;
  private long lastTry;

  Loop(Store store, Counts counts, Consumer<String> console) {
    this.store = store;
    this.counts = counts;
    this.console = console;
  }

  /** Any thread may call this. */
  <T> CompletableFuture<T> submit(Need need, Supplier<T> work) {
    return waiting.size() >= MAX_WAITING
        ? CompletableFuture.failedFuture(
            new Refusal(
                Refusal.Reason.BUSY,
                "the host has " + Prose.count(MAX_WAITING, "request") + " waiting already"))
        : insist(need, work);
  }

  /** Submits work whose number is bounded in some other way. */
  synchronized <T> CompletableFuture<T> insist(Need need, Supplier<T> work) {
    if (stopping) {
      return CompletableFuture.failedFuture(
          new Refusal(Refusal.Reason.STOPPING, "the host is stopping"));
    }
    Request<T> request = new Request<>(need, work);
    waiting.add(request);
    return request.answer;
  }

  int waiting() {
    return waiting.size();
  }

  /** Says why changes cannot be stored, if they cannot. */
  Optional<String> trouble() {
    return Optional.ofNullable(trouble);
  }

  /** Takes no more requests, and ends the run once those that wait are answered. */
  synchronized void stop() {
    var unused = insist(Need.NOTHING, () -> this);
    stopping = true;
  }

  private synchronized boolean isOver() {
    return stopping && waiting.isEmpty();
  }

  private long now() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
  }

  void run(Work work) throws InterruptedException {
    while (!isOver()) {
      Request<?> first =
          waiting.poll(Math.min(RETRY_MILLIS, work.nextTick() - now()), TimeUnit.MILLISECONDS);
      List<Runnable> answers = serve(first, work);
      runTimers(work);
      if (trouble == null || now() - lastTry >= RETRY_MILLIS) {
        commit();
      }
      work.announce();
      answers.forEach(Runnable::run);
    }
    commit();
  }

  private List<Runnable> serve(@Nullable Request<?> first, Work work) {
    List<Runnable> answers = new ArrayList<>();
    long end = System.nanoTime() + SLICE_NANOS;
    for (Request<?> next = first;
        next != null;
        next = System.nanoTime() - end < 0 ? waiting.poll() : null) {
      work.setClock(now());
      answers.add(next.run());
      work.tidy();
    }
    return answers;
  }

  private void runTimers(Work work) {
    work.setClock(now());
    long end = System.nanoTime() + SLICE_NANOS;
    while (System.nanoTime() - end < 0 && work.tick()) {
      work.tidy();
    }
  }

  private boolean commit() {
    if (!store.isDirty()) {
      return true;
    }
    lastTry = now();
    try {
      store.commit();
      counts.commits.incrementAndGet();
      if (trouble != null) {
        console.accept("changes are being stored again\n");
      }
      trouble = null;
      return true;
    } catch (DiagnosticException e) {
      if (trouble == null) {
        console.accept(e.getMessage());
      }
      trouble = e.diagnostics().get(0).message();
      return false;
    }
  }
}
