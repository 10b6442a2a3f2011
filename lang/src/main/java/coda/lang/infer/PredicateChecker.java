package coda.lang.infer;

import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.check.ArityCheck;
import coda.context.host.ClockFacts;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.OwnDeclaration;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.context.syntax.Variability;
import coda.context.syntax.VariabilityRule;
import coda.context.syntax.Watch;
import coda.lang.modules.LoadedModules;
import coda.lang.types.ScalarType;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Checks an app's predicates: each is declared or defined, the app never writes a {@code system} or
 * {@code given} one, and each column has one type.
 *
 * <p>Column types make it safe to pass values from Datalog to code. A {@code ?x} that the code uses
 * as an int must never be bound to 3.5.
 */
final class PredicateChecker {
  private final DiagnosticCollector diagnostics;
  private final DatalogNumberRules numbers;
  private final Map<Predicate, List<ScalarType>> columnTypes = new HashMap<>();
  private final Map<Predicate, PredicateDeclaration> system = new LinkedHashMap<>();
  private final Map<Predicate, PredicateDeclaration> given = new LinkedHashMap<>();
  private final Map<Predicate, Span> defined = new LinkedHashMap<>();
  private final Map<Predicate, PredicateDeclaration> declared = new HashMap<>();
  private final List<Atom> writes = new ArrayList<>();
  private final List<Atom> reads = new ArrayList<>();
  private final List<Goal> goals = new ArrayList<>();

  PredicateChecker(DiagnosticCollector diagnostics) {
    this.diagnostics = diagnostics;
    this.numbers = new DatalogNumberRules(diagnostics);
  }

  void checkContext(Clauses context) {
    context.declarations().forEach(this::declareSystem);
    context.own().forEach(this::declareOwn);
    context.outputs().forEach(output -> declareOwn(new OwnDeclaration(output, false)));
    context.given().forEach(this::declareGiven);
    context.facts().forEach(fact -> checkFact(fact, List.of(), true));
    for (Rule rule : context.rules()) {
      Map<String, ScalarType> variables = checkGoal(rule.body(), List.of());
      define(rule.head(), true);
      checkAtom(rule.head(), variables, List.of());
    }
    context.constraints().forEach(invariant -> checkGoal(invariant, List.of()));
    context.nevers().forEach(never -> checkGoal(never, List.of()));
    for (Goal query : context.queries()) {
      diagnostics.error(
          "misplaced-clause",
          query.span(),
          "an app's context cannot hold a query",
          "ask in code, with `adapt` or `for`");
    }
    context.envelope().forEach(this::checkEnvelope);
    numbers.solve();
  }

  /** An app may have an envelope only for its calls. */
  private void checkEnvelope(VariabilityRule clause) {
    Variability pattern = clause.pattern();
    if (pattern.members().stream().noneMatch(member -> given.containsKey(member.predicate()))) {
      diagnostics.error(
          "misplaced-clause",
          pattern.span(),
          "`volatile` and `oneof` say how a host changes, so they belong in a host file",
          "move this there, and declare the predicate `system` here"
              + (given.isEmpty() ? "" : "; or declare it `given`, if each call supplies it"));
      return;
    }
    if (clause.hasBody()) {
      diagnostics.error(
          "given-envelope",
          clause.body().span(),
          "the envelope of calls is fixed, so its declarations have no body",
          "write one declaration for each answer, or `_` for any value");
    }
    for (Variability.Member member : pattern.members()) {
      PredicateDeclaration declaration = given.get(member.predicate());
      if (declaration == null) {
        diagnostics.error(
            "given-envelope",
            member.span(),
            member.predicate() + " is not `given`, so it cannot be in the envelope of calls",
            member.predicate().suggest(given.keySet(), "declare it `given`, or remove it here"));
      } else if (!member.fits(declaration.columns())) {
        diagnostics.add(
            Diagnostic.error(
                    "column-type",
                    member.span(),
                    member + " does not fit `given " + declaration + "`",
                    "correct the values, or the declaration")
                .withNote(declaration.span(), "declared here"));
      }
    }
  }

  private void declareGiven(PredicateDeclaration declaration) {
    Predicate predicate = declaration.predicate();
    PredicateDeclaration other = declared.get(predicate);
    if (other != null && !given.containsKey(predicate)) {
      conflict(
          declaration,
          other,
          " is declared both as `given` and as the "
              + (system.containsKey(predicate) ? "host's" : "app's"),
          "remove one of the declarations");
    } else {
      given.putIfAbsent(predicate, declaration);
      declareColumns(declaration);
    }
  }

  private void declareSystem(PredicateDeclaration declaration) {
    system.putIfAbsent(declaration.predicate(), declaration);
    declareColumns(declaration);
  }

