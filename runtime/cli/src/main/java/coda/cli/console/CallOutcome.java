package coda.cli.console;

import coda.cli.remote.RemoteException;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.Prose;
import coda.vm.RejectedException;
import coda.vm.RunException;
import coda.vm.json.JsonValue;
import java.util.Optional;
import java.util.function.Supplier;

/** What a call has come to, for {@code expect call} to judge. */
record CallOutcome(boolean isResult, String text) {
  /** Takes what makes a call, and returns its result as JSON. A failure becomes its one line. */
  static CallOutcome of(Supplier<String> call) {
    try {
      return new CallOutcome(true, call.get());
    } catch (DiagnosticException e) {
      return new CallOutcome(false, e.diagnostics().get(0).message());
    } catch (RunException e) {
      return new CallOutcome(false, e.diagnostic().message());
    } catch (RejectedException e) {
      return new CallOutcome(false, e.verdict().render().lines().findFirst().orElseThrow());
    } catch (RemoteException e) {
      return new CallOutcome(false, e.detail().orElseThrow(() -> e));
    }
  }

  /** Returns the failure of the expectation, if it fails. */
  Optional<Diagnostic> check(Command.ExpectResult expected) {
    return isResult && JsonValue.orText(new Source("<result>", text)).includes(expected.result())
        ? Optional.empty()
        : failure(expected.result().span());
  }

  Optional<Diagnostic> check(Command.ExpectFailure expected) {
    return !isResult && text.contains(expected.text())
        ? Optional.empty()
        : failure(expected.line());
  }

  private Optional<Diagnostic> failure(Span place) {
    return Optional.of(
        Expectations.failure(
            place,
            isResult
                ? "the call gives " + Prose.shortened(text, 300) + ", and not this"
                : "the call fails with: " + text,
            "`why call` with the same argument and facts shows more"));
  }
}
