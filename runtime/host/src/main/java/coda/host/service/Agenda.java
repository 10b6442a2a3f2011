package coda.host.service;

import coda.context.syntax.Temporal;
import coda.context.time.Memory;
import coda.lang.code.Symbol;
import coda.support.text.Durations;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.HostRuntime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a host is waiting for: times that run out, timers, events and verdicts. Any thread may ask.
 */
public final class Agenda {
  /**
   * The clock, and what is due on it.
   *
   * @param elapsed the logical time, in milliseconds
   * @param items the soonest first
   */
  public record Reading(ZonedDateTime time, long elapsed, List<Item> items) {}

  /** What happens when an item is due. */
  public enum Kind {
    /** An atom has held for a duration. */
    FOR,
    /** An atom has not held within a duration. */
    WITHIN,
    /** An atom has been watched for a duration, so that its absence can count. */
    WATCH,
    TIMER
  }

  /**
   * Something that is due.
   *
   * @param app null for the host's own rules
   * @param subject the atom, or the place of the timer's handler
   * @param period the duration of the literal, or the timer's schedule
   * @param left in milliseconds
   */
  public record Item(@Nullable String app, Kind kind, String subject, String period, long left) {}

  /** An event as one app declares it. Another may give the same name other fields. */
  public record DeclaredEvent(String app, Symbol.Event event, boolean handled) {}

  private final HostLoop loop;
  private final Deployments deployments;

  Agenda(HostLoop loop, Deployments deployments) {
    this.loop = loop;
    this.deployments = deployments;
  }

  public CompletableFuture<Reading> read() {
    return loop.submit(HostLoop.Need.NOTHING, this::reading);
  }

  private Reading reading() {
    HostRuntime runtime = deployments.runtime;
    long now = runtime.clock().now();
    List<Item> items = new ArrayList<>(countdowns(null, runtime.memory(), now));
    forEachLoaded(
        (name, app) -> {
          items.addAll(countdowns(name, app.memory(), now));
          app.nextRuns()
              .forEach(
                  run ->
                      items.add(
                          new Item(
                              name,
                              Kind.TIMER,
                              run.place().toString(),
                              run.schedule().toString(),
                              Math.max(0, run.due() - now))));
        });
    items.sort(Comparator.comparingLong(Item::left).thenComparing(Item::subject));
    return new Reading(runtime.site().local(runtime.clock().instant()), now, items);
  }

  private static List<Item> countdowns(@Nullable String app, Memory memory, long now) {
    return memory.countdowns(now).stream()
        .map(
            each ->
                new Item(
                    app,
                    kindOf(each.memory()),
                    each.atom(),
                    Durations.writeWithDays(each.memory().duration()),
                    each.end() - now))
        .distinct()
        .toList();
  }

  private static Kind kindOf(Temporal memory) {
    return switch (memory.role()) {
      case HELD -> Kind.FOR;
      case RECENT -> Kind.WITHIN;
      default -> Kind.WATCH;
    };
  }

  /** Gives the events that each app declares. */
  public CompletableFuture<List<DeclaredEvent>> events() {
    return loop.submit(
        HostLoop.Need.NOTHING,
        () -> {
          List<DeclaredEvent> events = new ArrayList<>();
          forEachLoaded(
              (name, app) ->
                  app.events()
                      .forEach(
                          (event, decoder) ->
                              events.add(
                                  new DeclaredEvent(name, decoder.event(), app.handles(event)))));
          return events;
        });
  }

  /** Tells whether each app has its verdict, and no stored event or timer is due. */
  public CompletableFuture<Boolean> isIdle() {
    return loop.submitUnbounded(
        HostLoop.Need.NOTHING,
        () ->
            deployments.all().stream().noneMatch(DeployedApp::isBeingVerified)
                && !deployments.inbox.hasDue()
                && deployments.runtime.nextTick() > deployments.runtime.clock().now());
  }

  private void forEachLoaded(BiConsumer<String, AppInstance> action) {
    for (DeployedApp deployed : deployments.all()) {
      if (deployed.app != null) {
        action.accept(deployed.name, deployed.app);
      }
    }
  }
}
