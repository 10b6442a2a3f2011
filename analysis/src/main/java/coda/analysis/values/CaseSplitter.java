package coda.analysis.values;

import coda.analysis.ground.CartesianProduct;
import coda.analysis.ground.ValueRegion;
import coda.context.Span;
import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Splits unknown and merged values into cases, each with a known outermost form where it can. */
public final class CaseSplitter {
  private final ColumnDomains domains;
  private final Rounds rounds;
  private final int maxCases;

  /** Takes the most cases that a record or a tuple is split into. Its other parts stay whole. */
  public CaseSplitter(ColumnDomains domains, Rounds rounds, int maxCases) {
    this.domains = domains;
    this.rounds = rounds;
    this.maxCases = maxCases;
  }

  /** Returns the cases of a new value from an origin, split as far as its uses have asked for. */
  public List<Value> fresh(Origin origin) {
    PlainType type = origin.type;
    if (type instanceof PlainType.Fields record) {
      return product(new Shape.Fields(record.labels()), record.types(), origin);
    } else if (type instanceof PlainType.Tuple tuple) {
      return product(new Shape.Tuple(tuple.items().size()), tuple.items(), origin);
    }
    ValueRegion.Sort sort =
        type == PlainType.Simple.INT
            ? ValueRegion.Sort.WHOLE
            : type == PlainType.Simple.FLOAT
                ? ValueRegion.Sort.NUMBER
                : type == PlainType.Simple.STRING ? ValueRegion.Sort.STRING : ValueRegion.Sort.ANY;
    Value.Open whole = new Value.Open(ValueRegion.of(sort), origin);
    return sort == ValueRegion.Sort.ANY && origin.isSplit ? forms(whole) : domains.split(whole);
  }

  /** Does as {@link #fresh} for the result of an operation. */
  public List<Value> split(Value result) {
    return result instanceof Value.Open open ? domains.split(open) : List.of(result);
  }

  private List<Value> product(Shape shape, List<PlainType> types, Origin origin) {
    List<List<Value>> options = new ArrayList<>();
    long count = 1;
    for (PlainType type : types) {
      List<Value> cases = fresh(origin.part(List.of(shape, options.size()), type));
      boolean fits = count * cases.size() <= maxCases;
      count *= fits ? cases.size() : 1;
      options.add(fits ? cases : List.of(Value.Open.ANY));
    }
    return CartesianProduct.of(options).stream()
        .<Value>map(parts -> new Compound(shape, parts))
        .toList();
  }

  /** Returns the members of a merged value, or else the value itself. */
  public List<Value> members(Value value) {
    return value instanceof Value.Merged merged
        ? merged.point().values().stream().flatMap(member -> split(member).stream()).toList()
        : List.of(value);
  }

  /**
   * Returns the cases of a value that is about to be tested. If a second place tests a value from
   * the same origin, it will be split there, so that both see the same case.
   */
  public List<Value> tested(Value value, Span test) {
    List<Value> cases = new ArrayList<>();
    for (Value member : members(value)) {
      if (member instanceof Value.Open open
          && open.region().sort() == ValueRegion.Sort.ANY
          && open.origin().type != null) {
        Origin origin = open.origin();
        // A list is taken apart at each test, as it has no end of cases.
        if (origin.tests.add(test)
            && origin.tests.size() == 2
            && !(origin.type instanceof PlainType.ListOf)) {
          origin.isSplit = true;
          rounds.needAnother();
        }
        cases.addAll(forms(open));
      } else {
        cases.add(member);
      }
    }
    return cases;
  }

  /** Returns a case for each constructor of the value's type. */
  private List<Value> forms(Value.Open open) {
    Origin origin = open.origin();
    if (origin.type == PlainType.Simple.BOOL) {
      return List.of(Value.TRUE, Value.FALSE);
    } else if (origin.type instanceof PlainType.ListOf list) {
      List<Value> cases = new ArrayList<>(List.of(Compound.EMPTY_LIST));
      fresh(origin.part(Shape.Plain.CONS, list.item()))
          .forEach(item -> cases.add(Compound.list(List.of(item), open)));
      return cases;
    } else if (origin.type instanceof PlainType.OptionOf option) {
      return variants(
          List.of(
              new PlainType.Variant(Symbol.Constructor.NONE, null),
              new PlainType.Variant(Symbol.Constructor.SOME, option.item())),
          origin);
    }
    return origin.type instanceof PlainType.Data data
        ? variants(data.variants().get(), origin)
        : List.of(open);
  }

  private List<Value> variants(List<PlainType.Variant> variants, Origin origin) {
    List<Value> cases = new ArrayList<>();
    for (PlainType.Variant variant : variants) {
      cases.addAll(
          product(
              new Shape.Variant(variant.constructor()),
              Stream.ofNullable(variant.payload()).toList(),
              origin));
    }
    return cases;
  }
}
