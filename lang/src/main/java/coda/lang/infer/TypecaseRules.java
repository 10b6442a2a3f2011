package coda.lang.infer;

import coda.context.Span;
import coda.context.syntax.ColumnType;
import coda.lang.advice.PointcutExtent;
import coda.lang.code.Symbol;
import coda.lang.effects.Effect;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Pointcut;
import coda.lang.syntax.TypeExpr;
import coda.lang.types.AdviceViews;
import coda.lang.types.ScalarType;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypeParts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The typing rules of run-time type analysis: {@code typecase}, {@code stackcase} and the patterns
 * of advice.
 *
 * <p>These inspect values whose types are not known statically. They see plain data, whose scalars
 * may have any value, and a rigid {@link TypeConstructor.Abstract} type for everything else.
 */
final class TypecaseRules {
  static final Type STACK = new Type.Applied(TypeConstructor.Opaque.STACK, List.of(), List.of());

  /** The probes that apply only where their type fits. */
  final Set<Span> typeTests = new HashSet<>();

  /**
   * Each arm of a {@code typecase} rebinds the subject at its own type. This maps that variable to
   * the subject.
   */
  final Map<Pattern.Variable, Symbol> aliases = new HashMap<>();

  private final InferenceState state;
  private final PatternChecker patterns;
  private final PointcutRules pointcuts;
  private final Function<Expr, Typed> infer;

  TypecaseRules(
      InferenceState state,
      PatternChecker patterns,
      PointcutRules pointcuts,
      Function<Expr, Typed> infer) {
    this.state = state;
    this.patterns = patterns;
    this.pointcuts = pointcuts;
    this.infer = infer;
  }

  /**
   * Runs some checking one level deeper. The abstract types that it makes cannot escape from that
   * level.
   */
  <T> T inAbstractTypeScope(Supplier<T> work) {
    Map<String, Type> outer = new HashMap<>(state.annotationVariables);
    state.level++;
    T result = state.scope().nested(work);
    state.level--;
    state.annotationVariables.values().removeIf(type -> type instanceof Type.Applied);
    state.annotationVariables.putAll(outer);
    return result;
  }

  private Type abstractType(String name, Span place) {
    return new Type.Applied(
        new TypeConstructor.Abstract(new Pattern.Variable(name, place), state.level),
        List.of(),
        List.of());
  }

  /** Returns the view that an annotation gives, in which each {@code 'a} is a new abstract type. */
  Type annotatedView(TypeExpr type, boolean isTest) {
    Set<String> names = new HashSet<>();
    Supplier<Effect.Variable> unknown = () -> new Effect.Variable(0);
    Map<Span, Type> variables = new HashMap<>();
    Type view =
        new TypeReader(
                state,
                variable ->
                    variables.computeIfAbsent(
                        variable.span(),
                        place -> {
                          if (!names.add(variable.name())) {
                            state.diagnostics.error(
                                "type-test",
                                place,
                                "'" + variable.name() + " stands twice in this type",
                                "give each place a variable of its own");
                          }
                          Type rigid = abstractType("'" + variable.name(), place);
                          state.annotationVariables.put(variable.name(), rigid);
                          return rigid;
                        }),
                unknown,
                unknown,
                null,
                List.of())
            .read(type);
    if (isTest && TypeParts.reachable(view, false).stream().anyMatch(TypeParts::isCode)) {
      state.diagnostics.error(
          "type-test",
          type.span(),
          "a test of a type cannot find functions, variations or facts",
          "write a type variable in its place; advice on `{f}`, with no `case`, does see the code that f is given");
    }
    return view;
  }

  /**
   * Returns the most specific view of some types, with a new abstract type wherever they differ.
   */
  Type commonView(List<Type> places, boolean exposesCode, Span span) {
    int[] abstractTypes = {0};
    return AdviceViews.antiUnify(
        places,
        exposesCode,
        () -> abstractType("'unknown" + (++abstractTypes[0] == 1 ? "" : abstractTypes[0]), span));
  }

  /**
   * Returns the view of a probe that sees only data. If a type is written, the probe is a test for
   * it.
   */
  Type dataView(Pointcut.Probe probe, PointcutExtent extent, boolean after) {
    if (probe.type() == null) {
      return commonView(extent.valueTypes(after), false, probe.value().span());
    }
    typeTests.add(probe.value().span());
    return annotatedView(probe.type(), true);
  }

  Type withComputedValues(Type view) {
    return AdviceViews.withEffects(
        view, constructor -> new Effect.Variable(0).include(Effect.COMPUTED));
  }

