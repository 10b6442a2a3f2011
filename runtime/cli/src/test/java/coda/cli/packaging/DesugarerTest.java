package coda.cli.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;

/** Runs a sample of lambdas and records before and after it is rewritten. */
class DesugarerTest {
  @Test
  void rewrittenClassesGiveTheSameResults() throws Exception {
    assertThat(run(Desugarer.desugar(sampleFiles()))).isEqualTo(new Sample().get());
  }

  @Test
  void aJarMayBeRewrittenTwice() throws Exception {
    assertThat(run(Desugarer.desugar(Desugarer.desugar(sampleFiles()))))
        .isEqualTo(new Sample().get());
  }

  @Test
  void lambdasBecomeClassesAndRecordsCompareTheirOwnFields() throws Exception {
    Map<String, byte[]> files = Desugarer.desugar(sampleFiles());

    assertThat(files.keySet()).filteredOn(name -> name.contains("Sample$$Lambda")).hasSize(10);
    assertThat(new String(files.get(fileOf(Mixed.class.getName())), StandardCharsets.ISO_8859_1))
        .contains("java/util/Objects");
  }

  private static Map<String, byte[]> sampleFiles() throws IOException {
    Map<String, byte[]> files = new HashMap<>();
    for (Class<?> type : DesugarerTest.class.getNestMembers()) {
      try (InputStream in = type.getResourceAsStream("/" + fileOf(type.getName()))) {
        files.put(fileOf(type.getName()), in.readAllBytes());
      }
    }
    return files;
  }

  private static String fileOf(String className) {
    return className.replace('.', '/') + ".class";
  }

  private static Object run(Map<String, byte[]> files) throws Exception {
    ClassLoader loader =
        new ClassLoader(null) {
          @Override
          protected Class<?> findClass(String name) {
            byte[] bytes = files.get(fileOf(name));
            return defineClass(name, bytes, 0, bytes.length);
          }
        };
    return ((Supplier<?>) loader.loadClass(Sample.class.getName()).getConstructor().newInstance())
        .get();
  }

  private record Empty() {}

  private record Mixed(
      boolean z, char c, byte b, short s, int i, long j, float f, double d, String text) {
    Mixed(double d, String text) {
      this(true, 'c', (byte) -1, (short) 2, 3, 1L << 40, 0.5f, d, text);
    }
  }

  private interface Greeter {
    default String greeting() {
      return Optional.<String>empty().orElseGet(() -> "hello " + name());
    }

    private String name() {
      return "you";
    }
  }

  public static final class Sample implements Supplier<List<Object>>, Greeter {
    private long offset = 7;

    @Override
    public List<Object> get() {
      List<Object> results = new ArrayList<>();
      double scale = offset / 2.0;
      LongUnaryOperator captures = x -> (long) (x * scale) + offset++;
      Consumer<Object> discards = results::add;
      Function<String, Integer> boxes = String::length;
      Function<Integer, Long> unboxes = this::twice;
      Function<String, StringBuilder> constructs = StringBuilder::new;
      IntFunction<int[]> makesArray = int[]::new;
      Function<List<String>, String> casts = List::toString;
      Comparator<String> compares = String::compareTo;
      Supplier<Empty> makesPrivate = Empty::new;
      ToIntFunction<Integer> unboxesResult = Integer::valueOf;
      // These two are left to the JVM.
      ToLongFunction<String> widens = String::length;
      ToIntFunction<Integer> castsResult = List.of(4, 5)::get;
      discards.accept(
          List.of(
              captures.applyAsLong(10),
              boxes.apply("abc"),
              unboxes.apply(4),
              constructs.apply("x").toString(),
              makesArray.apply(3).length,
              casts.apply(List.of("a")),
              compares.compare("a", "c"),
              makesPrivate.get().equals(new Empty()),
              new Empty().hashCode(),
              unboxesResult.applyAsInt(6),
              widens.applyAsLong("ab"),
              castsResult.applyAsInt(1),
              greeting()));
      for (Object one : records()) {
        results.add(one + " " + one.hashCode());
        for (Object other : records()) {
          results.add(one.equals(other));
        }
      }
      return results;
    }

    private long twice(int number) {
      return 2L * number;
    }

    private static List<Object> records() {
      return List.of(
          new Mixed(0.0, "a"),
          new Mixed(-0.0, "a"),
          new Mixed(Double.NaN, "a"),
          new Mixed(0.0, null),
          new Empty());
    }
  }
}
