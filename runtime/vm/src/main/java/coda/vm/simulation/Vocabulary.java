package coda.vm.simulation;

import coda.analysis.cfg.HistoryOutline;
import coda.context.calendar.InstantSearch;
import coda.context.engine.Database;
import coda.context.host.ClockFacts;
import coda.context.syntax.Atom;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Term;
import coda.context.syntax.Variability;
import coda.context.syntax.Variability.Member;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.ContextView;
import coda.vm.runtime.HostRuntime;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The constants that a host and an app speak of: to complete what a user types, and to draw changes
 * that reach their edge cases.
 */
final class Vocabulary {
  private static final int MAX_ROWS = 2000;

  private final List<Variability> envelope;
  private final Set<Predicate> outputs;
  private final ClockFacts clock;
  private final boolean hasDailyTimers;
  private final ContextView view;
  private final List<Atom> atoms = new ArrayList<>();
  private final List<Constant> compared = new ArrayList<>();
  private final Map<Predicate, PredicateDeclaration> types = new HashMap<>();

  Vocabulary(HostRuntime host, @Nullable AppInstance app, ContextView view, List<AppInstance> all) {
    Set<Predicate> read =
        host.context()
            .database()
            .rules()
            .beneath(app == null ? Set.of() : app.definition().context().system());
    this.outputs = host.context().outputs();
    // An output is moved only in place of an app that is not loaded, and where no policy would have
    // kept that out.
    Set<Predicate> taken =
        new HashSet<>(
            host.context()
                .database()
                .rules()
                .beneath(
                    host.context().policies().stream()
                        .flatMap(policy -> policy.predicates().stream())
                        .toList()));
    all.forEach(each -> taken.addAll(each.definition().context().outputs()));
    this.envelope =
        host.context().envelope().declared().stream()
            .filter(
                each -> {
                  Predicate first = each.members().get(0).predicate();
                  return outputs.contains(first)
                      ? read.contains(first) && !taken.contains(first)
                      : !ClockPredicate.includes(first) || read.contains(first);
                })
            .toList();
    this.clock = host.context().clock();
    this.hasDailyTimers = app != null && app.definition().hasDailyTimers();
    this.view = view;
    addRules(host.context().database());
    host.context().constraints().declared().forEach(this::add);
    if (app != null) {
      addRules(app.database());
      new HistoryOutline(app.definition().compiled().history())
          .cases()
          .forEach(each -> add(each.goal()));
      app.definition()
          .context()
          .clauses()
          .declarations()
          .forEach(declaration -> types.put(declaration.predicate(), declaration));
    }
  }

  private void addRules(Database database) {
    database.rules().strata().stream()
        .flatMap(List::stream)
        .flatMap(predicate -> database.rules().rulesOf(predicate).stream())
        .forEach(
            rule -> {
              atoms.add(rule.head());
              add(rule.body());
            });
  }

  private void add(Goal goal) {
    goal.matches().forEach(match -> atoms.add(match.atom()));
    goal.literals().stream()
        .filter(
            literal -> literal instanceof Literal.Compare || literal instanceof Literal.Aggregate)
        .flatMap(literal -> literal.leaves().stream())
        .filter(Term.Value.class::isInstance)
        .forEach(leaf -> compared.add(((Term.Value) leaf).constant()));
  }

  /** Returns the constants that are known in a column of the predicates of some name. */
  Set<Constant> constants(String name, int column) {
    java.util.function.Predicate<Predicate> wanted =
        predicate -> predicate.name().equals(name) && column < predicate.arity();
    Set<Constant> constants = new TreeSet<>();
    view.predicates().stream()
        .filter(wanted)
        .flatMap(predicate -> view.rowsOf(predicate).stream().limit(MAX_ROWS))
        .forEach(row -> constants.add(row.get(column)));
    atoms.stream()
        .filter(atom -> wanted.test(atom.predicate()))
        .map(atom -> atom.arguments().get(column))
        .filter(Term.Value.class::isInstance)
        .forEach(term -> constants.add(((Term.Value) term).constant()));
    envelope.stream()
        .flatMap(declaration -> declaration.members().stream())
        .filter(member -> wanted.test(member.predicate()))
        .flatMap(member -> Stream.ofNullable(member.constants().get(column)))
        .forEach(constants::add);
    return constants;
  }

