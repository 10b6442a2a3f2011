package coda.vm.natives;

import java.io.IOException;
import java.util.random.RandomGenerator;
/** Where one run of some code prints, and what it draws random numbers from. */
public interface Io {
  void print(String text) throws IOException;

  RandomGenerator random();
}
