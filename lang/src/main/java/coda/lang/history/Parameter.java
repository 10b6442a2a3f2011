package coda.lang.history;

/** A {@code ~name}, numbered within its app. */
public record Parameter(String name, int number) {
  /** Starts the name of one that stands for advice. No code can write it. */
  public static final String ADVICE = "advice%";

  public boolean isAdvice() {
    return name.startsWith(ADVICE);
  }

  @Override
  public String toString() {
    return "~" + name;
  }
}