  /**
   * Draws a command that tells or retracts a member of the envelope, or sets the clock, if any can
   * matter.
   */
  Optional<String> move(RandomGenerator random) {
    if (hasDailyTimers && random.nextInt(2 * envelope.size() + 2) == 0) {
      return Optional.of(clock.site().clockCommand(withinAYear(random)));
    }
    if (envelope.isEmpty()) {
      return Optional.empty();
    }
    Variability declaration = pick(envelope, random);
    Member member = pick(declaration.members(), random);
    List<Constant> values = new ArrayList<>();
    boolean retracts = declaration.count() == Variability.Count.ANY && random.nextBoolean();
    for (int column = 0; column < member.slots().size(); column++) {
      List<Constant> options = candidates(member, column, random);
      if (options.isEmpty()) {
        return Optional.empty();
      }
      values.add(pick(options, random));
    }
    Optional<ClockPredicate> ofClock = ClockPredicate.of(member.predicate());
    if (ofClock.isPresent()) {
      return Optional.of(
          clock
              .site()
              .clockCommand(
                  instantOf(ofClock.get(), new Fact(member.predicate(), values), random)));
    }
    List<Fact> present =
        view.rowsOf(member.predicate()).stream()
            .limit(MAX_ROWS)
            .map(row -> new Fact(member.predicate(), row))
            .filter(member::matches)
            .toList();
    boolean isOutput = outputs.contains(member.predicate());
    return Optional.of(
        (retracts && !present.isEmpty())
            ? (isOutput ? "pretend not " : "retract ") + pick(present, random)
            : (isOutput ? "pretend " : "tell ") + member.predicate().applied(values));
  }

  /**
   * Errors gather at zero, at the ends of a range and beside the constants that a value is compared
   * with.
   */
  private List<Constant> candidates(Member member, int column, RandomGenerator random) {
    Variability.Slot slot = member.slots().get(column);
    List<Constant> seeds = new ArrayList<>(constants(member.predicate().name(), column));
    seeds.addAll(compared);
    Stream.of(0L, random.nextLong(-100, 1000), "", "other" + random.nextInt(3))
        .map(Constant::of)
        .forEach(seeds::add);
    if (slot instanceof Variability.Range range) {
      double inside =
          range.low().toDecimal().doubleValue()
              + random.nextDouble()
                  * range.high().toDecimal().subtract(range.low().toDecimal()).doubleValue();
      seeds.addAll(
          List.of(
              range.low(), range.high(), Constant.of(range.whole() ? Math.rint(inside) : inside)));
    }
    PredicateDeclaration declared = types.get(member.predicate());
    return seeds.stream()
        .flatMap(
            seed ->
                seed instanceof Constant.Text
                    ? Stream.of(seed)
                    : Stream.of(0.0, 0.0, 1.0, -1.0, 0.5)
                        .map(step -> Constant.of(seed.toDecimal().add(BigDecimal.valueOf(step)))))
        .filter(
            value ->
                slot.admits(value)
                    && !(value instanceof Constant.Decimal)
                    && (declared == null || declared.columns().get(column).admits(value)))
        .toList();
  }

  private static <T> T pick(List<T> options, RandomGenerator random) {
    return options.get(random.nextInt(options.size()));
  }

  /**
   * Draws an instant at which the clock has a fact. Any will do for the sun, which is slow to
   * search, or for a date that does not exist.
   */
  private Instant instantOf(ClockPredicate predicate, Fact fact, RandomGenerator random) {
    Instant any = withinAYear(random);
    if (predicate == ClockPredicate.SUN) {
      return any;
    }
    InstantSearch search = new InstantSearch(clock.site(), Map.of(predicate, fact::equals));
    return search
        .from(predicate == ClockPredicate.DATE ? search.startOfYear(fact) : any)
        .orElse(any);
  }

  private Instant withinAYear(RandomGenerator random) {
    return clock
        .site()
        .local(
            clock
                .instant()
                .truncatedTo(ChronoUnit.MINUTES)
                .plus(Duration.ofMinutes(random.nextInt(366 * 24 * 60))))
        .toInstant();
  }
}
