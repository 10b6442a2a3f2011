package coda.context.formats;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.ArithmeticEquations;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.BuiltinLiterals;
import coda.context.syntax.Clauses;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.support.text.Cursor;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Parses a program in the syntax of the IRIS reasoner, by recursive descent. After an error it
 * reports it and skips to the next clause.
 *
 * <pre>
 * clause  = atom [":-" [body]] "." | "?-" body "."
 * body    = literal {("," | "and") literal}
 * literal = ["not" | "naf" | "!"] (atom | term comparison term | term operator term "=" term)
 * </pre>
 */
public final class IrisParser {
  private static final List<Literal.Comparison> LONGEST_FIRST =
      List.of(
          Literal.Comparison.NOT_EQUAL,
          Literal.Comparison.AT_MOST,
          Literal.Comparison.AT_LEAST,
          Literal.Comparison.EQUAL,
          Literal.Comparison.LESS,
          Literal.Comparison.GREATER);

  private static final Map<String, Term.Operator> OPERATORS =
      Map.of(
          "+",
          Term.Operator.ADD,
          "-",
          Term.Operator.SUBTRACT,
          "*",
          Term.Operator.MULTIPLY,
          "/",
          Term.Operator.DIVIDE,
          "%",
          Term.Operator.MOD);

  private final IrisScanner in;
  private final ArithmeticEquations equations = new ArithmeticEquations();
  private final BuiltinLiterals builtins = new BuiltinLiterals(true, equations);

  /** The first test that would tell 1 from 1.0 in IRIS, and cannot here. */
  private @Nullable Span typeTest;

  /** The first arithmetic that may give a decimal such as 3.0. */
  private @Nullable Span decimalResult;

  private IrisParser(Source source) {
    this.in = new IrisScanner(source);
  }

  /** Parses a file. Its facts go to a consumer, and not into the result. */
  public static Clauses file(Source source, DiagnosticCollector diagnostics, Consumer<Atom> facts) {
    IrisParser parser = new IrisParser(source);
    Clauses clauses = Clauses.empty();
    for (boolean more = true; more; ) {
      try {
        more = parser.clause(clauses, facts);
      } catch (DiagnosticException e) {
        diagnostics.addAll(e);
        parser.in.skipClause();
      }
    }
    parser.warnOfLostTypes(diagnostics);
    return clauses;
  }

  /**
   * Parses a text that is one goal, with or without {@code ?-} and a full stop.
   *
   * @throws DiagnosticException at the first error
   */
  public static Goal goal(Source source) {
    IrisParser parser = new IrisParser(source);
    parser.in.take("?-");
    Goal goal = parser.body();
    parser.in.take(".");
    if (!parser.in.atEnd()) {
      throw parser.in.unexpected("`,` or the end of the goal", "separate literals with commas");
    }
    return goal;
  }

  private boolean clause(Clauses clauses, Consumer<Atom> facts) {
    if (in.atEnd()) {
      return false;
    }
    if (in.take("?-")) {
      clauses.queries().add(body());
    } else {
      Atom head = head();
      Goal body = in.take(":-") && !in.atFullStop() ? body() : Goal.always(head.span());
      if (body.literals().isEmpty() && head.isGround()) {
        facts.accept(head);
      } else {
        clauses.rules().add(new Rule(head, body));
      }
    }
    in.expect(
        ".", "end a clause with a full stop, and separate the literals of a body with commas");
    return true;
  }

  private Atom head() {
    if (in.at(":-")) {
      throw in.unexpected("a rule's head", "IRIS has no constraints; put this one in a .dl file");
    }
    Literal head = literal();
    if (head instanceof Literal.Compare c
        && c.comparison() == Literal.Comparison.EQUAL
        && !c.computes()) {
      throw BuiltinLiterals.unsupported(
          head.span(),
          "head equality (`=` in the head of a rule or as a fact)",
          "derive a predicate such as same(?X, ?Y), and use it in the rules");
    }
    if (!(head instanceof Literal.Match match) || match.negated()) {
      throw Cursor.syntaxError(
          head.span(),
          "a "
              + (head instanceof Literal.Match ? "negation" : "built-in")
              + " cannot be a fact or the head of a rule",
          "state or derive a predicate of your own");
    }
    if (in.at(",") || in.atWord("and")) {
      throw in.unexpected("`:-` or `.`", "a rule has one head; write a rule for each");
    }
    return match.atom();
  }

