package coda.cli;

import java.nio.file.Path;

/** Locates the repository, for tests that read the examples or the manual. */
final class Checkout {
  /** Tests run in their module's folder, {@code runtime/cli}. */
  static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();

  private Checkout() {}
}
