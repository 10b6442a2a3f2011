package coda.vm.runtime;

import static java.util.Objects.requireNonNull;

import coda.lang.CompiledApp;
import coda.lang.code.Symbol;
import coda.vm.exec.ResourceQuota;
import coda.vm.natives.Io;
import coda.vm.natives.Native;
import coda.vm.natives.Primitives;
import coda.vm.natives.TimePrimitives;
import java.io.IOException;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Connects an app's primitives and externs to its host, for its activations and for its calls. */
final class AppNatives {
  final CompiledApp compiled;

  private final AppInstance app;
  private final HostConfig config;
  private final HostClock clock;
  private final Primitives primitives;

  /** Each call that needs random numbers takes the next seed, so calls share no generator. */
  private final AtomicLong seeds = new AtomicLong();

  private RuntimeListener.@Nullable Printer printerOfCalls;

  AppNatives(AppInstance app, HostRuntime host) {
    this.app = app;
    this.compiled = app.definition().compiled();
    this.config = host.config();
    this.clock = host.clock();
    this.primitives = new Primitives(new TimePrimitives(host::site));
  }

  Native resolve(Symbol symbol) {
    return symbol instanceof Symbol.Extern extern
        ? config.externs().link(extern)
        : primitives.named(((Symbol.Primitive) symbol).name());
  }

  /** Returns the world of the app's activations, which pay for what they print from a quota. */
  Io forActivations(ResourceQuota quota) {
    return new Io() {
      @Override
      public void print(String text) throws IOException {
        quota.spendOutput(text.length());
        app.host().listener().printed(app, text);
      }

      @Override
      public RandomGenerator random() {
        return config.random();
      }

      @Override
      public Instant now() {
        return clock.instant();
      }
    };
  }

  /** Gets ready for calls. It must be done under the lock, before the first is let in. */
  void prepareForCalls() {
    if (printerOfCalls == null) {
      printerOfCalls = app.host().listener().printerOfCalls(app);
      seeds.set(config.random().nextLong());
    }
  }

  /** Returns what one call may spend, which is as much as one activation may. */
  ResourceQuota newQuota() {
    return new ResourceQuota(config.appLimits());
  }

  /** Returns the world of one call. Any thread may ask for it. */
  Io forCall(ResourceQuota quota) {
    return new Io() {
      private @Nullable RandomGenerator random;

      @Override
      public void print(String text) throws IOException {
        quota.spendOutput(text.length());
        requireNonNull(printerOfCalls).print(text);
      }

      @Override
      public RandomGenerator random() {
        if (random == null) {
          random = new SplittableRandom(seeds.getAndIncrement());
        }
        return random;
      }

      @Override
      public Instant now() {
        return clock.instantForCalls();
      }
    };
  }
}
