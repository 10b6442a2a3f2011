package coda.context;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A named text. Lines end in {@code \n}, however they ended in the file. */
public final class Source {
  private final String name;
  private final String text;
  private final int firstLine;
  private volatile int @Nullable [] lineStarts;

  /** Takes the name to show in diagnostics, and the text. A byte-order mark is dropped. */
  public Source(String name, String text) {
    this(name, text, 1);
  }

  /** Takes a part of a file or of console input, and the number of its first line there. */
  public Source(String name, String text, int firstLine) {
    this.firstLine = firstLine;
    String unmarked = text.startsWith("\uFEFF") ? text.substring(1) : text;
    this.name = name;
    this.text =
        unmarked.indexOf('\r') < 0 ? unmarked : unmarked.replace("\r\n", "\n").replace('\r', '\n');
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  /** Returns the line, counted from 1, that holds an offset. */
  int lineAt(int offset) {
    int[] starts = lineStarts;
    if (starts == null) {
      starts = IntStream.rangeClosed(0, text.length()).filter(this::startsLine).toArray();
      lineStarts = starts;
    }
    int found = Arrays.binarySearch(starts, offset);
    return firstLine + (found >= 0 ? found : -found - 2);
  }

  int startOfLineAt(int offset) {
    return text.lastIndexOf('\n', offset - 1) + 1;
  }

  private boolean startsLine(int offset) {
    return offset == 0 || text.charAt(offset - 1) == '\n';
  }

  @Override
  public String toString() {
    return name;
  }
}
