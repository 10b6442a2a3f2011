package coda.vm;

/**
 * Provides externs to {@code coda host} and {@code coda run}. A jar in the directory of {@code
 * --plugins} names its implementation in {@code META-INF/services/coda.vm.Plugin}.
 */
public interface Plugin {
  /** Takes the externs of a plugin. */
  interface Registry {
    /** See {@link Host.Builder#extern}. */
    void extern(String name, String signature, Extern function);
  }

  /** Adds this plugin's externs. It is called once, before the host is built. */
  void register(Registry registry);
}
