package coda.analysis.specialise;

import coda.analysis.ground.ColumnFamily;
import coda.analysis.ground.ValueRegion;
import coda.analysis.program.FactUpdate;
import coda.analysis.relevance.Relevance;
import coda.analysis.values.CaseSplitter;
import coda.analysis.values.ColumnDomains;
import coda.analysis.values.MergePoint;
import coda.analysis.values.Origin;
import coda.analysis.values.Rounds;
import coda.analysis.values.Value;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.lang.code.PlainType;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What the specialiser keeps from one round to the next. Each part only grows, except that what
 * mentions regions is forgotten when the regions change.
 */
final class Knowledge {
  /** A computed value can be listed if it has at most this many cases. */
  private static final int MAX_LISTED = 40;

  /** Nothing new is listed after this many rounds, since each case may lead to further ones. */
  private static final int LISTING_ROUNDS = 12;

  final Rounds rounds = new Rounds();
  final Limits limits;
  final Relevance relevance;
  final Columns columns;
  final ColumnDomains domains;
  final CaseSplitter splitter;

  /** Every update that the app has been seen to make. */
  final Set<FactUpdate> updates = new LinkedHashSet<>();

  /** The recursions that have too many different calls to tell apart. */
  final Set<Recursion.Kind> unbounded = new HashSet<>();

  /** What each call that leads back to itself has been seen to return. */
  final Map<Procedures.Call, RecursiveResults> recursiveResults = new HashMap<>();

  /** The {@code for} loops that can be entered again from their own body. */
  final Set<CoreExpr.For> reentrantLoops = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The most answers that a goal has had. */
  int mostAnswers;

  /** Whether {@link Limits#lists} makes a difference. */
  boolean canList;

  private final List<FactUpdate> written;
  private final IdentityHashMap<Object, CodeUnit> closures = new IdentityHashMap<>();
  private final IdentityHashMap<CoreExpr, CodeUnit> bodies = new IdentityHashMap<>();
  private final Map<Object, Origin> origins = new HashMap<>();
  private final Map<Object, MergePoint> mergePoints = new HashMap<>();
  private int cutsVersion;

  /** Takes the updates of constants that inference has found, which saves a round for each. */
  Knowledge(Limits limits, Relevance relevance, Columns columns, List<FactUpdate> written) {
    this.limits = limits;
    this.relevance = relevance;
    this.columns = columns;
    this.written = written;
    this.domains = new ColumnDomains(columns.cuts, rounds);
    this.splitter = new CaseSplitter(domains, rounds, limits.cases());
    this.cutsVersion = columns.cuts.version();
    updates.addAll(written);
  }

  /** Ends a round, and tells whether it has learnt anything. If not, its program is complete. */
  boolean endRound() {
    if (domains.endRound()) {
      updates.clear();
      updates.addAll(written);
    }
    if (cutsVersion != columns.cuts.version()) {
      cutsVersion = columns.cuts.version();
      updates.removeIf(update -> update.columns().stream().anyMatch(ValueRegion.class::isInstance));
      recursiveResults.clear();
      mergePoints.clear();
      rounds.needAnother();
    }
    return rounds.advance();
  }

  /** Returns the code of a closure that is made in an environment. */
  CodeUnit closure(Object source, List<CoreExpr> parts, Environment environment) {
    return closures.computeIfAbsent(source, key -> code(source, parts, environment));
  }

  /** Returns the code of an expression that runs as a procedure. */
  CodeUnit body(CoreExpr body, Environment environment) {
    return bodies.computeIfAbsent(body, key -> code(body, List.of(body), environment));
  }

  private CodeUnit code(Object source, List<CoreExpr> parts, Environment environment) {
    List<Binder> captured =
        parts.stream()
            .flatMap(part -> relevance.uses(part).stream())
            .filter(environment.variables()::containsKey)
            .distinct()
            .toList();
    return new CodeUnit(source, captured, closures.size() + bodies.size());
  }

  /**
   * Returns the origin of the values that some place makes. Its name must be a value, such as a
   * span.
   */
  Origin origin(Object name, @Nullable PlainType type) {
    return origins.computeIfAbsent(name, key -> new Origin(type));
  }

  MergePoint mergePoint(Object... name) {
    return mergePoints.computeIfAbsent(List.of(name), key -> new MergePoint(rounds));
  }

  int maxPaths() {
    return Math.max(limits.paths(), 2 * mostAnswers);
  }

  /** Returns each constant or region that a value may be in a column of a family. */
  List<Object> classify(Value value, ColumnFamily family, ColumnType type) {
    List<Value> members = splitter.members(value);
    if (type == ColumnType.INT && family.root().isMixed()) {
      members.forEach(member -> list(family, fewValuesOf(member)));
    }
    return members.size() == 1
        ? domains.classify(members.get(0), family, type)
        : members.stream()
            .flatMap(member -> domains.classify(member, family, type).stream())
            .distinct()
            .toList();
  }

  /** Cuts a family at each case of a computed value, if they are few and the limits say so. */
  void list(ColumnFamily family, Collection<Constant> cases) {
    if (cases.size() <= MAX_LISTED && !family.root().cuts().containsAll(cases)) {
      canList = true;
      if (limits.lists() && rounds.number() < LISTING_ROUNDS) {
        cases.forEach(each -> columns.cuts.cutAt(family, each));
      }
    }
  }

  /** Returns the whole numbers that an unknown one may be, or nothing if they are many. */
  private static List<Constant> fewValuesOf(Value value) {
    if (value instanceof Value.Open open
        && open.region().sort() == ValueRegion.Sort.WHOLE
        && open.region().low() instanceof Constant.Int low
        && open.region().high() instanceof Constant.Int high
        && (double) high.value() - low.value() < MAX_LISTED) {
      return LongStream.rangeClosed(low.value(), high.value())
          .limit(MAX_LISTED)
          .<Constant>mapToObj(Constant.Int::new)
          .toList();
    }
    return List.of();
  }
}
