package coda.context.host;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.engine.Transaction;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes a host also have an app's given predicates, with the calls' envelope as a part of its own,
 * until this is closed. To the verifier, the facts of a call are then facts that the host may
 * change before any activation.
 */
public final class CallHost implements AutoCloseable {
  /** At most this many choices of members are tried, to find the facts of one call. */
  private static final int MAX_TRIES = 256;

  private final HostContext host;
  private final List<Variability> envelope;
  private final Transaction facts;

  /**
   * Takes predicates that are {@linkplain Predicate#ofCall of a call}, so that the host has none of
   * them.
   */
  public CallHost(HostContext host, GivenPredicates given) {
    this.host = host;
    this.envelope = given.envelope().stream().map(each -> typed(each, given)).toList();
    this.facts = new Transaction(host.database());
    someCall(given).forEach(facts::tell);
    envelope.forEach(host.envelope()::add);
    host.constraints().assumeOfCalls(given.constraints());
  }

  /** Narrows each {@code _} to the type of its column. */
  private static Variability typed(Variability declared, GivenPredicates given) {
    List<Variability.Member> members = new ArrayList<>();
    for (Variability.Member written : declared.members()) {
      Variability.Member member = written;
      List<ColumnType> columns =
          requireNonNull(given.declarations().get(member.predicate())).columns();
      for (int i = 0; i < columns.size(); i++) {
        if (member.slots().get(i) instanceof Variability.Open) {
          boolean isText = columns.get(i) == ColumnType.STRING;
          member = member.with(i, new Variability.Open(!isText, isText));
        }
      }
      members.add(member);
    }
    return new Variability(declared.count(), List.copyOf(members), declared.span());
  }

  /**
   * Returns a fact of each {@code oneof}, and prefers those that break no constraint. No proof
   * depends on them, but a counterexample starts from them.
   */
  private Set<Fact> someCall(GivenPredicates given) {
    List<List<Fact>> choices =
        envelope.stream()
            .filter(each -> each.count() == Variability.Count.ONE)
            .map(
                each ->
                    each.members().stream()
                        .flatMap(member -> Stream.of(example(member, false), example(member, true)))
                        .distinct()
                        .toList())
            .toList();
    return IntStream.range(0, MAX_TRIES)
        .mapToObj(number -> chosen(choices, number))
        .filter(call -> keeps(call, given))
        .findFirst()
        .orElseGet(() -> chosen(choices, 0));
  }

  /** Reads a number in mixed radix, with a digit for each choice. */
  private static Set<Fact> chosen(List<List<Fact>> choices, int number) {
    Set<Fact> call = new LinkedHashSet<>();
    int rest = number;
    for (List<Fact> options : choices) {
      call.add(options.get(rest % options.size()));
      rest /= options.size();
    }
    return call;
  }

  private boolean keeps(Set<Fact> call, GivenPredicates given) {
    try (Database trial = new Database(List.of(), host.database().maxDerived())) {
      call.forEach(trial::tell);
      return given.constraints().stream().noneMatch(goal -> trial.prepare(goal, List.of()).holds());
    } catch (DiagnosticException overflow) {
      return false;
    }
  }

  private static Fact example(Variability.Member member, boolean greatest) {
    return new Fact(
        member.predicate(), member.slots().stream().map(slot -> example(slot, greatest)).toList());
  }

  private static Constant example(Variability.Slot slot, boolean greatest) {
    if (slot instanceof Variability.Range range) {
      return greatest ? range.high() : range.low();
    } else if (slot instanceof Variability.Open open) {
      return Constant.of(open.strings() ? "a" : (Object) 0L);
    }
    return ((Variability.Fixed) slot).value();
  }

  @Override
  public void close() {
    host.constraints().assumeOfCalls(List.of());
    envelope.forEach(host.envelope()::remove);
    facts.rollback();
  }
}
