package coda.vm;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.lang.core.CallableFunction;
import coda.vm.binding.TypeBinding;
import coda.vm.exec.ChosenCase;
import coda.vm.runtime.CallGate;
import coda.vm.runtime.ReadyCall;
import org.jspecify.annotations.Nullable;

/**
 * A function of an app that has been {@linkplain App#prepare prepared}: verified for every argument
 * and for all the facts that a call may give.
 *
 * <pre>{@code
 * Call<Cart, Long> price = app.prepare("price", Cart.class, Long.class);
 * long cents = price.call(cart, Facts.of("plan", "pro").and("user", id));
 * }</pre>
 *
 * <p>Any number of threads may use it at once, and none takes the host's lock. Each call runs on
 * its caller's thread, as do its externs. It sees the facts of the host and the app as they were at
 * the latest rest, together with its own. What it tells is dropped when it ends.
 *
 * @param <A> the argument, or a record of the arguments in order
 * @param <R> the result
 */
public final class Call<A, R> {
  /** The conversions to and from the types that one version of the app gives the function. */
  private record Bindings(CallableFunction function, TypeBinding arguments, TypeBinding result) {}

  private final CallGate gate;
  private final String name;
  private final Class<A> argumentClass;
  private final Class<R> resultClass;

  /** Those for the version that was called last. */
  private volatile Bindings bindings;

  Call(CallGate gate, CallableFunction function, Class<A> argumentClass, Class<R> resultClass) {
    this.gate = gate;
    this.name = function.name();
    this.argumentClass = argumentClass;
    this.resultClass = resultClass;
    this.bindings = bind(function);
  }

  /** Throws {@link DiagnosticException} unless a program has the function, with a fitting type. */
  void checkFits(Program program) {
    bind(program.definition.compiled().functions().get(name));
  }

  private Bindings bind(CallableFunction function) {
    return new Bindings(
        function,
        TypeBinding.toArguments(argumentClass, function.parameters(), function.span()),
        TypeBinding.toJava(function.result(), resultClass, "result", function.span()));
  }

  /**
   * Runs the function, and returns its result. {@code Void}, which stands for {@code unit}, is
   * null.
   *
   * @param facts of the predicates that the app declares as {@code given}
   * @throws DiagnosticException if the facts are outside the app's envelope, or if the argument or
   *     the result has a value that the other side cannot hold
   * @throws RunException on a run-time error
   * @throws RejectedException if the app is suspended
   * @throws IllegalStateException if the app has not started, has failed or is closed
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public R call(@Nullable A argument, Facts facts) {
    try {
      ReadyCall ready = gate.open(name);
      Bindings types = bindingsFor(ready);
      return result(types, ready.call(arguments(types, argument), facts.list));
    } catch (RuntimeException e) {
      throw Internals.asApiException(e);
    }
  }

  /** Does as {@link #call}, and also says which cases were chosen and why. It is much slower. */
  public Decision<R> explain(@Nullable A argument, Facts facts) {
    try {
      ReadyCall ready = gate.open(name);
      Bindings types = bindingsFor(ready);
      ReadyCall.Explained explained = ready.explain(arguments(types, argument), facts.list);
      return new Decision<>(
          result(types, explained.value()),
          explained.choices().stream().map(Call::choice).toList());
    } catch (RuntimeException e) {
      throw Internals.asApiException(e);
    }
  }

  private static Decision.Choice choice(ChosenCase chosen) {
    return new Decision.Choice(
        chosen.place(),
        chosen.goal(),
        Reasons.of(chosen.reasons()),
        chosen.passedOver().stream().map(Reasons::of).toList());
  }

  @SuppressWarnings("ReferenceEquality")
  private Bindings bindingsFor(ReadyCall ready) {
    Bindings last = bindings;
    if (last.function != ready.function()) {
      last = bind(ready.function());
      bindings = last;
    }
    return last;
  }

  private static Object[] arguments(Bindings types, @Nullable Object argument) {
    return (Object[]) requireNonNull(types.arguments.convert(argument));
  }

  /** The class may be a primitive one, which cannot cast. Only {@code Void} is null. */
  @SuppressWarnings({"unchecked", "NullAway"})
  private R result(Bindings types, Object value) {
    return (R) types.result.convert(value);
  }
}
