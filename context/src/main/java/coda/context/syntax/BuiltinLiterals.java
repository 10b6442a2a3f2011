package coda.context.syntax;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Prose;
import coda.support.Spelling;
import coda.support.text.Cursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Desugars an atom that names a built-in to a comparison. {@code LESS(X, 3)} becomes {@code X < 3},
 * and {@code STRING_LENGTH(S, N)} becomes an equation between a {@link Term.Call} and {@code N}.
 * Later stages therefore see only two kinds of literal.
 */
public final class BuiltinLiterals {
  private static final Map<String, Literal.Comparison> COMPARISONS =
      Map.of(
          "EQUAL", Literal.Comparison.EQUAL,
          "NOT_EQUAL", Literal.Comparison.NOT_EQUAL,
          "LESS", Literal.Comparison.LESS,
          "LESS_EQUAL", Literal.Comparison.AT_MOST,
          "GREATER", Literal.Comparison.GREATER,
          "GREATER_EQUAL", Literal.Comparison.AT_LEAST);

  private static final Map<String, Term.Operator> OPERATORS =
      Map.of(
          "ADD", Term.Operator.ADD,
          "SUBTRACT", Term.Operator.SUBTRACT,
          "MULTIPLY", Term.Operator.MULTIPLY,
          "DIVIDE", Term.Operator.DIVIDE,
          "MODULUS", Term.Operator.MOD);

  /** The types of XML Schema that no value here has, so that a test for one never holds. */
  private static final String OTHER_TYPES =
      "(ANY_?URI|BASE64_?BINARY|BOOLEAN|BYTE|DATE|DATE_?TIME(_?STAMP)?|(DAY_?TIME_?|YEAR_?MONTH_?)?DURATION"
          + "|G_?(DAY|MONTH|MONTH_?DAY|YEAR|YEAR_?MONTH)|HEX_?BINARY|ID|IDREF|INT|IRI|LANGUAGE|LIST|LONG"
          + "|(NC|Q|SQ)?_?NAME|NMTOKEN|NOTATION|(NON_?)?(NEGATIVE|POSITIVE)_?INTEGER|NORMALIZED_?STRING"
          + "|PLAIN_?LITERAL|SHORT|TEXT|TIME|TOKEN|UNSIGNED_?(BYTE|INT|LONG|SHORT)|XML_?LITERAL|ENTITY|DOUBLE|FLOAT)";

  /** IRIS's built-ins on those types, on collations and on languages. */
  private static final String OUT_OF_SCOPE =
      "TO_"
          + OTHER_TYPES
          + "|TO_BASE64|IS_(NOT_)?DATATYPE|IRI_STRING|MATCHES_LANGUAGE_RANGE"
          + "|(BOOLEAN|DATE|DATE_?TIME|TIME|(DAY_?TIME_?|YEAR_?MONTH_?)?DURATION|XML_?LITERAL|PLAIN_?LITERAL|TEXT)"
          + "_(NOT|EQUAL|LESS|GREATER|ADD|SUBTRACT|MULTIPLY|DIVIDE|COMPARE|LENGTH|FROM)\\w*"
          + "|(ADD|SUBTRACT)_\\w+_(TO|FROM)_(DATE|TIME)\\w*|(LANG|STRING)_FROM_\\w+"
          + "|(YEAR|MONTH|DAY|HOUR|MINUTE|SECOND|TIMEZONE)S?_(PART|FROM_\\w+)"
          + "|STRING_(CONTAINS|STARTS_WITH|ENDS_WITH|SUBSTRING_BEFORE|SUBSTRING_AFTER)3"
          + "|STRING_(IRI_TO_URI|ESCAPE_HTML_URI)";

  private static final String UNSUPPORTED = "unsupported";

  private final boolean iris;
  private final ArithmeticEquations equations;

  /** Takes whether the text is IRIS's, and where to note the arithmetic that may need solving. */
  public BuiltinLiterals(boolean iris, ArithmeticEquations equations) {
    this.iris = iris;
    this.equations = equations;
  }

  /** Says which built-in was probably meant by a name that is none, or else gives some advice. */
  static String suggest(String name, String otherwise) {
    List<String> names = new ArrayList<>(COMPARISONS.keySet());
    names.addAll(OPERATORS.keySet());
    Builtin.named().forEach(builtin -> names.add(builtin.name()));
    return Spelling.suggest(name, names.stream().sorted().toList(), otherwise);
  }

