package coda.context.syntax;

import java.util.Locale;

/** What a column of an app's predicate holds. */
public enum ColumnType {
  INT,
  FLOAT,
  STRING;

  /** Tells whether a constant fits. An int serves as a float. */
  public boolean admits(Constant constant) {
    return switch (this) {
      case INT -> constant instanceof Constant.Int;
      case FLOAT -> constant instanceof Constant.Int || constant instanceof Constant.Real;
      case STRING -> constant instanceof Constant.Text;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
