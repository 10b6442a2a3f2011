package coda.analysis.ground;

import coda.context.syntax.Constant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Says which part of a region is meant, once a few of its values have been singled out.
 *
 * <p>A <em>symbol</em> is one value of the region, unknown but the same for a whole run. The
 * symbols of a region differ from one another. The <em>rest</em> is all its other values.
 *
 * @param family the number of the family of columns whose region this is
 * @param floor with {@code text}, identifies the region: the greatest cut that is not above it
 * @param index of the symbol, or {@link #REST}
 */
public record Spot(int family, boolean text, @Nullable Constant floor, int index) {
  public static final int REST = -1;

  public boolean isSymbol() {
    return index != REST;
  }

  /** Tells whether this and another are parts of one region. */
  public boolean sharesRegionWith(Spot other) {
    return family == other.family && text == other.text && Objects.equals(floor, other.floor);
  }

  /** Tells whether no value is in both this and another. */
  boolean excludes(Spot other) {
    return index != other.index && sharesRegionWith(other);
  }
}