  private Goal body() {
    int start = in.start();
    List<Literal> literals = new ArrayList<>();
    do {
      literals.add(literal());
    } while (in.take(",") || in.takeWord("and"));
    return new Goal(quantifyApart(equations.solve(literals)), in.spanFrom(start));
  }

  /**
   * Each negated atom is quantified on its own, even where two share the name of a free variable.
   */
  private static List<Literal> quantifyApart(List<Literal> literals) {
    Set<String> bound =
        new HashSet<>(BoundVariables.boundVariables(new Goal(literals, literals.get(0).span())));
    Map<String, Integer> earlierUses = new HashMap<>();
    List<Literal> renamed = new ArrayList<>();
    for (Literal literal : literals) {
      if (literal instanceof Literal.Match && literal.negated()) {
        renamed.add(
            literal.map(
                leaf ->
                    leaf instanceof Term.Variable v
                        ? new Term.Variable(
                            v.name() + "'".repeat(earlierUses.getOrDefault(v.name(), 0)),
                            true,
                            v.span())
                        : leaf));
        literal.variables().stream()
            .map(Term.Variable::name)
            .distinct()
            .filter(name -> !bound.contains(name))
            .forEach(name -> earlierUses.merge(name, 1, Integer::sum));
      } else {
        renamed.add(literal);
      }
    }
    return List.copyOf(renamed);
  }

  private Literal literal() {
    boolean negated = in.takeWord("not") || in.takeWord("naf") || in.take("!");
    Literal literal = in.atPredicate() ? atom() : infix();
    if (decimalResult == null
        && literal instanceof Literal.Compare c
        && c.left() instanceof Term.Operation operation
        && (operation.operator() == Term.Operator.DIVIDE || in.hasSeenDecimal())) {
      decimalResult = literal.span();
    }
    return negated ? literal.opposite() : literal;
  }

  private Literal atom() {
    int start = in.start();
    String name = in.name();
    List<Term> arguments = new ArrayList<>();
    if (in.take("(") && !in.take(")")) {
      do {
        arguments.add(in.term());
      } while (in.take(","));
      in.expect(
          ")",
          "separate arguments with commas; compute in a literal of its own, as in `?X + 1 = ?Y`");
    }
    Atom atom = new Atom(name, List.copyOf(arguments), in.spanFrom(start));
    if (LONGEST_FIRST.stream().anyMatch(comparison -> in.at(comparison.symbol()))) {
      throw IrisScanner.notAConstant(atom.span());
    }
    Literal.Compare builtin = builtins.desugar(atom);
    if (builtin == null) {
      return new Literal.Match(atom, false);
    }
    if (typeTest == null
        && name.matches("(NOT_)?EXACT_EQUAL|SAME_TYPE|IS_(NOT_)?INTEGER")
        && !atom.isGround()) {
      typeTest = atom.span();
    }
    return builtin;
  }

  private Literal infix() {
    Term left = in.term();
    for (Literal.Comparison comparison : LONGEST_FIRST) {
      if (in.take(comparison.symbol())) {
        Literal compare = new Literal.Compare(comparison, left, in.term(), false);
        if (operator() != null) {
          throw Cursor.syntaxError(
              compare.span(),
              "arithmetic cannot stand after a comparison in IRIS",
              "write it first, in the form `?X + 1 = ?Y`");
        }
        return compare;
      }
    }
    Term.Operator operator = operator();
    if (operator == null) {
      throw in.unexpected(
          "a comparison or an operator",
          "write, say, `?X < 3` or `?X - 1 = ?Y`; a minus that touches a digit is a sign");
    }
    Term right = in.term();
    in.expect("=", "arithmetic has one shape in IRIS: `A op B = C`");
    return equations.add(
        new Term.Operation(operator, true, left, right, left.span().to(right.span())), in.term());
  }

  private Term.@Nullable Operator operator() {
    if (!in.atNumber()) {
      for (Map.Entry<String, Term.Operator> operator : OPERATORS.entrySet()) {
        if (in.take(operator.getKey())) {
          return operator.getValue();
        }
      }
    }
    return null;
  }

  private void warnOfLostTypes(DiagnosticCollector diagnostics) {
    Span whole = in.firstWholeDecimal() != null ? in.firstWholeDecimal() : decimalResult;
    if (typeTest != null && whole != null) {
      diagnostics.add(
          Diagnostic.warning(
                  "whole-decimal",
                  typeTest,
                  "this test takes a number such as 2.0 for an integer, where IRIS takes it for a decimal",
                  "numbers of equal value are one constant; mark the kind in a column of its own")
              .withNote(whole, "such a number may come from here"));
    }
  }
}
