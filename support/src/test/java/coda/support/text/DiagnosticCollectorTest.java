package coda.support.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Diagnostic;
import coda.context.Source;
import coda.context.Span;
import org.junit.jupiter.api.Test;

class DiagnosticCollectorTest {
  @Test
  void diagnosticsAreSortedByPlaceAndReportedOnce() {
    Source source = new Source("a.dl", "p. q.");
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    diagnostics.warning("test", new Span(source, 3, 4), "second", "help");
    diagnostics.warning("test", new Span(source, 0, 1), "first", "help");
    diagnostics.warning("test", new Span(source, 3, 4), "second", "help");
    diagnostics.stopOnErrors();
    assertThat(diagnostics.sorted())
        .extracting(Diagnostic::message)
        .containsExactly("first", "second");
  }

  @Test
  void anErrorEndsTheStageAndUnderlinesItsPlace() {
    Source source = new Source("a.dl", "p.\r\nq(Xs).");
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    diagnostics.error("test", new Span(source, 5, 7), "unbound", "bind it");
    assertThatThrownBy(diagnostics::stopOnErrors)
        .hasMessage(
"""
a.dl:2:3: error: unbound
    2 | q(Xs).
      |   ^^
  help: bind it
""");
  }
}
