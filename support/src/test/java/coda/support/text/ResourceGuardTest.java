package coda.support.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResourceGuardTest {
  private static final Span INPUT = Span.startOf(new Source("large.dl", ""));
  private static final List<Diagnostic> OUT_OF_MEMORY =
      List.of(
          Diagnostic.limit(
              "out-of-memory",
              INPUT,
              "this needs more memory than Java's limit allows",
              "raise the limit, as in CODA_JAVA_OPTS=-Xmx4g"));

  private int collections;

  private void check(double freeBefore, double freeAfterCollection) {
    ResourceGuard.checkHeap(
        INPUT, () -> collections == 0 ? freeBefore : freeAfterCollection, () -> collections++);
  }

  @Test
  void aHeapWithASixteenthFreeIsNotCollected() {
    check(1.0 / 16, 0);
    assertThat(collections).isZero();
  }

  @Test
  void aHeapFullOfGarbageIsCollectedAndPasses() {
    check(0.06, 1.0 / 8);
    assertThat(collections).isOne();
  }

  @Test
  void aHeapThatStaysNearlyFullIsALimit() {
    assertThatExceptionOfType(DiagnosticException.class)
        .isThrownBy(() -> check(0.06, 0.12))
        .extracting(DiagnosticException::diagnostics)
        .isEqualTo(OUT_OF_MEMORY);
  }

  @Test
  void aHeapThatRunsOutBetweenChecksIsTheSameLimit() {
    assertThatExceptionOfType(DiagnosticException.class)
        .isThrownBy(
            () ->
                ResourceGuard.guard(
                    INPUT,
                    () -> {
                      throw new OutOfMemoryError();
                    }))
        .extracting(DiagnosticException::diagnostics)
        .isEqualTo(OUT_OF_MEMORY);
  }

  @Test
  void aRealHeapIsRefusedBeforeItRunsOut() throws Exception {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx16m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Hoarder.class.getName())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(jvm.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .endsWith("out-of-memory");
    assertThat(jvm.waitFor()).isZero();
  }

  /** Keeps all that it allocates, until the guard objects. */
  static final class Hoarder {
    public static void main(String[] args) {
      Span input = Span.startOf(new Source("large.dl", ""));
      List<byte[]> hoard = new ArrayList<>();
      try {
        while (hoard.add(new byte[1 << 14])) {
          ResourceGuard.checkHeap(input);
        }
      } catch (DiagnosticException e) {
        System.out.print(e.diagnostics().get(0).code());
      }
    }
  }
}
