package coda.vm.lower;

import coda.context.Span;
import coda.context.engine.PreparedGoal;
import coda.lang.code.Code;
import coda.lang.code.RecordLayout;
import coda.lang.code.Symbol;
import coda.lang.syntax.Expr;
import coda.lang.syntax.HandlerTrigger;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
import coda.lang.syntax.TopLevelItem;
import coda.vm.exec.CallNode;
import coda.vm.exec.ClosureTemplate;
import coda.vm.exec.DispatchNodes;
import coda.vm.exec.FunctionValue;
import coda.vm.exec.GuardedBody;
import coda.vm.exec.Handler;
import coda.vm.exec.Machine;
import coda.vm.exec.Node;
import coda.vm.exec.PatternMatcher;
import coda.vm.exec.Routine;
import coda.vm.exec.SelfTailCall;
import coda.vm.exec.VariationValue;
import coda.vm.natives.Native;
import coda.vm.values.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lowers statements and what captures variables: functions, variations and cases. */
public final class Lowering {
  /** An app that is ready to run: its start, the size of the start's frame, and its handlers. */
  public record Executable(Routine start, int frameSize, List<Handler> handlers) {}

  /**
   * Makes a closure around an array that is filled in afterwards, so that it can capture itself.
   */
  private record Maker(Function<Object[], Object> make, ClosureTemplate template) {
    Object[] room() {
      return new Object[template.captures().size()];
    }
  }

  /** A function of a {@code let rec}, while its body is lowered. */
  private record Recursion(Pattern.Variable name, int arity, Routine routine, FrameLayout slots) {}

  /** Each case of a variation, by the place of its goal. */
  public final Map<Span, GuardedBody> cases = new LinkedHashMap<>();

  final Code code;
  public final Machine machine;
  final DispatchNodes dispatches;
  final VariableResolver variables;
  final PatternLowering patterns;
  final RecordLowering records;
  final AdviceLowering aspects;
  final Function<Symbol, Native> natives;
  private final Map<String, Integer> parameters;
  private final ExpressionLowering inner = new ExpressionLowering(this, false);
  private final ExpressionLowering last = new ExpressionLowering(this, true);

  /** The statements that have been lowered, here or for the code that this extends. */
  private final Set<Statement> lowered;

  private @Nullable Recursion recursion;

  /** Takes an app's code, and the implementation of each primitive and extern. */
  public Lowering(Code code, Machine machine, Function<Symbol, Native> natives) {
    this(
        code,
        machine,
        natives,
        new VariableResolver(),
        new HashMap<>(),
        Collections.newSetFromMap(new IdentityHashMap<>()));
  }

  /**
   * Returns a lowering of the same code with more at its end, which shares what this has defined.
   */
  public Lowering extended(Code more) {
    Set<Statement> known = Collections.newSetFromMap(new IdentityHashMap<>());
    known.addAll(lowered);
    return new Lowering(more, machine, natives, variables.sharingGlobals(), parameters, known);
  }

  private Lowering(
      Code code,
      Machine machine,
      Function<Symbol, Native> natives,
      VariableResolver variables,
      Map<String, Integer> parameters,
      Set<Statement> lowered) {
    this.variables = variables;
    this.parameters = parameters;
    this.lowered = lowered;
    this.code = code;
    this.machine = machine;
    this.natives = natives;
    this.dispatches = new DispatchNodes(machine);
    this.records = new RecordLowering(this);
    this.aspects = new AdviceLowering(this);
    this.patterns = new PatternLowering(code, variables, records);
  }

  /** Lowers the handlers, and as the start those statements that are new. */
  public Executable lower() {
    List<Node> steps =
        code.start().stream()
            .filter(lowered::add)
            .map(statement -> statement(statement, true))
            .toList();
    List<Handler> handlers = code.handlers().stream().map(this::handler).toList();
    return new Executable(
        new Routine(Node.sequence(steps, machine.keepDlets())),
        variables.slots().template().frameSize(),
        handlers);
  }

  /** A handler sees only top-level names, so it captures nothing. */
  private Handler handler(TopLevelItem.Handler handler) {
    Pattern parameter =
        handler.cause() instanceof HandlerTrigger.Arrival arrival
            ? arrival.pattern()
            : new Pattern.Wildcard(handler.span());
    VariableResolver.Framed<Handler.Body> body =
        variables.inNewFrame(
            () ->
                new Handler.Body(
                    patterns.lower(parameter, false), guarded(handler.trigger(), true)));
    return new Handler(machine, body.code(), body.template(), handler.cause(), handler.span());
  }

  Node lower(Expr expr, boolean tail) {
    return expr.accept(tail ? last : inner);
  }

  List<Node> lowerAll(List<Expr> expressions) {
    return expressions.stream().map(expr -> lower(expr, false)).toList();
  }

  int parameter(String name) {
    return parameters.computeIfAbsent(name, n -> parameters.size());
  }

  Node statement(Statement statement, boolean isGlobal) {
    List<RecordLayout.Abstraction> abstractions =
        Stream.of(code.layout().abstractions(), code.weaving().abstractions())
            .flatMap(all -> Stream.ofNullable(all.get(statement)))
            .toList();
    return abstractions.isEmpty()
        ? plain(statement, isGlobal)
        : new GenericLowering(this)
            .define(
                new RecordLayout.Abstraction(
                    abstractions.stream().flatMap(each -> each.indexes().stream()).toList(),
                    abstractions.get(0).names()),
                () -> plain(statement, false),
                isGlobal);
  }

