package coda.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/** A Java program of one file, whose {@code // prints …} comments say what it must print. */
final class JavaExample {
  private static final String PRINTS = "// prints ";

  private JavaExample() {}

  /** Compiles an example into a folder, runs it in this JVM, and checks what it prints. */
  static void check(Path source, Path classes) throws Exception {
    String[] arguments = {
      "-cp", System.getProperty("java.class.path"), "-d", classes.toString(), source.toString()
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();

    assertThat(run(source.getFileName().toString().replace(".java", ""), classes).lines())
        .containsExactlyElementsOf(
            Files.readAllLines(source).stream()
                .filter(line -> line.contains(PRINTS))
                .map(line -> line.split(PRINTS)[1])
                .toList());
  }

  private static String run(String mainClass, Path classes) throws Exception {
    PrintStream original = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      loader
          .loadClass(mainClass)
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(original);
    }
    return printed.toString(UTF_8);
  }
}
