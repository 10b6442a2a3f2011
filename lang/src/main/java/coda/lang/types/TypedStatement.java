package coda.lang.types;

import static java.util.Objects.requireNonNull;

import coda.lang.effects.Effect;
import coda.lang.effects.EffectKind;
import coda.lang.syntax.Pattern;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What inference finds for one statement.
 *
 * @param effect of running it; for a {@code dlet}, of the case that it adds to its parameter
 * @param parameter the parameter that a {@code dlet} binds, and null for any other statement
 * @param names the variables that it defines, with their types
 */
public record TypedStatement(
    Effect effect, @Nullable String parameter, Map<Pattern.Variable, Type> names) {
  /**
   * Returns the effect of some statements and then a last effect. A {@code dlet} scopes over all
   * that follows it.
   */
  public static Effect sequence(List<TypedStatement> statements, Effect last) {
    Deque<Effect> rest = new ArrayDeque<>(List.of(last));
    for (int i = statements.size() - 1; i >= 0; i--) {
      TypedStatement statement = statements.get(i);
      Effect effect = statement.effect;
      if (statement.parameter != null) {
        effect =
            Effect.of(
                new EffectKind.Bind(statement.parameter),
                effect,
                Effect.sequence(List.copyOf(rest)));
        rest.clear();
      }
      rest.push(effect);
    }
    return Effect.sequence(List.copyOf(rest));
  }

  /**
   * Returns a function that puts an effect in the scope of the {@code dlet}s among some statements.
   * All its results share one copy of those {@code dlet}s.
   */
  public static UnaryOperator<Effect> underDlets(List<TypedStatement> statements) {
    List<TypedStatement> dlets =
        statements.stream().filter(statement -> statement.parameter != null).toList();
    if (dlets.isEmpty()) {
      return body -> body;
    }
    Effect cases =
        Effect.of(
            new EffectKind.Dlets(
                dlets.stream().map(statement -> requireNonNull(statement.parameter)).toList()),
            dlets.stream().map(TypedStatement::effect).toList());
    // Behind a variable, the cases are specialised once and not once for each body.
    Effect shared = new Effect.Variable(cases.level()).include(cases);
    return body -> Effect.of(EffectKind.Plain.UNDER, shared, body);
  }
}
