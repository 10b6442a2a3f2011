package coda.host.service;

import coda.context.engine.Database;
import coda.context.host.HostContext;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import coda.vm.runtime.AppInstance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Lists the facts of the host or of an app, and the declarations of the envelope, a page at a time.
 * Any thread may call this. Facts are read on the loop, and searched and sorted off it.
 */
public final class ContextLists {
  /** Where a fact comes from, in the order of a list. */
  public enum Kind {
    STATED,
    OUTPUT,
    DERIVED
  }

  /**
   * What a list is narrowed to.
   *
   * @param predicates names, or none for all
   * @param about a value that an item must have, without its quotes
   * @param search words that its text must have, in any case
   */
  public record Filter(Set<String> predicates, @Nullable String about, List<String> search) {
    boolean admits(Predicate predicate) {
      return predicate.isNameable()
          && (predicates.isEmpty() || predicates.contains(predicate.name()));
    }

    boolean admits(List<? extends @Nullable Constant> values, Object item) {
      if (about != null
          && values.stream().noneMatch(value -> value != null && value.unquoted().equals(about))) {
        return false;
      }
      String text = search.isEmpty() ? "" : item.toString().toLowerCase(Locale.ROOT);
      return search.stream().allMatch(word -> text.contains(word.toLowerCase(Locale.ROOT)));
    }
  }

  /** Which items of a list are wanted. */
  public record Page(int offset, int limit) {
    public <T> List<T> of(List<T> all) {
      return all.stream().skip(offset).limit(limit).toList();
    }
  }

  /** A fact that holds. Only an output has apps, which publish it. */
  public record Entry(Fact fact, Kind kind, List<String> apps) {}

  /**
   * The facts that pass a filter.
   *
   * @param absent a goal for each predicate that has rules and no facts
   */
  public record FactList(List<Entry> entries, List<String> absent) {
    private FactList narrowed(Filter filter) {
      return new FactList(
          entries.stream()
              .filter(entry -> filter.admits(entry.fact.values(), entry.fact))
              .sorted(Comparator.comparing(Entry::kind).thenComparing(Entry::fact))
              .toList(),
          absent.stream().filter(goal -> filter.admits(List.of(), goal)).toList());
    }
  }

  /** A page of the envelope, with the stated facts that may match its members. */
  public record Declarations(List<Variability> page, List<Fact> stated, int total) {}

  private final HostLoop loop;
  private final Deployments deployments;
  private final ContextQueries queries;

  ContextLists(HostLoop loop, Deployments deployments, ContextQueries queries) {
    this.loop = loop;
    this.queries = queries;
    this.deployments = deployments;
  }

  /** Gives the facts of an app or, with none, of the host. */
  public CompletableFuture<FactList> facts(@Nullable String app, Set<Kind> kinds, Filter filter) {
    return loop.submit(HostLoop.Need.NOTHING, () -> read(app, kinds, filter))
        .thenApplyAsync(all -> all.narrowed(filter));
  }

  private FactList read(@Nullable String app, Set<Kind> kinds, Filter filter) {
    HostContext context = deployments.runtime.context();
    AppInstance owner = app == null ? null : deployments.loaded(app);
    Database database = owner == null ? context.database() : owner.database();
    Set<Predicate> derived =
        database.rules().strata().stream().flatMap(List::stream).collect(Collectors.toSet());
    Set<Predicate> predicates = new TreeSet<>(derived);
    predicates.addAll(database.statedPredicates());
    predicates.removeIf(predicate -> !filter.admits(predicate));

    FactList list = new FactList(new ArrayList<>(), new ArrayList<>());
    for (Predicate predicate : predicates) {
      boolean isOutput = context.outputs().contains(predicate);
      boolean derives =
          derived.contains(predicate) && kinds.contains(isOutput ? Kind.OUTPUT : Kind.DERIVED);
      List<Fact> facts =
          derives
              ? queries.allFacts(predicate, owner)
              : database.statedFacts(predicate, Collections.nCopies(predicate.arity(), null));
      if (derives && facts.isEmpty()) {
        list.absent.add(predicate.applied(Collections.nCopies(predicate.arity(), "_")));
      }
      for (Fact fact : facts) {
        Kind kind =
            isOutput
                ? Kind.OUTPUT
                : derives && !database.isStated(fact) ? Kind.DERIVED : Kind.STATED;
        if (kinds.contains(kind)) {
          List<String> apps =
              isOutput ? deployments.runtime.publications().namesOfPublishers(fact) : List.of();
          list.entries.add(new Entry(fact, kind, apps));
        }
      }
    }
    return list;
  }

  /** Gives the declarations whose facts may be told: all but those of outputs and of the clock. */
  public CompletableFuture<Declarations> envelope(Filter filter, Page page) {
    return loop.submit(HostLoop.Need.NOTHING, () -> read(filter, page));
  }

  private Declarations read(Filter filter, Page page) {
    HostContext context = deployments.runtime.context();
    List<Variability> found =
        context.envelope().declared().stream()
            .filter(each -> mayBeTold(each.members().get(0).predicate(), context))
            .filter(
                each ->
                    each.members().stream()
                        .anyMatch(member -> filter.admits(member.constants(), member)))
            .toList();
    List<Variability> shown = page.of(found).stream().map(context.envelope()::widened).toList();
    List<Fact> stated =
        shown.stream()
            .flatMap(each -> each.members().stream())
            .flatMap(
                member ->
                    context.database().statedFacts(member.predicate(), member.constants()).stream())
            .distinct()
            .sorted()
            .toList();
    return new Declarations(shown, stated, found.size());
  }

  private static boolean mayBeTold(Predicate predicate, HostContext context) {
    return predicate.isNameable()
        && !ClockPredicate.includes(predicate)
        && !context.outputs().contains(predicate);
  }
}