  /** Brings the variables of a probe into scope. */
  void bind(Pointcut.Probe probe, Type view, List<Pattern.Variable> bound) {
    state.typeArguments.requireAtRuntime(probe.value().span(), view);
    bind(probe.value(), view, bound);
    bind(probe.name(), state.computedScalar(ScalarType.of(ColumnType.STRING)), bound);
  }

  /**
   * Brings a pattern's variables into scope, and adds them to those that the same case has bound.
   */
  void bind(Pattern pattern, Type type, List<Pattern.Variable> bound) {
    Map<Pattern.Variable, Type> variables = patterns.irrefutable(pattern, type);
    variables.forEach(state.scope()::bind);
    bound.addAll(variables.keySet());
    patterns.checkDistinct(bound);
  }

  Typed typecase(Expr.Typecase expr) {
    state.typeArguments.requireAtRuntime(expr.span(), infer.apply(expr.subject()).type());
    Type result = state.fresh();
    List<Effect> arms = new ArrayList<>();
    for (Expr.TypeArm arm : expr.arms()) {
      arms.add(
          inAbstractTypeScope(
              () -> {
                if (arm.type() != null) {
                  Type view = withComputedValues(annotatedView(arm.type(), true));
                  state.typeArguments.requireAtRuntime(arm.variable().span(), view);
                  state.scope().bind(arm.variable(), view);
                  Optional.ofNullable(state.symbols.get(expr.subject().name()))
                      .ifPresent(subject -> aliases.put(arm.variable(), subject));
                }
                return body(arm.body(), result, "typecase");
              }));
    }
    if (expr.arms().stream()
        .noneMatch(arm -> arm.type() == null || arm.type() instanceof TypeExpr.Variable)) {
      state.diagnostics.error(
          "missing-case",
          expr.span(),
          "this typecase has no case for other types",
          "add `| _ -> …`");
    }
    return new Typed(result, Effect.choice(arms));
  }

  Typed stackcase(Expr.Stackcase expr) {
    Typed subject = infer.apply(expr.subject());
    state.expect(
        subject.type(),
        STACK,
        expr.subject().span(),
        "`stackcase` takes the stack that advice is given");
    Type result = state.fresh();
    List<Effect> arms = new ArrayList<>();
    for (Expr.StackArm arm : expr.arms()) {
      arms.add(
          inAbstractTypeScope(
              () -> {
                List<Pattern.Variable> bound = new ArrayList<>();
                // No frame's variables are in scope for the pointcut of another.
                List<Pointcut.Probe> probes =
                    arm.frames().stream().flatMap(Optional::stream).toList();
                List<Type> views =
                    probes.stream()
                        .map(probe -> dataView(probe, pointcuts.extentOf(probe.pointcut()), false))
                        .toList();
                IntStream.range(0, probes.size())
                    .forEach(i -> bind(probes.get(i), withComputedValues(views.get(i)), bound));
                Optional.ofNullable(arm.rest()).ifPresent(rest -> bind(rest, STACK, bound));
                return body(arm.body(), result, "stackcase");
              }));
    }
    checkCoverage(expr);
    return new Typed(result, Effect.sequence(subject.effect(), Effect.choice(arms)));
  }

  private Effect body(Expr body, Type result, String keyword) {
    Typed typed = infer.apply(body);
    state.expect(
        typed.type(),
        result,
        BindingRules.resultSpan(body),
        "the cases of a `" + keyword + "` have one type");
    return typed.effect();
  }

  /**
   * Checks that a {@code stackcase} is exhaustive: for each depth of stack, some arm must match any
   * frames.
   */
  private void checkCoverage(Expr.Stackcase expr) {
    List<Expr.StackArm> unconditional =
        expr.arms().stream()
            .filter(
                arm ->
                    arm.frames().stream()
                        .flatMap(Optional::stream)
                        .allMatch(
                            probe ->
                                probe.pointcut() instanceof Pointcut.Any
                                    && (probe.type() == null
                                        || probe.type() instanceof TypeExpr.Variable)))
            .toList();
    IntStream.rangeClosed(
            0, 1 + unconditional.stream().mapToInt(arm -> arm.frames().size()).max().orElse(0))
        .filter(
            depth ->
                unconditional.stream()
                    .noneMatch(
                        arm ->
                            arm.rest() == null
                                ? arm.frames().size() == depth
                                : arm.frames().size() <= depth))
        .findFirst()
        .ifPresent(
            depth ->
                state.diagnostics.error(
                    "missing-case",
                    expr.span(),
                    "this stackcase has no case for `" + "_ :: ".repeat(depth) + "[]`",
                    "add `| _ -> …`"));
  }
}