  private Node plain(Statement statement, boolean isGlobal) {
    if (statement instanceof Statement.Do step) {
      return lower(step.value(), false);
    } else if (statement instanceof Statement.Let let) {
      Node value = lower(let.value(), false);
      return new Node.Let(patterns.lower(let.pattern(), isGlobal), value);
    } else if (statement instanceof Statement.Advice advice) {
      return aspects.declare(advice);
    } else if (statement instanceof Statement.Dlet dlet) {
      VariableResolver.Framed<GuardedBody> value =
          variables.inNewFrame(() -> guarded(dlet.value(), true));
      return dispatches.bind(
          parameter(dlet.parameter()),
          value.code(),
          value.template(),
          dlet.value().goal().literals().isEmpty());
    }
    return recursive((Statement.LetRec) statement, isGlobal);
  }

  private Node recursive(Statement.LetRec let, boolean isGlobal) {
    List<PatternMatcher> names =
        let.names().stream().map(name -> variables.declare(name, isGlobal)).toList();
    List<Maker> makers =
        IntStream.range(0, names.size())
            .mapToObj(i -> maker(let.values().get(i), let.names().get(i)))
            .toList();
    return frame -> {
      Object[][] rooms = new Object[makers.size()][];
      for (int i = 0; i < rooms.length; i++) {
        rooms[i] = makers.get(i).room();
        names.get(i).match(makers.get(i).make.apply(rooms[i]), frame);
      }
      for (int i = 0; i < rooms.length; i++) {
        makers.get(i).template.capture(rooms[i], frame);
      }
      return Values.UNIT;
    };
  }

  /** Lowers a lambda or a variation. */
  Node closure(Expr expr) {
    Maker maker = maker(expr, null);
    return frame -> maker.make.apply(maker.template.capture(maker.room(), frame));
  }

  /** Lowers a call, which is a round of a loop if a function's last act is to call itself. */
  Node call(Expr.Apply call, boolean tail) {
    Node function = lower(call.function(), false);
    List<Node> arguments = lowerAll(call.arguments());
    Recursion self = recursion;
    return tail
            && self != null
            && self.slots == variables.slots()
            && self.arity == arguments.size()
            && call.function() instanceof Expr.Use use
            && code.symbolOf(use.name()).equals(new Symbol.Variable(self.name))
            && !(function instanceof GenericLowering.Use)
        ? SelfTailCall.of(machine, self.routine, arguments, call.span())
        : CallNode.of(machine, function, arguments, tail, call.span());
  }

  /** Takes the name by which a function may call itself. */
  private Maker maker(Expr expr, Pattern.@Nullable Variable name) {
    if (expr instanceof Expr.Annotated annotated) {
      return maker(annotated.value(), name);
    }
    if (expr instanceof Expr.Lambda lambda) {
      int arity = lambda.parameters().size();
      Routine routine = new Routine(new Node.Known(Values.UNIT));
      Recursion outer = recursion;
      VariableResolver.Framed<Node> body =
          variables.inNewFrame(
              () -> {
                // Advice reads the frame after the body has run.
                boolean isAdvised = code.weaving().joinPoints().containsKey(lambda.span());
                recursion =
                    name == null || isAdvised
                        ? null
                        : new Recursion(name, arity, routine, variables.slots());
                return aspects.around(lambda, functionBody(lambda));
              });
      recursion = outer;
      routine.define(body.code());
      return new Maker(
          captured ->
              new FunctionValue.Closure(arity, routine, body.template().frameSize(), captured),
          body.template());
    }
    Expr.Variation variation = (Expr.Variation) expr;
    VariableResolver.Framed<VariationValue.Code> block =
        variables.inNewFrame(
            () ->
                new VariationValue.Code(
                    patterns.lower(variation.parameter(), false),
                    variation.proceeds() ? variables.slots().declare(variation.dispatch()) : 0,
                    cases(variation, true)));
    return new Maker(
        captured -> new VariationValue.Cases(block.code(), block.template(), captured),
        block.template());
  }

  /**
   * The arguments take the first slots, and those that are not plain names are then taken apart.
   */
  private Node functionBody(Expr.Lambda lambda) {
    FrameLayout slots = variables.slots();
    Map<Integer, Pattern> compound = new LinkedHashMap<>();
    for (Pattern parameter : lambda.parameters()) {
      if (parameter instanceof Pattern.Variable name) {
        slots.declare(name);
      } else {
        compound.put(slots.newSlot(), parameter);
      }
    }
    List<Node> prologue = new ArrayList<>();
    compound.forEach(
        (slot, parameter) ->
            prologue.add(new Node.Let(patterns.lower(parameter, false), new Node.Slot(slot))));
    return Node.sequence(prologue, lower(lambda.body(), true));
  }

  List<GuardedBody> cases(Expr.Variation variation, boolean tail) {
    List<GuardedBody> guarded =
        variation.cases().stream().map(each -> guarded(each, tail)).toList();
    IntStream.range(0, guarded.size())
        .forEach(i -> cases.put(variation.cases().get(i).goal().span(), guarded.get(i)));
    return guarded;
  }

  GuardedBody guarded(Expr.Case each, boolean tail) {
    List<Pattern.Variable> binders = each.binders();
    PreparedGoal goal =
        machine.database.prepare(
            code.typed(each.goal()), binders.stream().map(Pattern.Variable::name).toList());
    List<GuardedBody.Binder> slots =
        binders.stream()
            .map(
                b ->
                    new GuardedBody.Binder(variables.slots().declare(b), code.floats().contains(b)))
            .toList();
    return new GuardedBody(goal, lowerAll(each.splices()), slots, lower(each.body(), tail));
  }
}
