package coda.support.text;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.Spelling;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The one place where bytes become text. It reads UTF-8, UTF-16 and UTF-32, with a byte-order mark
 * or without, and never guesses a legacy code page.
 */
public final class SourceFiles {
  private static final int MEGABYTE = 1 << 20;

  private SourceFiles() {}

  /**
   * Reads a file that diagnostics will call {@code name}.
   *
   * @throws DiagnosticException if it cannot be read, is not text, or is larger than the limit
   */
  public static Source read(Path file, String name, int maxMegabytes) {
    if (file.toFile().length() > (long) maxMegabytes * MEGABYTE) {
      throw tooLarge(name, maxMegabytes);
    }
    return decode(name, head(file, name, maxMegabytes * MEGABYTE + 1), maxMegabytes);
  }

  /** Returns the bytes of a file, up to some count, or throws {@link DiagnosticException}. */
  public static byte[] head(Path file, String name, int count) {
    try (InputStream in = open(file, name)) {
      return in.readNBytes(count);
    } catch (IOException e) {
      throw error(
          "file",
          Span.startOf(new Source(name, "")),
          "cannot read " + e.getMessage(),
          "check the path");
    }
  }

  private static DiagnosticException tooLarge(String name, int maxMegabytes) {
    return error(
        "too-large",
        Span.startOf(new Source(name, "")),
        name + " is larger than the limit of " + maxMegabytes + " MB",
        "make the file smaller");
  }

  /** Decodes the content of a file, unless it is larger than a limit. */
  public static Source decode(String name, byte[] bytes, int maxMegabytes) {
    if (bytes.length > (long) maxMegabytes * MEGABYTE) {
      throw tooLarge(name, maxMegabytes);
    }
    return decode(name, bytes);
  }

  /**
   * Opens a file that diagnostics will call {@code name}, or throws {@link DiagnosticException}.
   */
  public static InputStream open(Path file, String name) {
    Span place = Span.startOf(new Source(name, ""));
    if (Files.isDirectory(file)) {
      throw error("file", place, name + " is a directory", "name a file in it");
    }
    try {
      return Files.newInputStream(file);
    } catch (NoSuchFileException e) {
      throw error("file", place, "there is no file " + name, suggestNeighbour(file));
    } catch (AccessDeniedException e) {
      throw error("file", place, "permission to read " + name + " is denied", "make it readable");
    } catch (IOException e) {
      throw error("file", place, "cannot read " + e.getMessage(), "check the path");
    }
  }

  /**
   * Writes a file, but never over a source.
   *
   * @param what a description of the content for messages, such as "a graph"
   * @param extensions those to suggest if the name is refused
   * @throws DiagnosticException if the name has the extension of an app or a host, or writing fails
   */
  public static void save(Path file, String name, byte[] content, String what, String extensions) {
    Span place = Span.startOf(new Source(name, ""));
    if (name.matches("(?is).*\\.(coda|dl|iris|csv|tsv)")) {
      throw error(
          "file",
          place,
          what + " would overwrite this source file",
          "name a file that ends in " + extensions);
    }
    try {
      Files.write(file, content);
    } catch (IOException e) {
      throw error(
          "file",
          place,
          "cannot write " + name,
          "check that its directory exists and may be written to");
    }
  }

  /**
   * Decodes the content of a file.
   *
   * @throws DiagnosticException if it is binary, or is malformed in its encoding
   */
  public static Source decode(String name, byte[] bytes) {
    Charset charset = CharsetDetector.detect(bytes);
    String decoded = new String(bytes, charset);
    if (decoded.indexOf('\uFFFD') < 0 && decoded.indexOf('\0') < 0) {
      return new Source(name, decoded);
    }
    CharBuffer text = CharBuffer.allocate(bytes.length);
    ByteBuffer input = ByteBuffer.wrap(bytes);
    CoderResult result = charset.newDecoder().decode(input, text, true);
    Source source = new Source(name, text.flip().toString());
    boolean zeroFollows =
        charset.equals(StandardCharsets.UTF_8) && hasZero(bytes, input.position());
    if (source.text().indexOf('\0') >= 0 || zeroFollows) {
      Span place = Span.startOf(new Source(name, ""));
      throw error("binary", place, name + " is a binary file, not text", "save it as UTF-8 text");
    }
    if (result.isError()) {
      int offset = source.text().length();
      Source lenient = new Source(name, decoded);
      throw error(
          "encoding",
          new Span(lenient, offset, offset + 1),
          String.format("the byte 0x%02X is not valid %s here", bytes[input.position()], charset),
          "the file may be in a legacy encoding such as Windows-1252; save it as UTF-8");
    }
    return source;
  }

  /**
   * Returns the text of a stream that may never end. It waits for no more than the first bytes that
   * are there together.
   */
  public static BufferedReader stream(InputStream bytes) throws IOException {
    PushbackInputStream in = new PushbackInputStream(bytes, 4);
    byte[] first = new byte[4];
    int count = Math.max(0, in.read(first));
    in.unread(first, 0, count);
    return new BufferedReader(
        new InputStreamReader(in, CharsetDetector.detect(Arrays.copyOf(first, count))));
  }

  /**
   * Returns a line of a {@link #stream}, or throws {@link DiagnosticException} if a byte of it was
   * no text.
   */
  public static Source line(String name, String text, int number) {
    Source line = new Source(name, text, number);
    int bad = line.text().indexOf('\uFFFD');
    if (bad >= 0) {
      throw error(
          "encoding",
          new Span(line, bad, bad + 1),
          "this is not valid UTF-8",
          "the input may be in a legacy encoding such as Windows-1252; send it as UTF-8");
    }
    return line;
  }

  private static boolean hasZero(byte[] bytes, int from) {
    return IntStream.range(from, bytes.length).anyMatch(i -> bytes[i] == 0);
  }

  private static String suggestNeighbour(Path file) {
    String[] neighbours = file.toAbsolutePath().resolveSibling(".").toFile().list();
    return Spelling.suggest(
        String.valueOf(file.getFileName()),
        neighbours == null ? List.of() : List.of(neighbours),
        "check the path");
  }

  private static DiagnosticException error(String code, Span place, String message, String help) {
    return new DiagnosticException(Diagnostic.error(code, place, message, help));
  }

  /** Returns what a host calls the app in a file: {@code b} for {@code a/b.coda}. */
  public static String appNameOf(String file) {
    int folderEnd = Math.max(file.lastIndexOf('/'), file.lastIndexOf(File.separatorChar));
    return file.substring(folderEnd + 1).replaceFirst("\\.(coda|cob)$", "");
  }
}
