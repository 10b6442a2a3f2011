package coda.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.vm.Host;
import coda.vm.Plugin;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** Finds the externs that the jars of a directory provide. */
public final class Plugins {
  private Plugins() {}

  /**
   * Adds the externs of each jar in a directory to a host.
   *
   * @param name what messages call the directory
   * @throws DiagnosticException if a jar cannot be loaded, or two provide the same extern
   */
  public static void load(Path directory, String name, Host.Builder host) {
    Set<String> provided = new HashSet<>();
    try (Stream<Path> files = Files.list(directory)) {
      List<URL> jars = new ArrayList<>();
      for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).sorted().toList()) {
        try {
          new JarFile(jar.toFile()).close();
        } catch (IOException e) {
          throw refuse(
              name, jar.getFileName() + " is not a jar: " + e.getMessage(), "copy it again");
        }
        jars.add(jar.toUri().toURL());
      }
      for (Plugin plugin :
          ServiceLoader.load(
              Plugin.class,
              new URLClassLoader(jars.toArray(URL[]::new), Plugin.class.getClassLoader()))) {
        plugin.register(
            (extern, signature, function) -> {
              if (!provided.add(extern)) {
                throw refuse(
                    name,
                    "the extern " + extern + " is provided twice",
                    "remove one of the plugins that have it");
              }
              host.extern(extern, signature, function);
            });
      }
    } catch (IOException e) {
      throw refuse(
          name, "cannot list this directory", "name the directory that holds the plugins' jars");
    } catch (DiagnosticException e) {
      throw e;
    } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
      throw refuse(
          name,
          "a plugin cannot be started: " + e,
          "check that its jar is whole, and is built for Java 17");
    }
  }

  private static DiagnosticException refuse(String name, String message, String help) {
    return new DiagnosticException(
        Diagnostic.error("plugin", Span.startOf(new Source(name, "")), message, help));
  }
}
