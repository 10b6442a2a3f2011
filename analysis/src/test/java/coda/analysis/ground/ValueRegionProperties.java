package coda.analysis.ground;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.syntax.Constant;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ValueRegionProperties {
  @Property(seed = "1", tries = 300)
  void eachValueOfARegionLiesInOnePieceWhichDecidesEachComparison(
      @ForAll Random random, @ForAll boolean whole) {
    ValueRegion region =
        new ValueRegion(
            whole ? ValueRegion.Sort.WHOLE : ValueRegion.Sort.NUMBER,
            new Constant.Int(0),
            new Constant.Int(10),
            Set.of());
    SortedSet<Constant> cuts = new TreeSet<>();
    random.ints(4, -2, 23).forEach(halves -> cuts.add(Constant.of(halves / 2.0)));

    List<Object> pieces = region.cut(cuts, true);

    for (int quarters = -4; quarters <= 44; quarters++) {
      Constant value = Constant.of(quarters / 4.0);
      assertThat(pieces.stream().filter(piece -> ValueRegion.mayEqual(piece, value)))
          .hasSize(region.contains(value) ? 1 : 0);
    }
    for (Object piece : pieces) {
      assertThat(cuts).allMatch(cut -> Integer.bitCount(ValueRegion.relations(piece, cut)) == 1);
    }
  }
}
