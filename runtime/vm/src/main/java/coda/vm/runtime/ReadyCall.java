package coda.vm.runtime;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.snapshot.CallContext;
import coda.context.snapshot.FactList;
import coda.context.snapshot.Snapshot;
import coda.lang.CompiledApp;
import coda.lang.code.PlainType;
import coda.lang.core.CallableFunction;
import coda.support.Prose;
import coda.vm.exec.CallEntry;
import coda.vm.exec.ChosenCase;
import coda.vm.exec.ResourceQuota;
import coda.vm.natives.Io;
import java.util.ArrayList;
import java.util.List;

/**
 * A prepared function of one version of an app, on one snapshot. It takes and gives Coda values,
 * which must be of this version's types. Any thread may use it.
 */
public final class ReadyCall {
  /** A result, with the cases that were chosen on the way to it. */
  public record Explained(Object value, List<ChosenCase> choices) {}

  /** Runs a function on the facts of one call, and may throw {@link DiagnosticException}. */
  private interface Run {
    Object on(CallEntry entry, CallContext facts, Io io);
  }

  /** How many choices one explanation may hold. */
  private static final int MAX_CHOICES = 10_000;

  private final CallableFunction function;
  private final CallEntry entry;
  private final Snapshot snapshot;
  private final AppNatives natives;

  ReadyCall(CallableFunction function, CallEntry entry, Snapshot snapshot, AppNatives natives) {
    this.function = function;
    this.entry = entry;
    this.snapshot = snapshot;
    this.natives = natives;
  }

  /** Returns its name and type. It is the same object for each snapshot of one version. */
  public CallableFunction function() {
    return function;
  }

  /** Returns the version of the app that it belongs to. */
  public CompiledApp app() {
    return natives.compiled;
  }

  /** Returns the type of each argument. */
  public List<PlainType> parameters() {
    return function.parameters();
  }

  public PlainType result() {
    return function.result();
  }

  /**
   * Runs the function on this thread.
   *
   * @throws DiagnosticException if the facts are outside the envelope
   * @throws ActivationException on a run-time error
   */
  public Object call(Object[] arguments, FactList given) {
    return run(given, (code, facts, io) -> code.run(arguments, facts, io));
  }

  /** Does as {@link #call}, and explains each choice. */
  public Explained explain(Object[] arguments, FactList given) {
    List<ChosenCase> choices = new ArrayList<>();
    Object value =
        run(
            given,
            (code, facts, io) -> code.explain(arguments, facts, io, each -> add(each, choices)));
    return new Explained(value, List.copyOf(choices));
  }

  private static void add(ChosenCase choice, List<ChosenCase> choices) {
    if (choices.size() == MAX_CHOICES) {
      throw new DiagnosticException(
          Diagnostic.limit(
              "too-long",
              choice.place(),
              "this call makes more than the limit of "
                  + Prose.count(MAX_CHOICES, "choice")
                  + " that can be explained",
              "explain a call that does less"));
    }
    choices.add(choice);
  }

  private Object run(FactList given, Run run) {
    CallContext facts = snapshot.open(given);
    ResourceQuota quota = natives.newQuota();
    try {
      Io io = natives.forCall(quota);
      return quota.once(() -> run.on(entry, facts, io));
    } catch (DiagnosticException e) {
      throw new ActivationException(e);
    }
  }
}
