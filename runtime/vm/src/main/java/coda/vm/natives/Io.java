package coda.vm.natives;

import java.io.IOException;
import java.time.Instant;
import java.util.random.RandomGenerator;

/** What one run of some code has of the world: a place to print, random numbers, and the time. */
public interface Io {
  void print(String text) throws IOException;

  RandomGenerator random();

  Instant now();
}
