package coda.openfeature;

import coda.context.DiagnosticException;
import coda.context.snapshot.FactList;
import coda.lang.code.PlainType;
import coda.vm.App;
import coda.vm.Internals;
import coda.vm.exec.ChosenCase;
import coda.vm.runtime.ActivationException;
import coda.vm.runtime.NotViableException;
import coda.vm.runtime.ReadyCall;
import coda.vm.values.Values;
import dev.openfeature.sdk.EvaluationContext;
import dev.openfeature.sdk.FeatureProvider;
import dev.openfeature.sdk.Metadata;
import dev.openfeature.sdk.ProviderEvaluation;
import dev.openfeature.sdk.Reason;
import dev.openfeature.sdk.Value;
import dev.openfeature.sdk.exceptions.FlagNotFoundError;
import dev.openfeature.sdk.exceptions.GeneralError;
import dev.openfeature.sdk.exceptions.OpenFeatureError;
import dev.openfeature.sdk.exceptions.ProviderNotReadyError;
import dev.openfeature.sdk.exceptions.TypeMismatchError;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An OpenFeature provider whose flags are prepared functions of an app, each of {@code ()}.
 *
 * <pre>{@code
 * OpenFeatureAPI.getInstance().setProviderAndWait(new CodaProvider(app, "new_checkout"));
 * boolean on = client.getBooleanValue("new-checkout", false, new ImmutableContext("ada"));
 * }</pre>
 *
 * <p>The attributes of an evaluation's context become the facts that the app declares as {@code
 * given}, and its targeting key becomes {@code targeting_key}. An evaluation is one call, so it
 * takes no lock, and it follows changes of the host and replacements of the app.
 */
public final class CodaProvider implements FeatureProvider {
  private static final List<PlainType> UNIT = List.of(new PlainType.Tuple(List.of()));

  private final App app;
  private final boolean givesReasons;

  /**
   * Prepares some functions of an app. Those that are prepared in any other way are flags too.
   *
   * @throws coda.vm.RejectedException unless each is viable
   * @throws DiagnosticException if one does not exist, or cannot be called
   */
  public CodaProvider(App app, String... flags) {
    this(app, false);
    for (String flag : flags) {
      Internals.prepare(app, functionOf(flag));
    }
  }

  private CodaProvider(App app, boolean givesReasons) {
    this.app = app;
    this.givesReasons = givesReasons;
  }

  /**
   * Returns a provider that tells {@code STATIC}, {@code DEFAULT} and {@code TARGETING_MATCH}
   * apart, where this one says {@code UNKNOWN}. It explains each call, which is much slower.
   */
  public CodaProvider withReasons() {
    return new CodaProvider(app, true);
  }

  @Override
  public Metadata getMetadata() {
    return () -> "Coda";
  }

  @Override
  public ProviderEvaluation<Boolean> getBooleanEvaluation(
      String key, Boolean fallback, EvaluationContext context) {
    return evaluate(key, fallback, context, Value::asBoolean);
  }

  @Override
  public ProviderEvaluation<String> getStringEvaluation(
      String key, String fallback, EvaluationContext context) {
    return evaluate(key, fallback, context, Value::asString);
  }

  @Override
  public ProviderEvaluation<Integer> getIntegerEvaluation(
      String key, Integer fallback, EvaluationContext context) {
    return evaluate(
        key,
        fallback,
        context,
        value ->
            value.asObject() instanceof Long whole && whole == whole.intValue()
                ? value.asInteger()
                : null);
  }

  @Override
  public ProviderEvaluation<Long> getLongEvaluation(
      String key, Long fallback, EvaluationContext context) {
    return evaluate(
        key, fallback, context, value -> value.asObject() instanceof Long whole ? whole : null);
  }

  @Override
  public ProviderEvaluation<Double> getDoubleEvaluation(
      String key, Double fallback, EvaluationContext context) {
    return evaluate(key, fallback, context, Value::asDouble);
  }

  @Override
  public ProviderEvaluation<Value> getObjectEvaluation(
      String key, Value fallback, EvaluationContext context) {
    return evaluate(key, fallback, context, value -> value);
  }

  /** Takes a cast that gives null for a value of another type. */
  private <T> ProviderEvaluation<T> evaluate(
      String key,
      T fallback,
      @Nullable EvaluationContext context,
      Function<Value, @Nullable T> cast) {
    ProviderEvaluation<T> evaluation = new ProviderEvaluation<>();
    evaluation.setValue(fallback);
    try {
      ReadyCall flag = open(key);
      ReadyCall.Explained result =
          call(flag, new Attributes(context, flag.app().context().given()));
      Value value = FlagValues.of(result.value(), flag.result());
      if (value.isNull()) {
        evaluation.setReason(Reason.DEFAULT.name());
        return evaluation;
      }
      T typed = cast.apply(value);
      if (typed == null) {
        throw new TypeMismatchError(
            "the value of " + key + " does not fit; its type is " + flag.function().signature());
      }
      evaluation.setValue(typed);
      evaluation.setVariant(FlagValues.variantOf(result.value(), flag.result()));
      evaluation.setReason(reasonFor(result.choices()).name());
    } catch (OpenFeatureError error) {
      evaluation.setReason(Reason.ERROR.name());
      evaluation.setErrorCode(error.getErrorCode());
      evaluation.setErrorMessage(error.getMessage());
    }
    return evaluation;
  }

  private static String functionOf(String key) {
    return key.replace('-', '_').replace('.', '_');
  }

  private ReadyCall open(String key) {
    try {
      ReadyCall flag = Internals.instance(app).calls().open(functionOf(key));
      if (!flag.parameters().equals(UNIT)) {
        throw new FlagNotFoundError(key + " takes an argument, so it is no flag");
      }
      return flag;
    } catch (DiagnosticException e) {
      throw new FlagNotFoundError(e.diagnostics().get(0).message());
    } catch (NotViableException e) {
      throw new ProviderNotReadyError(
          "the app is suspended: " + e.verdict().failures().get(0).message());
    } catch (IllegalStateException e) {
      throw new ProviderNotReadyError(e.getMessage());
    }
  }

  private ReadyCall.Explained call(ReadyCall flag, Attributes attributes) {
    Object[] arguments = {Values.UNIT};
    FactList facts = FactList.of(attributes.toFacts());
    try {
      return givesReasons
          ? flag.explain(arguments, facts)
          : new ReadyCall.Explained(flag.call(arguments, facts), List.of());
    } catch (DiagnosticException e) {
      throw attributes.refusal(e.diagnostics().get(0).message());
    } catch (ActivationException e) {
      throw new GeneralError(e.error().getMessage());
    }
  }

  private Reason reasonFor(List<ChosenCase> choices) {
    if (!givesReasons) {
      return Reason.UNKNOWN;
    } else if (choices.isEmpty()) {
      return Reason.STATIC;
    }
    return choices.stream().allMatch(choice -> choice.goal().matches("_|true"))
        ? Reason.DEFAULT
        : Reason.TARGETING_MATCH;
  }
}
