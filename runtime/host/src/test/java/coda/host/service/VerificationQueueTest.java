package coda.host.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.support.Interrupts;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class VerificationQueueTest {
  private final CompletableFuture<String> release = new CompletableFuture<>();

  /** Keeps both main threads busy until the release. */
  private List<CompletableFuture<String>> holdMainThreads(VerificationQueue queue)
      throws InterruptedException {
    CountDownLatch started = new CountDownLatch(2);
    Supplier<String> held =
        () -> {
          started.countDown();
          return release.join();
        };
    List<CompletableFuture<String>> results =
        List.of(queue.submitRestartable(held), queue.submitRestartable(held));
    started.await();
    return results;
  }

  /** Works as a long verification does: until the release, or until it is interrupted. */
  private String verifyAtLength() {
    while (!release.isDone()) {
      Interrupts.check();
      LockSupport.parkNanos(1_000_000);
    }
    return release.join();
  }

  @Test
  void aShortJobOvertakesTwoThatAreHeld() throws Exception {
    VerificationQueue queue = new VerificationQueue(2, Duration.ofHours(1));
    List<CompletableFuture<String>> held = holdMainThreads(queue);
    assertThat(queue.submitRestartable(() -> "short").get(1, TimeUnit.MINUTES)).isEqualTo("short");
    assertThat(held).noneMatch(CompletableFuture::isDone);
    release.complete("long");
    assertThat(held).map(CompletableFuture::join).containsOnly("long");
    queue.stop();
  }

  @Test
  void aLongJobGivesUpTheExpressThreadAndEndsOnAMainOne() throws Exception {
    VerificationQueue queue = new VerificationQueue(2, Duration.ofMillis(10));
    holdMainThreads(queue);
    CountDownLatch tried = new CountDownLatch(1);
    AtomicInteger tries = new AtomicInteger();
    CompletableFuture<String> third =
        queue.submitRestartable(
            () -> {
              tries.incrementAndGet();
              tried.countDown();
              return verifyAtLength();
            });
    tried.await();
    assertThat(queue.submitRestartable(() -> "short").get(1, TimeUnit.MINUTES)).isEqualTo("short");
    assertThat(third).isNotDone();
    release.complete("long");
    assertThat(third.join()).isEqualTo("long");
    assertThat(tries).hasValue(2);
    queue.stop();
  }

  @Test
  void workThatCannotRestartWaitsForAMainThread() throws Exception {
    VerificationQueue queue = new VerificationQueue(2, Duration.ofHours(1));
    holdMainThreads(queue);
    CompletableFuture<Boolean> once = queue.submit(release::isDone);
    queue.submitRestartable(() -> "short").join();
    release.complete("long");
    assertThat(once.join()).isTrue();
    queue.stop();
  }

  @Test
  void aStopCancelsAnExpressJobAndRefusesMore() throws Exception {
    VerificationQueue queue = new VerificationQueue(2, Duration.ofHours(1));
    holdMainThreads(queue);
    CountDownLatch tried = new CountDownLatch(1);
    CompletableFuture<String> express =
        queue.submitRestartable(
            () -> {
              tried.countDown();
              return verifyAtLength();
            });
    tried.await();
    queue.stop();
    assertThatThrownBy(express::join).hasCauseInstanceOf(CancellationException.class);
    assertThatThrownBy(() -> queue.submit(() -> "late"))
        .isInstanceOf(RejectedExecutionException.class);
    release.complete("long");
  }
}
