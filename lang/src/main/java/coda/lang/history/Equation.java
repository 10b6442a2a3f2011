package coda.lang.history;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A name for a history or a variation, which may refer to itself. Equality is identity. */
public final class Equation<T> {
  /** Starts the name of one that is the body of advice. */
  public static final String ADVICE = "advice at ";

  private final @Nullable String function;
  private final ParameterUses reads;
  private @Nullable T body;

  public Equation(@Nullable String function, ParameterUses reads) {
    this.function = function;
    this.reads = reads;
  }

  /** Returns the name of the function whose effect this is, if it is one's. */
  public Optional<String> function() {
    return Optional.ofNullable(function);
  }

  public ParameterUses reads() {
    return reads;
  }

  public T body() {
    return requireNonNull(body);
  }

  /** Gives the equation its body. This is called once, before the body is read. */
  public void define(T definition) {
    body = definition;
  }
}
