package coda.analysis.requires;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.analysis.bdd.BddChecker;
import coda.analysis.bdd.BddManager;
import coda.analysis.bdd.StateEncoding;
import coda.analysis.ground.AbstractFact;
import coda.analysis.model.Model;
import coda.context.Source;
import coda.context.engine.Database;
import coda.context.formats.HeaderMode;
import coda.context.host.AppContext;
import coda.context.host.HostContext;
import coda.context.host.HostFile;
import coda.context.host.HostLoader;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.GraphAlgorithms;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** The weakest condition on a host that stands still under which an app is viable. */
public final class WeakestPrecondition {
  private static final int MAX_EXAMPLES = 4;

  /**
   * Whether the verifier had no doubt to settle against the app, so that the condition is necessary
   * too.
   */
  public final boolean weakest;

  /** Whether it is enough for a host that changes to meet it in each state. */
  public final boolean survivesChange;

  /** Whether no host meets it. */
  public final boolean impossible;

  /** Each must be met. */
  public final List<String> lines = new ArrayList<>();

  /** The condition in independent parts, each some lists of demands of which one must be met. */
  final List<List<List<FeatureLiteral>>> parts = new ArrayList<>();

  private final BddManager bdds;
  private final Map<Integer, Feature> features = new TreeMap<>();

  /** Takes the model of an app on the host that {@link #anyHost} makes. */
  public WeakestPrecondition(Model model) {
    BddChecker symbolic = new BddChecker(model.program());
    StateEncoding encoding = symbolic.encoding;
    this.bdds = encoding.bdds;
    int safe = bdds.keep(bdds.not(symbolic.unsafeHosts(BddManager.TRUE, false)));
    this.impossible = safe == BddManager.FALSE;
    this.survivesChange = symbolic.unsafeHosts(safe, true) == BddManager.FALSE;
    boolean exact =
        safe == BddManager.TRUE
            || model.context().goals.encoded().stream()
                .allMatch(truth -> encoding.valueOf(truth.sure()) == encoding.valueOf(truth.may()));
    this.weakest = (impossible || write(findFeatures(model, encoding, safe))) && exact;
  }

  /**
   * Returns a host on which each predicate that an app reads may have any facts. It tells apart the
   * values of a few given ones.
   */
  public static HostContext anyHost(AppContext app, Function<Predicate, List<Fact>> examples) {
    String text =
        app.system().stream()
            .filter(p -> !ClockPredicate.includes(p))
            .sorted()
            .map(p -> p.isParameter() ? anyCases(p) : anyFacts(p, examples.apply(p)))
            .collect(joining());
    HostContext host =
        HostLoader.load(
            List.of(
                new HostFile("any host", () -> new Source("any host", text), HeaderMode.UNKNOWN)),
            Database.DEFAULT_MAX_DERIVED);
    app.system().forEach(p -> ClockPredicate.of(p).ifPresent(host.clock()::provide));
    return host;
  }

  private static String anyFacts(Predicate predicate, List<Fact> examples) {
    return "volatile "
        + predicate.applied(Collections.nCopies(predicate.arity(), "_"))
        + examples.stream().limit(MAX_EXAMPLES).map(fact -> ", " + fact).collect(joining())
        + ".\n";
  }

  /** One case, which may give any values or none, does all that any cases of a parameter can. */
  private static String anyCases(Predicate parameter) {
    return "volatile any_value_of_%1$s(_). dlet ~%1$s = V when any_value_of_%1$s(V).\n"
        .formatted(parameter.name().substring(1));
  }

  /**
   * Joins the abstract facts of which it matters only whether one holds. Returns the condition over
   * one level for each feature.
   */
  private int findFeatures(Model model, StateEncoding encoding, int condition) {
    BitSet tested = bdds.support(condition);
    int reduced = condition;
    for (Predicate predicate :
        model.input().app().context().system().stream()
            .sorted()
            .filter(model.context().grounder::hasEvaluated)
            .filter(each -> !ClockPredicate.includes(each))
            .toList()) {
      Map<Integer, AbstractFact> facts = new LinkedHashMap<>();
      model
          .context()
          .grounder
          .factsOf(predicate)
          .forEach(
              (abstractFact, truth) ->
                  facts.put(encoding.levelOf(truth.sure().variable), abstractFact));
      List<AbstractFact> all = List.copyOf(facts.values());
      for (List<Integer> alike :
          interchangeable(condition, facts.keySet().stream().filter(tested::get).toList())) {
        Optional<Feature> joint =
            Feature.of(alike.stream().map(level -> requireNonNull(facts.get(level))).toList(), all)
                .filter(feature -> !feature.facts().stream().allMatch(AbstractFact::isGround));
        for (int level : alike) {
          if (joint.isEmpty() || level == alike.get(0)) {
            features.put(
                level,
                joint
                    .or(() -> Feature.of(List.of(requireNonNull(facts.get(level))), all))
                    .orElseThrow());
          } else {
            reduced = bdds.restrict(reduced, bdds.literal(level, false));
          }
        }
      }
    }
    return reduced;
  }

