package coda.vm.lower;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.context.host.GivenPredicates;
import coda.lang.code.Symbol;
import coda.lang.core.Binder;
import coda.lang.core.CallableFunction;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreProgram;
import coda.lang.core.CoreStatement;
import coda.lang.core.EntryPoint;
import coda.lang.core.FieldOffset;
import coda.lang.core.GuardedCase;
import coda.lang.core.TypeRep;
import coda.vm.exec.Activator;
import coda.vm.exec.CallEntry;
import coda.vm.exec.CallNode;
import coda.vm.exec.ConsoleEvaluation;
import coda.vm.exec.FieldNodes;
import coda.vm.exec.GoalSite;
import coda.vm.exec.GuardedBody;
import coda.vm.exec.Handler;
import coda.vm.exec.InstantiateNode;
import coda.vm.exec.Node;
import coda.vm.exec.Routine;
import coda.vm.natives.Native;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Lowers the entry points of a core program, and holds the state that the other lowering classes
 * share. An app keeps its lowering while it runs, so that console expressions can see its top-level
 * names.
 */
public final class Lowering {
  /**
   * An app that is ready to run.
   *
   * @param start runs the declarations and {@code main}, in a frame of {@code frameSize} slots
   */
  public record Executable(Routine start, int frameSize, List<Handler> handlers) {}

  /** Each case of a variation that has been lowered, by the span of its goal. */
  public final Map<Span, GuardedBody> cases = new LinkedHashMap<>();

  public final Activator activator;

  final Function<Symbol, Native> natives;

  final VariableResolver variables;
  final PatternLowering patterns = new PatternLowering(this);
  final StatementLowering statements = new StatementLowering(this);
  final ClosureLowering closures = new ClosureLowering(this);

  private final ExpressionLowering operands = new ExpressionLowering(this, false);
  private final ExpressionLowering tails = new ExpressionLowering(this, true);
  private final Map<String, Integer> parameterIndexes;
  private final Map<Binder, CoreStatement.LetGeneric> generics = new HashMap<>();
  private int goals;

  /**
   * Makes a lowering for one app.
   *
   * @param natives gives the implementation of each primitive and extern
   */
  public Lowering(Activator activator, Function<Symbol, Native> natives) {
    this(activator, natives, new VariableResolver(), new HashMap<>());
  }

  private Lowering(
      Activator activator,
      Function<Symbol, Native> natives,
      VariableResolver variables,
      Map<String, Integer> parameterIndexes) {
    this.activator = activator;
    this.natives = natives;

    this.variables = variables;
    this.parameterIndexes = parameterIndexes;
  }

  /** Lowers the app, and runs none of it. Call this once. */
  public Executable lowerApp(CoreProgram app) {
    Routine start = start(app);
    List<Handler> handlers =
        app.entryPoints(EntryPoint.Handler.class).stream().map(this::handler).toList();
    return new Executable(start, variables.frame().template().frameSize(), handlers);
  }

  /**
   * Lowers a console expression against the top-level values of the app, which must have started.
   * Later expressions do not see the declarations of this one.
   */
  public ConsoleEvaluation lowerEvaluation(CoreProgram expression) {
    Lowering nested =
        new Lowering(activator, natives, variables.withSameGlobals(), parameterIndexes);
    EntryPoint.Evaluation entry = expression.entryPoints(EntryPoint.Evaluation.class).get(0);
    Routine declarations = nested.start(expression);
    Routine body = new Routine(nested.lower(entry.body(), true));
    return new ConsoleEvaluation(
        activator,
        declarations,
        body,
        nested.variables.frame().template().frameSize(),
        entry.span());
  }

  /** Lowers the calls of a top-level function from outside. The app must have started. */
  public CallEntry lowerCall(CallableFunction function, GivenPredicates given) {
    Binder name = new Binder(function.name(), function.span(), 0);
    variables.graph.begin();
    List<Node> arguments =
        IntStream.rangeClosed(1, function.parameters().size())
            .<Node>mapToObj(Node.Slot::new)
            .toList();
    Routine call = new Routine(CallNode.of(valueOf(name), arguments, true, function.span()));
    return new CallEntry(
        activator, call, variables.graph.reachedFrom(name), given, function.span());
  }

  /**
   * A call gives an open record just the fields that the function's type names. So a generic
   * function is instantiated with no fields for each of its variables, as it is in the proof.
   */
  private Node valueOf(Binder function) {
    Node value = variables.read(function);
    CoreStatement.LetGeneric let = generics.get(function);
    if (let == null) {
      return value;
    }
    List<Integer> offsets = let.closedOffsets();
    List<Node> arguments =
        IntStream.range(0, let.parameters().size())
            .<Node>mapToObj(
                i ->
                    new Node.Literal(i < offsets.size() ? offsets.get(i) : TypeRep.Opaque.INSTANCE))
            .toList();
    return new InstantiateNode(value, arguments, true);
  }

