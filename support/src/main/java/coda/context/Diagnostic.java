package coda.context;

import coda.support.Escapes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Something to tell the user about their input.
 *
 * @param code a stable name for this kind of problem, such as {@code unsafe-variable}
 * @param message a summary that stands alone
 * @param notes other places that bear on it
 * @param help the next step
 */
public record Diagnostic(
    Severity severity, String code, Span span, String message, List<Note> notes, String help) {

  /** What a diagnostic means for the work that met it. */
  public enum Severity {
    /** The work goes on. */
    WARNING,
    /** The input is wrong. */
    ERROR,
    /** The input may be right, but it needs more than a limit allows. */
    LIMIT
  }

  /** A second place, and what it has to do with the problem. */
  public record Note(Span span, String message) {}

  public Diagnostic {
    notes = List.copyOf(notes);
  }

  public static Diagnostic error(String code, Span span, String message, String help) {
    return new Diagnostic(Severity.ERROR, code, span, message, List.of(), help);
  }

  public static Diagnostic warning(String code, Span span, String message, String help) {
    return new Diagnostic(Severity.WARNING, code, span, message, List.of(), help);
  }

  /** Returns a diagnostic of severity {@link Severity#LIMIT}. */
  public static Diagnostic limit(String code, Span span, String message, String help) {
    return new Diagnostic(Severity.LIMIT, code, span, message, List.of(), help);
  }

  /** Returns this diagnostic with one more note. */
  public Diagnostic withNote(Span place, String remark) {
    List<Note> more = new ArrayList<>(notes);
    more.add(new Note(place, remark));
    return new Diagnostic(severity, code, span, message, more, help);
  }

  /** Returns the diagnostic as lines of text, safe to print on a terminal. */
  public String render() {
    String label = severity.name().toLowerCase(Locale.ROOT);
    StringBuilder text = new StringBuilder(section(span, label, message));
    for (Note note : notes) {
      text.append(section(note.span(), "note", note.message()));
    }
    return text.append("  help: ").append(Escapes.visible(help)).append('\n').toString();
  }

  private static String section(Span place, String label, String remark) {
    return Escapes.visible(place + ": " + label + ": " + remark) + "\n" + place.excerpt();
  }
}
