package coda.lang.syntax;

import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.Goal;
import coda.context.syntax.Term;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An expression. */
public sealed interface Expr {
  Span span();

  /** Calls the method of a visitor that handles this kind of expression. */
  <R> R accept(Visitor<R> visitor);

  /** A pass that handles every kind of expression. */
  interface Visitor<R> {
    R visitScalar(Scalar expr);

    R visitInterpolation(Interpolation expr);

    R visitTuple(Tuple expr);

    R visitListOf(ListOf expr);

    R visitUse(Use expr);

    R visitParameter(Parameter expr);

    R visitLambda(Lambda expr);

    R visitApply(Apply expr);

    R visitBinary(Binary expr);

    R visitNegate(Negate expr);

    R visitIf(If expr);

    R visitMatch(Match expr);

    R visitBlock(Block expr);

    R visitAnnotated(Annotated expr);

    R visitVariation(Variation expr);

    R visitDispatch(Dispatch expr);

    R visitFor(For expr);

    R visitFactOf(FactOf expr);

    R visitUpdate(Update expr);

    R visitRecordOf(RecordOf expr);

    R visitSelect(Select expr);

    R visitModify(Modify expr);

    R visitExtend(Extend expr);

    R visitRemove(Remove expr);

    R visitEmit(Emit expr);

    R visitScoped(Scoped expr);

    R visitProceed(Proceed expr);

    R visitPointcutOf(PointcutOf expr);

    R visitTypecase(Typecase expr);

    R visitStackcase(Stackcase expr);
  }

  /** A {@code Long}, {@code Double}, {@code String} or {@code Boolean}. */
  record Scalar(Object value, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitScalar(this);
    }
  }

  /** A string with {@code ${…}} in it, as its texts and inserts in order. */
  record Interpolation(List<Expr> parts, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitInterpolation(this);
    }
  }

  /** {@code (a, b)}, or with no items {@code ()}. */
  record Tuple(List<Expr> items, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitTuple(this);
    }
  }

  /** {@code [a, b]}. */
  record ListOf(List<Expr> items, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitListOf(this);
    }
  }

  /** A value or a constructor. */
  record Use(Name name) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitUse(this);
    }

    @Override
    public Span span() {
      return name.span();
    }
  }

  /** {@code ~p}. */
  record Parameter(String name, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitParameter(this);
    }
  }

  /** {@code fun p q -> body}. */
  record Lambda(List<Pattern> parameters, Expr body, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitLambda(this);
    }
  }

  /** {@code f a b}, which means {@code (f a) b}. */
  record Apply(Expr function, List<Expr> arguments, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitApply(this);
    }
  }

  /** {@code left operator right}. */
  record Binary(Operator operator, Expr left, Expr right, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitBinary(this);
    }
  }

  /** {@code -operand}. */
  record Negate(Expr operand, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitNegate(this);
    }
  }

  /** A whole {@code else if} chain. */
  record If(List<Branch> branches, @Nullable Expr otherwise, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitIf(this);
    }
  }

  /** {@code match subject with {…}}. */
  record Match(Expr subject, List<Arm> arms, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitMatch(this);
    }
  }

  /** A whole chain of {@code let … in}, {@code dlet … in} and {@code ;}. */
  record Block(List<Statement> statements, Expr result, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitBlock(this);
    }
  }

  /** {@code (value : type)}. */
  record Annotated(Expr value, TypeExpr type, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitAnnotated(this);
    }
  }

  /** {@code variation parameter {…}}, and whether a case of it goes on to the later ones. */
  record Variation(Pattern parameter, List<Case> cases, boolean proceeds, Span span)
      implements Expr {
    /**
     * Returns the variable that holds the dispatch under way, for each {@code proceed} to go on
     * with.
     */
    public Pattern.Variable dispatch() {
      return new Pattern.Variable("proceed", span);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitVariation(this);
    }
  }

  /** {@code #(variation, argument)}, which {@code #v} and {@code adapt} are short for. */
  record Dispatch(Expr variation, Expr argument, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitDispatch(this);
    }
  }

  /** {@code for goal do body done}. */
  record For(Case each, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitFor(this);
    }
  }

  /** {@code fact A}, and the atom of a {@code tell} or {@code retract}. */
  record FactOf(Atom atom, List<Expr> splices, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitFactOf(this);
    }
  }

  /** {@code tell} or, if not, {@code retract}. */
  record Update(boolean tell, Expr fact, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitUpdate(this);
    }
  }

  /** <code>{l = a, m = b}</code>. */
  record RecordOf(List<Field> fields, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitRecordOf(this);
    }
  }

  /** {@code record.label}. */
  record Select(Expr record, Name label, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitSelect(this);
    }
  }

  /** {@code modify(record, label, value)}. */
  record Modify(Expr record, Field field, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitModify(this);
    }
  }

  /** <code>{record with label = value}</code>. Several fields are added in turn. */
  record Extend(Expr record, Field field, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitExtend(this);
    }
  }

  /** <code>{record without label}</code>. */
  record Remove(Expr record, Name label, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitRemove(this);
    }
  }

  /** {@code emit Event value}. */
  record Emit(Name event, Expr value, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitEmit(this);
    }
  }

  /** {@code with fact do body done} or, if it does not tell, {@code without}. */
  record Scoped(boolean tell, Expr fact, Expr body, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitScoped(this);
    }
  }

  /** {@code proceed}. */
  record Proceed(Name name) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitProceed(this);
    }

    @Override
    public Span span() {
      return name.span();
    }
  }

  /** <code>pointcut {f, g}</code>. */
  record PointcutOf(Pointcut pointcut, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitPointcutOf(this);
    }
  }

  /** {@code typecase subject with {…}}. */
  record Typecase(Use subject, List<TypeArm> arms, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitTypecase(this);
    }
  }

  /** {@code stackcase subject with {…}}. */
  record Stackcase(Expr subject, List<StackArm> arms, Span span) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitStackcase(this);
    }
  }

  /**
   * One case of a {@code typecase}: a type, or null for any, and the subject's variable at that
   * type.
   */
  record TypeArm(@Nullable TypeExpr type, Pattern.Variable variable, Expr body) {}

  /**
   * One case of a {@code stackcase}: the first frames, with nothing for {@code _}, and the others,
   * or null if there must be none.
   */
  record StackArm(List<Optional<Pointcut.Probe>> frames, @Nullable Pattern rest, Expr body) {}

  /** {@code label = value}. */
  record Field(Name label, Expr value) {}

  /** One {@code if condition then body}. */
  record Branch(Expr condition, Expr body) {}

  /** One case of a {@code match}. */
  record Arm(Pattern pattern, Expr body) {}

  /**
   * An expression under a goal: a case of a variation or a parameter, or the round of a loop.
   *
   * @param splices what the goal's {@code $} terms stand for
   */
  record Case(Goal goal, List<Expr> splices, Expr body) {
    /** Returns the goal's {@code ?} variables in order of first appearance. The body sees them. */
    public List<Pattern.Variable> binders() {
      Map<String, Pattern.Variable> first = new LinkedHashMap<>();
      for (Term.Variable variable : goal.variables()) {
        if (variable.marked()) {
          first.putIfAbsent(
              variable.name(), new Pattern.Variable(variable.name(), variable.span()));
        }
      }
      return List.copyOf(first.values());
    }
  }
}
