package coda.lang.history;

import static java.util.stream.Collectors.joining;

import coda.context.syntax.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Writes history expressions in the syntax of the code that they stand for, with {@code +} for a
 * choice. An equation is named after its function, with a number for each further instance of it.
 */
public final class HistoryPrinter {
  private static final int WIDTH = 100;

  private final Map<Equation<?>, String> names = new HashMap<>();
  private final Map<String, Integer> taken = new HashMap<>();
  private final Deque<Supplier<String>> unwritten = new ArrayDeque<>();

  private HistoryPrinter() {}

  /** Returns the start, the handlers and all that they refer to, one after the other. */
  public static String print(AppHistory app) {
    HistoryPrinter printer = new HistoryPrinter();
    printer.name(app.start(), "start", printer::definition);
    for (AppHistory.Handler handler : app.handlers()) {
      printer.unwritten.add(
          () -> handler + " =" + printer.definition(handler.trigger().body().body()));
    }
    StringBuilder text = new StringBuilder();
    while (!printer.unwritten.isEmpty()) {
      text.append(printer.unwritten.remove().get()).append('\n');
    }
    return text.toString();
  }

  private <T> String name(Equation<T> equation, String anonymous, Function<T, String> body) {
    String name = names.get(equation);
    if (name == null) {
      String stem = equation.function().orElse(anonymous);
      int number = taken.merge(stem, 1, Integer::sum);
      String unique = number == 1 && !stem.isEmpty() ? stem : stem + "%" + number;
      names.put(equation, unique);
      unwritten.add(() -> unique + " =" + body.apply(equation.body()));
      return unique;
    }
    return name;
  }

  /** A long body gets a line for each of its steps. */
  private String definition(History body) {
    List<String> lines = new ArrayList<>();
    addLines(body, lines);
    String line = String.join(" ", lines);
    return line.length() <= WIDTH - 20 ? " " + line : "\n  " + String.join("\n  ", lines);
  }

  private void addLines(History history, List<String> lines) {
    if (history instanceof History.Bind bind) {
      lines.add(binding(bind));
      addLines(bind.body(), lines);
    } else if (history instanceof History.Sequence sequence && !sequence.steps().isEmpty()) {
      List<History> steps = sequence.steps();
      steps.subList(0, steps.size() - 1).forEach(step -> lines.add(operand(step) + ";"));
      History last = steps.get(steps.size() - 1);
      if (last instanceof History.Bind) {
        addLines(last, lines);
      } else {
        lines.add(operand(last));
      }
    } else if (history instanceof History.Choice choice && !choice.options().isEmpty()) {
      String separator = "";
      for (History option : choice.options()) {
        lines.add(separator + operand(option));
        separator = "+ ";
      }
    } else {
      lines.add(operand(history));
    }
  }

  private String inline(History history) {
    List<String> lines = new ArrayList<>();
    addLines(history, lines);
    return String.join(" ", lines);
  }

  private String operand(History history) {
    if (history.equals(History.SKIP)) {
      return "skip";
    } else if (history.equals(History.NEVER)) {
      return "never";
    } else if (history instanceof History.Update update) {
      return update(update);
    } else if (history instanceof History.Scoped scoped) {
      return scope(scoped, inline(scoped.body()));
    } else if (history instanceof History.Dispatch dispatch) {
      return "#" + variationOperand(dispatch.variation());
    } else if (history instanceof History.Use use) {
      return use.parameter().toString();
    } else if (history instanceof History.Loop loop) {
      return "for " + goal(loop.each()) + " do " + inline(loop.each().body().body()) + " done";
    } else if (history instanceof History.Call call) {
      return name(call.equation(), "", this::definition);
    }
    return "(" + inline(history) + ")";
  }

  /** Writes a {@code tell} or a {@code retract}. */
  public static String update(History.Update update) {
    String verb = update.tell() ? "tell " : "retract ";
    String options = update.facts().stream().map(fact -> verb + fact).collect(joining(" + "));
    return update.facts().size() == 1 ? options : "(" + options + ")";
  }

  /** Writes a {@code with} or a {@code without} around a body. */
  public static String scope(History.Scoped scoped, String body) {
    return (scoped.enter().tell() ? "with " : "without ")
        + scoped.enter().facts().stream().map(Object::toString).collect(joining(" + "))
        + " do "
        + body
        + " done";
  }

  private String binding(History.Bind bind) {
    String condition = bind.value().alwaysHolds() ? "" : " when " + goal(bind.value());
    return "dlet "
        + bind.parameter()
        + " = "
        + inline(bind.value().body().body())
        + condition
        + " in";
  }

  /** Writes a case's goal, with what each splice may be in its place. */
  public static String goal(Case each) {
    UnaryOperator<Term> fill =
        leaf ->
            leaf instanceof Term.Splice splice
                ? new Term.Variable(
                    each.splices().get(splice.index()).values().toString(), false, leaf.span())
                : leaf;
    return each.goal().map(fill).toString();
  }

  private String variation(Variation variation) {
    if (variation instanceof Variation.Append append) {
      return variationOperand(append.first()) + " ++ " + variationOperand(append.second());
    }
    if (variation instanceof Variation.OneOf choice) {
      return choice.options().isEmpty()
          ? "never"
          : choice.options().stream().map(this::variationOperand).collect(joining(" + "));
    }
    return variationOperand(variation);
  }

  private String variationOperand(Variation variation) {
    if (variation instanceof Variation.Named named) {
      return name(named.equation(), "", body -> " " + variation(body));
    }
    if (variation instanceof Variation.Later later) {
      return variationOperand(later.upTo(each -> false));
    }
    if (variation instanceof Variation.Cases block) {
      List<String> cases =
          block.cases().stream().map(c -> goal(c) + " -> " + inline(c.body().body())).toList();
      String line = "{ " + String.join(" | ", cases) + " }";
      return line.length() <= WIDTH - 20
          ? line
          : cases.stream()
              .map(c -> "\n    | " + c.replace("\n", "\n  "))
              .collect(joining("", "{", "\n  }"));
    }
    return "(" + variation(variation) + ")";
  }
}