  private Routine start(CoreProgram program) {
    List<Node> steps = new ArrayList<>();
    for (CoreStatement declaration : program.declarations()) {
      variables.graph.begin(declaration);
      steps.add(statements.lower(declaration, true));
      if (declaration instanceof CoreStatement.LetGeneric let) {
        let.exports().forEach(export -> generics.put(export.generic(), let));
      }
    }
    variables.graph.begin();
    program
        .entryPoints(EntryPoint.Main.class)
        .forEach(main -> steps.add(lower(main.body(), false)));
    return new Routine(Node.sequence(steps, activator.endOfStart()));
  }

  /** A handler sees only top-level names, so it has a frame of its own and captures nothing. */
  private Handler handler(EntryPoint.Handler entry) {
    variables.graph.begin();
    if (entry instanceof EntryPoint.OnAnswer goal) {
      VariableResolver.Framed<GuardedBody> body =
          variables.inNewFrame(() -> guarded(goal.guarded(), true));
      return new Handler.OnAnswer(activator, body.code(), body.template(), goal.span());
    } else if (entry instanceof EntryPoint.OnTick timer) {
      VariableResolver.Framed<Node> body = variables.inNewFrame(() -> lower(timer.body(), true));
      return new Handler.OnTick(
          activator, timer.schedule(), body.code(), body.template(), timer.span());
    }
    EntryPoint.OnEvent event = (EntryPoint.OnEvent) entry;
    VariableResolver.Framed<Handler.OnEvent.Code> body =
        variables.inNewFrame(
            () ->
                new Handler.OnEvent.Code(
                    patterns.lower(event.parameter(), false), lower(event.body(), true)));
    return new Handler.OnEvent(
        activator, event.event(), event.window(), body.code(), body.template(), event.span());
  }

  /** Lowers an expression. In tail position, it may leave a call for its caller to make. */
  Node lower(CoreExpr expr, boolean tail) {
    return (tail ? tails : operands).visit(expr);
  }

  List<Node> lowerAll(List<CoreExpr> expressions) {
    return expressions.stream().map(operands::visit).toList();
  }

  /** Lowers the cases of a variation or an {@code adapt}, and records them for coverage. */
  List<GuardedBody> lowerCases(List<GuardedCase> written, boolean tail) {
    List<GuardedBody> lowered = written.stream().map(each -> guardedCase(each, tail)).toList();
    for (int i = 0; i < lowered.size(); i++) {
      cases.put(written.get(i).goal().span(), lowered.get(i));
    }
    return lowered;
  }

  /** Lowers one of the cases that a dispatch or a parameter chooses among. */
  GuardedBody guardedCase(GuardedCase each, boolean tail) {
    return guarded(each, tail, true);
  }

  /** Lowers a loop, a handler or advice. */
  GuardedBody guarded(GuardedCase each, boolean tail) {
    return guarded(each, tail, false);
  }

  private GuardedBody guarded(GuardedCase each, boolean tail, boolean isCase) {
    List<String> names = each.outputs().stream().map(output -> output.binder().name()).toList();
    List<GuardedBody.Output> outputs =
        each.outputs().stream()
            .map(
                output ->
                    new GuardedBody.Output(
                        variables.frame().declare(output.binder()), output.isFloat()))
            .toList();
    GoalSite site = new GoalSite(activator.database, goals++, each.goal(), names, isCase);
    variables.graph.use().goals().add(site);
    return new GuardedBody(site, lowerAll(each.splices()), outputs, lower(each.body(), tail));
  }

  /** Returns the index under which the machine keeps the {@code dlet}s of a parameter. */
  int parameterIndex(String name) {
    return parameterIndexes.computeIfAbsent(name, added -> parameterIndexes.size());
  }

  FieldNodes.Position position(FieldOffset offset) {
    FieldNodes.Position sum = new FieldNodes.Fixed(offset.constant());
    for (Binder variable : offset.variables()) {
      sum = new FieldNodes.Shifted(sum, variables.read(variable));
    }
    return sum;
  }

  /** Returns the node that computes a type, by filling in the types that its variables hold. */
  Node type(TypeRep type) {
    Map<Binder, Node> reads =
        type.variables().distinct().collect(Collectors.toMap(binder -> binder, variables::read));
    return reads.isEmpty()
        ? (frame, machine) -> type
        : (frame, machine) ->
            type.substitute(
                binder -> (TypeRep) requireNonNull(reads.get(binder)).eval(frame, machine));
  }
}