  /**
   * Returns what an atom means, or null if its name is not a built-in's.
   *
   * @throws DiagnosticException if the built-in is out of scope, or is given wrong arguments
   */
  public Literal.@Nullable Compare desugar(Atom atom) {
    String name = atom.predicate().name();
    if (!Character.isUpperCase(name.charAt(0))) {
      return null;
    }
    List<Term> terms = atom.arguments();
    Literal.Comparison comparison = COMPARISONS.get(name);
    Term.Operator operator = OPERATORS.get(name.replaceFirst("^NUMERIC_", ""));
    if (comparison != null) {
      requireArity(atom, 2);
      return new Literal.Compare(comparison, terms.get(0), terms.get(1), false);
    }
    if (operator != null) {
      requireArity(atom, 3);
      return equations.add(
          new Term.Operation(operator, iris, terms.get(0), terms.get(1), atom.span()),
          terms.get(2));
    }
    if (name.startsWith("IS_NOT_") || name.equals("NOT_EXACT_EQUAL")) {
      Literal.Compare positive = call(name.replaceFirst("NOT_", ""), atom);
      return positive == null ? null : positive.opposite();
    }
    return call(name, atom);
  }

  private Literal.@Nullable Compare call(String name, Atom atom) {
    List<Term> terms = atom.arguments();
    Builtin builtin = builtinNamed(name, terms.size());
    if (name.matches("IS_" + OTHER_TYPES) && (iris || builtin == null)) {
      requireArity(atom, 1);
      return test(name, Builtin.FALSE, atom);
    }
    if (iris && builtin == Builtin.BUCKET) {
      // An IRIS program may have a predicate of this name.
      return null;
    }
    if (builtin == null) {
      if (name.matches(OUT_OF_SCOPE)) {
        throw unsupported(
            atom.span(),
            "the built-in " + atom.predicate().name(),
            "Coda has the built-ins on plain numbers and strings");
      }
      return null;
    }
    int inputs = builtin.arity();
    requireArity(atom, builtin.isTest() ? inputs : inputs + 1);
    if (builtin.takesPattern()) {
      RegexCheck.check(builtin, terms);
    }
    if (builtin.isTest()) {
      return failsAsWritten(builtin, terms)
          ? test("FALSE", Builtin.FALSE, new Atom("FALSE", List.of(), atom.span()))
          : test(name, builtin, atom);
    }
    Term call = new Term.Call(name, builtin, iris, terms.subList(0, inputs), atom.span());
    return new Literal.Compare(Literal.Comparison.EQUAL, call, terms.get(inputs), false);
  }

  /** A name may leave out its digit. */
  private static @Nullable Builtin builtinNamed(String written, int arity) {
    String name =
        switch (written) {
          case "IS_DOUBLE" -> "IS_FLOAT";
          case "ENCODE_FOR_URI" -> "STRING_URI_ENCODE";
          default -> written;
        };
    Builtin nearest = null;
    for (Builtin builtin : Builtin.named()) {
      if (builtin.name().equals(name)
          || builtin.name().equals(name + (builtin.isTest() ? arity : arity - 1))) {
        return builtin;
      }
      nearest =
          nearest == null && builtin.name().replaceFirst("\\d$", "").equals(name)
              ? builtin
              : nearest;
    }
    return nearest;
  }

  private Literal.Compare test(String name, Builtin builtin, Atom atom) {
    Term call = new Term.Call(name, builtin, iris, atom.arguments(), atom.span());
    return new Literal.Compare(
        Literal.Comparison.EQUAL, call, new Term.Value(Builtin.HOLDS, atom.span()), false);
  }

  /**
   * Decides a type test on written numbers, such as {@code IS_INTEGER(1.0)}. Later it could not,
   * since 1 and 1.0 are one constant.
   */
  private static boolean failsAsWritten(Builtin builtin, List<Term> terms) {
    List<Boolean> writtenAsFloat = new ArrayList<>();
    for (Term term : terms) {
      if (term instanceof Term.Value value) {
        writtenAsFloat.add(value.writtenAsFloat());
      }
    }
    return builtin == Builtin.IS_INTEGER
        ? writtenAsFloat.contains(true)
        : (builtin == Builtin.EXACT_EQUAL || builtin == Builtin.SAME_TYPE)
            && writtenAsFloat.contains(true)
            && writtenAsFloat.contains(false);
  }

  private static void requireArity(Atom atom, int arity) {
    if (atom.arguments().size() != arity) {
      throw Cursor.syntaxError(
          atom.span(),
          "the built-in "
              + atom.predicate().name()
              + " takes "
              + Prose.count(arity, "argument")
              + ", not "
              + atom.arguments().size(),
          "a built-in that computes a value takes its inputs first and its result last");
    }
  }

  /** Returns the refusal of a feature of IRIS that Coda leaves out. */
  public static DiagnosticException unsupported(Span place, String feature, String help) {
    return new DiagnosticException(
        Diagnostic.error(UNSUPPORTED, place, "Coda does not support " + feature, help));
  }

  /** Tells whether an error came from {@link #unsupported}, and so the text was valid IRIS. */
  public static boolean isUnsupported(DiagnosticException error) {
    return error.diagnostics().get(0).code().equals(UNSUPPORTED);
  }
}
