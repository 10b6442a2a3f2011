package coda.context.syntax;

import java.util.Locale;

/** What a column of an app's predicate holds. */
public enum ColumnType {
  INT,
  FLOAT,
  STRING;

  /** Tells whether a constant fits. An int serves as a float if a float can hold it exactly. */
  public boolean admits(Constant constant) {
    return switch (this) {
      case INT -> constant instanceof Constant.Int;
      case FLOAT ->
          constant instanceof Constant.Real
              || (constant instanceof Constant.Int whole
                  && Constant.of((double) whole.value()).equals(whole));
      case STRING -> constant instanceof Constant.Text;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
