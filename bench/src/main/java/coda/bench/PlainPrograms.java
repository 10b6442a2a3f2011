package coda.bench;

import org.jspecify.annotations.Nullable;

/** The programs of {@code bench/programs}, as one would write them in Java. */
final class PlainPrograms {
  private record Point(long x, long y, long dx, long dy, String name) {}

  private record Cell(long head, @Nullable Cell tail) {}

  private PlainPrograms() {}

  public static void main(String[] arguments) {
    System.out.println(
        switch (arguments[0]) {
          case "fib" -> fib(41);
          case "sort" -> rounds();
          default -> walk();
        });
  }

  private static long fib(long n) {
    return n < 2 ? n : fib(n - 1) + fib(n - 2);
  }

  private static long rounds() {
    long hash = 0;
    for (int round = 2000; round > 0; round--) {
      Cell numbers = null;
      long seed = round;
      for (int i = 0; i < 2000; i++) {
        numbers = new Cell(seed, numbers);
        seed = seed * 48271 % 2147483647;
      }
      for (Cell at = sort(numbers); at != null; at = at.tail) {
        hash = (hash * 31 + at.head) % 1000003;
      }
    }
    return hash;
  }

  private static @Nullable Cell sort(@Nullable Cell list) {
    if (list == null || list.tail == null) {
      return list;
    }
    Cell a = null;
    Cell b = null;
    for (Cell at = list; at != null; at = at.tail) {
      Cell longer = new Cell(at.head, b);
      b = a;
      a = longer;
    }
    return merge(sort(a), sort(b));
  }

  private static @Nullable Cell merge(@Nullable Cell a, @Nullable Cell b) {
    if (a == null || b == null) {
      return a == null ? b : a;
    }
    return a.head <= b.head
        ? new Cell(a.head, merge(a.tail, b))
        : new Cell(b.head, merge(a, b.tail));
  }

  private static String walk() {
    Point p = new Point(0, 0, 3, 7, "probe");
    for (int i = 0; i < 100_000_001; i++) {
      p = new Point((p.x + p.dx) % 1000, (p.y + p.dy + p.x) % 1000, p.dx, p.dy, p.name);
    }
    return p.name + " " + p.x + " " + p.y;
  }
}