  /**
   * Two levels matter only through their disjunction if setting either leaves the same condition.
   */
  private Collection<List<Integer>> interchangeable(int condition, List<Integer> levels) {
    Map<Integer, List<Integer>> groups = new LinkedHashMap<>();
    for (int level : levels) {
      groups
          .computeIfAbsent(
              bdds.restrict(condition, bdds.literal(level, true)), key -> new ArrayList<>())
          .add(level);
    }
    return groups.values();
  }

  /**
   * Writes each independent part in the shorter of its two normal forms. Returns false if only a
   * sample would fit.
   */
  private boolean write(int condition) {
    Optional<List<Map<Integer, Boolean>>> forbidden =
        IrredundantCover.of(bdds, bdds.not(condition));
    if (forbidden.isEmpty()) {
      Optional<List<Map<Integer, Boolean>>> allowed = IrredundantCover.of(bdds, condition);
      List<Map<Integer, Boolean>> options =
          allowed.orElseGet(() -> List.of(IrredundantCover.sample(bdds, condition)));
      lines.add(anyOf(options));
      demands(options.get(0), true).forEach(demand -> parts.add(List.of(List.of(demand))));
      return allowed.isPresent();
    }
    for (List<Map<Integer, Boolean>> part : independent(forbidden.get())) {
      List<List<FeatureLiteral>> clauses = part.stream().map(term -> demands(term, false)).toList();
      parts.add(clauses);
      int whole = bdds.not(bdds.combine(false, part.stream().mapToInt(this::diagramOf).toArray()));
      IrredundantCover.of(bdds, whole)
          .filter(options -> size(options) <= size(part))
          .ifPresentOrElse(
              options -> lines.add(anyOf(options)),
              () ->
                  clauses.forEach(
                      clause ->
                          lines.add(
                              Prose.list(
                                  clause.stream().map(FeatureLiteral::toString).toList(), "or"))));
    }
    lines.sort(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));
    return true;
  }

  private static List<List<Map<Integer, Boolean>>> independent(List<Map<Integer, Boolean>> terms) {
    return GraphAlgorithms.components(
        terms,
        term ->
            terms.stream()
                .filter(other -> !Collections.disjoint(term.keySet(), other.keySet()))
                .toList());
  }

  private int diagramOf(Map<Integer, Boolean> term) {
    return bdds.combine(
        true,
        term.entrySet().stream()
            .mapToInt(literal -> bdds.literal(literal.getKey(), literal.getValue()))
            .toArray());
  }

  private static int size(List<Map<Integer, Boolean>> terms) {
    return terms.stream().mapToInt(Map::size).sum();
  }

  /** Returns what a term asks or, if not, the demands that would each break it. */
  private List<FeatureLiteral> demands(Map<Integer, Boolean> term, boolean asked) {
    return term.entrySet().stream()
        .map(
            literal ->
                new FeatureLiteral(
                    requireNonNull(features.get(literal.getKey())), literal.getValue() == asked))
        .sorted(
            Comparator.comparing((FeatureLiteral demand) -> !demand.present())
                .thenComparing(demand -> demand.feature().facts().get(0)))
        .toList();
  }

  private String anyOf(List<Map<Integer, Boolean>> options) {
    List<String> written =
        options.stream()
            .map(option -> demands(option, true))
            .sorted(
                Comparator.<List<FeatureLiteral>>comparingInt(List::size)
                    .thenComparing(option -> !option.get(0).present())
                    .thenComparing(option -> option.get(0).feature().facts().get(0)))
            .map(option -> option.stream().map(FeatureLiteral::toString).collect(joining(" and ")))
            .toList();
    return size(options) == options.size()
        ? Prose.list(written, "or")
        : String.join(", or ", written);
  }
}
