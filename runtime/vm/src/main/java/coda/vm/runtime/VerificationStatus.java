package coda.vm.runtime;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import java.util.List;

/** How far the verification of an app has come. The app runs only if the verdict is viable. */
public sealed interface VerificationStatus {
  /** Returns the verdict to show. That of a pending verification is undecided. */
  Verdict verdict();

  /** The verifier has spoken, even if only to say that it cannot decide. */
  record Finished(Verdict verdict) implements VerificationStatus {}

  /** The verdict is still to come. */
  record Pending(AppDefinition app, String host) implements VerificationStatus {
    @Override
    public Verdict verdict() {
      Failure waiting =
          new Failure(
              Failure.Kind.LIMIT,
              app.place(),
              "the app is being verified",
              List.of(),
              List.of(),
              "it runs as soon as it is found viable");
      return new Verdict(app.name(), host, List.of(waiting), List.of());
    }
  }

  default boolean isViable() {
    return this instanceof Finished && verdict().isViable();
  }
}