  private void declareOwn(OwnDeclaration own) {
    PredicateDeclaration declaration = own.declaration();
    Predicate predicate = declaration.predicate();
    PredicateDeclaration earlier = declared.get(predicate);
    if (system.containsKey(predicate)) {
      conflict(
          declaration,
          system.get(predicate),
          " is declared both as the host's and as the app's",
          "remove one of the declarations");
    } else if (!own.isPrivate() && predicate.module().isPresent()) {
      diagnostics.error(
          "duplicate-name",
          declaration.span(),
          predicate.unqualified() + " is declared both `own` and `private` in this file",
          "remove one of the declarations");
    } else if (own.isPrivate()
        && earlier != null
        && !earlier.span().source().equals(declaration.span().source())) {
      conflict(
          declaration,
          earlier,
          " is the name of a private predicate in two files",
          "rename the module, or one of the predicates");
    } else {
      defined.putIfAbsent(predicate, declaration.span());
      declareColumns(declaration);
    }
  }

  private void conflict(
      PredicateDeclaration declaration, PredicateDeclaration other, String problem, String help) {
    diagnostics.add(
        Diagnostic.error(
                "duplicate-name", declaration.span(), declaration.predicate() + problem, help)
            .withNote(other.span(), "also declared here"));
  }

  private void declareColumns(PredicateDeclaration declaration) {
    PredicateDeclaration earlier = declared.putIfAbsent(declaration.predicate(), declaration);
    if (earlier == null) {
      columnTypes.put(
          declaration.predicate(), declaration.columns().stream().map(ScalarType::of).toList());
    } else if (!earlier.columns().equals(declaration.columns())) {
      diagnostics.add(
          Diagnostic.error(
                  "column-type",
                  declaration.span(),
                  declaration.predicate() + " is declared with two different types",
                  "make the declarations agree")
              .withNote(earlier.span(), "first declared here"));
    }
  }

  /** Checks the atom of a stated fact, a {@code fact}, a {@code tell} or a {@code retract}. */
  void checkFact(Atom atom, List<ScalarType> splices, boolean defines) {
    define(atom, defines);
    checkAtom(atom, Map.of(), splices);
  }

  private void define(Atom atom, boolean defines) {
    PredicateDeclaration declaration = system.get(atom.predicate());
    if (declaration != null && ClockPredicate.includes(atom.predicate())) {
      diagnostics.add(
          ClockFacts.readOnly(
              atom.predicate(),
              atom.span(),
              "give your own predicate another name, or declare it `own`"));
    } else if (declaration != null) {
      diagnostics.add(
          Diagnostic.error(
                  "system-predicate",
                  atom.span(),
                  atom.predicate().name() + " belongs to the host, so the app can only read it",
                  "keep the app's facts in a predicate of its own")
              .withNote(declaration.span(), "declared `system` here"));
    } else if (given.containsKey(atom.predicate())) {
      diagnostics.add(
          Diagnostic.error(
                  "given-predicate",
                  atom.span(),
                  atom.predicate().name() + " is given by each call, so the app can only read it",
                  "keep the app's facts in a predicate of its own")
              .withNote(given.get(atom.predicate()).span(), "declared `given` here"));
    } else if (defines) {
      defined.putIfAbsent(atom.predicate(), atom.span());
      writes.add(atom);
    } else {
      reads.add(atom);
    }
  }

  /** Checks a goal, and returns the types of its variables. */
  Map<String, ScalarType> checkGoal(Goal goal, List<ScalarType> splices) {
    goals.add(goal);
    return checkGoal(goal, Map.of(), splices);
  }

  private Map<String, ScalarType> checkGoal(
      Goal goal, Map<String, ScalarType> outer, List<ScalarType> splices) {
    Map<String, ScalarType> variables = new HashMap<>(outer);
    Set<String> bound = new HashSet<>(outer.keySet());
    goal.variables().forEach(variable -> variables.putIfAbsent(variable.name(), ScalarType.any()));
    for (Literal.Match match : goal.ownMatches()) {
      if (match.isImplied()) {
        continue;
      }
      reads.add(match.atom().written());
      checkAtom(match.atom().written(), variables, splices);
      if (!match.negated()) {
        match.variables().forEach(variable -> bound.add(variable.name()));
      }
    }
    numbers.add(
        goal,
        bound,
        leaf -> scalarTypeOf(leaf, variables, splices),
        aggregate -> checkInside(aggregate, variables, splices));
    return variables;
  }

