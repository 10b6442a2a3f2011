package coda.lang.types;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.ColumnType;
import coda.lang.effects.Effect;
import coda.lang.syntax.Pattern;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SubtypingTest {
  private static Type.Variable variable() {
    return new Type.Variable(1);
  }

  private static Type.Applied scalar(ColumnType type) {
    return Type.scalar(ScalarType.of(type), new Effect.Variable(1));
  }

  private static Type.Applied function(Type parameter, Type result) {
    return Type.function(parameter, result, new Effect.Variable(1));
  }

  private static Type closed(Map<String, Type> fields) {
    return Row.record(fields, Row.ABSENT);
  }

  @Test
  void unificationSolvesVariablesOnBothSides() {
    Type actual = function(variable(), Type.bool());
    Type expected = function(Type.list(Type.unit()), variable());
    assertThat(Subtyping.constrain(actual, expected)).isEmpty();
    assertThat(TypePrinter.signature(actual)).isEqualTo("unit list -> bool");
    assertThat(TypePrinter.signature(expected)).isEqualTo("unit list -> bool");
  }

  @Test
  void differentConstructorsDoNotUnify() {
    assertThat(Subtyping.constrain(Type.bool(), Type.unit()))
        .contains(TypeMismatch.Structural.DIFFERS);
  }

  @Test
  void aNumberBecomesAFloatButNeverAString() {
    Type number = Type.scalar(ScalarType.number(), new Effect.Variable(1));
    assertThat(Subtyping.unifyShapes(number, scalar(ColumnType.STRING))).isFalse();
    assertThat(Subtyping.unifyShapes(number, scalar(ColumnType.FLOAT))).isTrue();
    assertThat(Subtyping.unifyShapes(number, scalar(ColumnType.INT))).isFalse();
  }

  @Test
  void theOccursCheckRejectsACycleOutsideRecords() {
    Type item = variable();
    assertThat(Subtyping.constrain(item, Type.list(item)))
        .contains(TypeMismatch.Structural.CIRCULAR);
  }

  @Test
  void cyclicRecordsUnifyWithTheirUnrollings() {
    Type once = variable();
    Type twice = variable();
    assertThat(Subtyping.constrain(closed(Map.of("next", once)), once)).isEmpty();
    assertThat(Subtyping.constrain(closed(Map.of("next", closed(Map.of("next", twice)))), twice))
        .isEmpty();
    assertThat(Subtyping.constrain(once, twice)).isEmpty();
    assertThat(TypePrinter.signature(twice)).isEqualTo("({next : 'a} as 'a)");
  }

  @Test
  void solvingAVariableLowersTheLevelsInItsSolution() {
    Type.Variable deep = new Type.Variable(3);
    assertThat(Subtyping.constrain(Type.list(deep), variable())).isEmpty();
    assertThat(deep.level).isEqualTo(1);
  }

  @Test
  void anAbstractTypeCannotEscapeItsLevel() {
    Pattern.Variable binder = new Pattern.Variable("'a", Span.startOf(new Source("a.coda", "")));
    Type rigid = Type.Applied.fresh(new TypeConstructor.Abstract(binder, 2), 2);
    assertThat(Subtyping.constrain(rigid, new Type.Variable(2))).isEmpty();
    assertThat(Subtyping.constrain(rigid, new Type.Variable(1)))
        .contains(TypeMismatch.Structural.ESCAPES);
  }

  @Test
  void openRecordsGainEachOthersFields() {
    Type left = Row.record(Map.of("x", Type.bool()), variable());
    Type right = Row.record(Map.of("y", Type.unit()), variable());
    assertThat(Subtyping.constrain(left, right)).isEmpty();
    assertThat(TypePrinter.signature(left)).isEqualTo("{x : bool, y : unit, ..}");
    assertThat(TypePrinter.signature(right)).isEqualTo("{x : bool, y : unit, ..}");
  }

  @Test
  void aMissingFieldIsNamedWithItsPossibleMisspellings() {
    assertThat(
            Subtyping.constrain(
                closed(Map.of("rom", Type.bool())), closed(Map.of("room", Type.bool()))))
        .contains(new TypeMismatch.FieldPresence("room", true, List.of("rom")));
  }

  @Test
  void theInnermostFieldIsBlamed() {
    Type actual = closed(Map.of("outer", closed(Map.of("inner", Type.bool()))));
    Type expected = closed(Map.of("outer", closed(Map.of("inner", Type.unit()))));
    assertThat(Subtyping.constrain(actual, expected))
        .contains(new TypeMismatch.FieldType("inner", Type.bool(), Type.unit()));
  }

  @Test
  void aFunctionsEffectFlowsToTheExpectedTypeAndNotBack() {
    Type.Applied actual = function(Type.unit(), Type.unit());
    Type.Applied expected = function(Type.unit(), Type.unit());
    assertThat(Subtyping.constrain(actual, expected)).isEmpty();
    assertThat(flowsTo(actual.effect(), expected.effect())).isTrue();

    Type.Applied other = function(Type.unit(), Type.unit());
    Type.Applied place = function(Type.unit(), Type.unit());
    assertThat(Subtyping.constrain(other, place)).isEmpty();
    assertThat(flowsTo(place.effect(), other.effect())).isFalse();
  }

  @Test
  void aParametersEffectFlowsTheOtherWay() {
    Type.Applied actual = scalar(ColumnType.INT);
    Type.Applied expected = scalar(ColumnType.INT);
    assertThat(Subtyping.constrain(function(actual, Type.unit()), function(expected, Type.unit())))
        .isEmpty();
    assertThat(flowsTo(expected.effect(), actual.effect())).isTrue();
  }

  /**
   * Makes an effect global, which takes its lower bounds to level 0, and sees whether another
   * follows.
   */
  private static boolean flowsTo(Effect from, Effect to) {
    to.global();
    return from.level() == 0;
  }

  @Test
  void anExponentiallyLargeTypeHitsTheLimit() {
    Type type = Type.unit();
    for (int i = 0; i < 40; i++) {
      type = Type.tuple(List.of(type, type));
    }
    Type huge = type;
    assertThatThrownBy(() -> Subtyping.constrain(huge, variable()))
        .isInstanceOf(TypeSize.Exceeded.class);
  }
}
