package coda.host.mqtt;

import io.vertx.core.Future;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Subscribes on a new connection, in such a way that every retained message arrives.
 *
 * <p>At QoS 1 a broker puts retained messages in the client's queue, and drops those that do not
 * fit: mosquitto keeps about a thousand. At QoS 0 it sends them at once. So each filter is
 * requested at QoS 0 and then at QoS 1. Both requests are in one packet, so no live message can
 * come at QoS 0 between them. Before the next filter the queue is drained, to leave room for live
 * messages.
 */
final class Subscriptions {
  /** A filter with no wildcard has one retained message at most, so these go together. */
  private static final int EXACT_FILTERS_AT_ONCE = 200;

  /** Under steady traffic the queue is never empty. */
  private static final Duration LONGEST_DRAIN = Duration.ofSeconds(1);

  private final BrokerConnection connection;
  private final Intake intake;
  private final List<String> refused = new ArrayList<>();

  private Subscriptions(BrokerConnection connection, Intake intake) {
    this.connection = connection;
    this.intake = intake;
  }

  /**
   * Subscribes to the filters of all subscribers. The result lists the filters of each request that
   * the broker refused, in whole or in part.
   */
  static Future<List<String>> subscribeAll(
      BrokerConnection connection, Intake intake, List<MqttLink.Subscriber> subscribers) {
    Subscriptions all = new Subscriptions(connection, intake);
    Future<?> done = all.drain(intake::qos1Arrivals);
    for (MqttLink.Subscriber subscriber : subscribers) {
      for (List<String> filters : groups(subscriber.filters())) {
        done = done.compose(before -> all.subscribe(filters, subscriber.mayHaveManyRetained()));
      }
    }
    return done.map(all.refused);
  }

  private static List<List<String>> groups(List<String> filters) {
    List<List<String>> groups = new ArrayList<>();
    List<String> exact = null;
    for (String filter : filters) {
      if (hasWildcard(filter)) {
        groups.add(List.of(filter));
        exact = null;
        continue;
      }
      if (exact == null || exact.size() == EXACT_FILTERS_AT_ONCE) {
        exact = new ArrayList<>();
        groups.add(exact);
      }
      exact.add(filter);
    }
    return groups;
  }

  private static boolean hasWildcard(String filter) {
    return filter.contains("+") || filter.contains("#");
  }

  private Future<?> subscribe(List<String> filters, boolean mayHaveManyRetained) {
    List<BrokerConnection.Subscription> request = new ArrayList<>();
    for (String filter : filters) {
      if (mayHaveManyRetained && hasWildcard(filter)) {
        request.add(new BrokerConnection.Subscription(filter, 0));
      }
      request.add(new BrokerConnection.Subscription(filter, 1));
    }
    return connection
        .subscribe(request)
        .compose(
            granted -> {
              if (!granted) {
                refused.addAll(filters);
              }
              return drain(intake::retainedArrivals);
            });
  }

  private Future<?> drain(LongSupplier arrivals) {
    return drain(arrivals, System.nanoTime() + LONGEST_DRAIN.toNanos());
  }

  /**
   * Waits until the broker's queue is empty. It is empty when all messages are acknowledged, and a
   * ping then returns with no new message ahead of it.
   */
  private Future<?> drain(LongSupplier arrivals, long deadline) {
    long before = arrivals.getAsLong();
    return intake
        .caughtUp()
        .timeout(LONGEST_DRAIN.toMillis(), TimeUnit.MILLISECONDS)
        .otherwiseEmpty()
        .compose(caughtUp -> connection.ping())
        .compose(
            answer ->
                arrivals.getAsLong() == before || System.nanoTime() - deadline > 0
                    ? Future.succeededFuture()
                    : drain(arrivals, deadline).mapEmpty());
  }
}