  /** Checks the body of an aggregate, and returns the type of its term. */
  private ScalarType checkInside(
      Literal.Aggregate aggregate, Map<String, ScalarType> outer, List<ScalarType> splices) {
    Map<String, ScalarType> groups = new HashMap<>(outer);
    groups.keySet().retainAll(aggregate.groups());
    return checkGoal(aggregate.ways(), groups, splices)
        .getOrDefault(Literal.Aggregate.VALUE, ScalarType.any());
  }

  private void checkAtom(Atom atom, Map<String, ScalarType> variables, List<ScalarType> splices) {
    List<ScalarType> columns = columnsOf(atom.predicate());
    for (int i = 0; i < columns.size(); i++) {
      Term argument = atom.arguments().get(i);
      ScalarType scalarType = scalarTypeOf(argument, variables, splices);
      if (!columns.get(i).unify(scalarType)) {
        Diagnostic mismatch =
            Diagnostic.error(
                "column-type",
                argument.span(),
                "column %d of %s holds %s, but %s is %s"
                    .formatted(
                        i + 1,
                        atom.predicate().name(),
                        DatalogNumberRules.plural(columns.get(i)),
                        argument,
                        DatalogNumberRules.withArticle(scalarType)),
                "a column holds one type throughout an app: int, float or string");
        PredicateDeclaration declaration = declared.get(atom.predicate());
        diagnostics.add(
            declaration == null
                ? mismatch
                : mismatch.withNote(declaration.span(), "declared here"));
      }
    }
  }

  private List<ScalarType> columnsOf(Predicate predicate) {
    return columnTypes.computeIfAbsent(
        predicate, p -> Stream.generate(ScalarType::any).limit(p.arity()).toList());
  }

  private static ScalarType scalarTypeOf(
      Term leaf, Map<String, ScalarType> variables, List<ScalarType> splices) {
    if (leaf instanceof Term.Value value) {
      if (value.constant() instanceof Constant.Text) {
        return ScalarType.of(ColumnType.STRING);
      }
      return value.writtenAsFloat() ? ScalarType.of(ColumnType.FLOAT) : ScalarType.number();
    }
    if (leaf instanceof Term.Splice splice) {
      return splices.get(splice.index());
    }
    ScalarType known =
        leaf instanceof Term.Variable variable ? variables.get(variable.name()) : null;
    return known == null ? ScalarType.any() : known;
  }

  /** Returns what the literals over time watch, in all the rules and goals that were checked. */
  List<Watch> watches() {
    return Watch.of(goals);
  }

  /** Propagates what has been learnt about column types since the last call. */
  void propagate() {
    numbers.solve();
  }

  /**
   * Reports unknown and silently shared predicates, and returns the column types of the app's own.
   */
  Map<Predicate, PredicateDeclaration> finish(LoadedModules modules) {
    numbers.solve();
    for (Atom atom : reads) {
      if (!declared.containsKey(atom.predicate()) && !defined.containsKey(atom.predicate())) {
        diagnostics.error(
            "unknown-predicate",
            atom.span(),
            "there is no predicate " + atom.predicate(),
            helpForUnknown(atom));
      }
    }
    Map<Predicate, Span> all = new LinkedHashMap<>();
    system.forEach((predicate, declaration) -> all.put(predicate, declaration.span()));
    given.forEach((predicate, declaration) -> all.put(predicate, declaration.span()));
    all.putAll(defined);
    ArityCheck.check(all, diagnostics);
    new SharedPredicateCheck(modules, writes, reads).check(diagnostics);
    Map<Predicate, PredicateDeclaration> own = new LinkedHashMap<>();
    defined.forEach(
        (predicate, span) ->
            own.put(
                predicate,
                new PredicateDeclaration(
                    predicate,
                    columnsOf(predicate).stream().map(ScalarType::defaulted).toList(),
                    span)));
    return own;
  }

  private String helpForUnknown(Atom unknown) {
    Set<Predicate> visible = new HashSet<>(system.keySet());
    visible.removeIf(Predicate::isParameter);
    visible.addAll(given.keySet());
    for (Map.Entry<Predicate, Span> definition : defined.entrySet()) {
      Predicate predicate = definition.getKey();
      if (predicate.module().isEmpty()
          || definition.getValue().source().equals(unknown.span().source())) {
        visible.add(predicate.unqualified());
      } else if (predicate.unqualified().equals(unknown.predicate())) {
        return predicate.module().orElseThrow()
            + " keeps its "
            + unknown.predicate()
            + " private; declare it `own` there to share it";
      }
    }
    return unknown
        .predicate()
        .suggest(
            visible,
            (ClockPredicate.writtenAs(unknown.predicate()).isPresent()
                    ? "for the clock's, write `import Clock` in this file; or "
                    : "")
                + "declare it `system` if the host supplies it; otherwise declare it `own`, or give it a fact, a rule or a `tell`");
  }
}
