package coda.vm.binding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.lang.code.PlainType;
import coda.lang.code.Symbol;
import coda.vm.Coda;
import coda.vm.Event;
import coda.vm.Internals;
import coda.vm.events.ValueEncoder;
import coda.vm.values.EventValue;
import coda.vm.values.RecordValue;
import coda.vm.values.Values;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class TypeBindingTest {
  private static final Span PLACE = Span.startOf(new Source("a.coda", ""));
  private static final String TYPES =
      """
      type size = Small | ExtraLarge
      type offer = Nothing | Percent of int | Bundle of (string, int) | Gift of {sku : string}
      type 'a tree = Leaf | Node of ('a tree, 'a)
      type 'a box = Box of 'a
      type 'a nest = Leaf2 | Deeper of ('a, 'a) nest
      """;

  private enum Size {
    SMALL,
    EXTRA_LARGE
  }

  private sealed interface Offer {}

  private record Nothing() implements Offer {}

  private record Percent(int rate) implements Offer {}

  private record Bundle(String sku, long count) implements Offer {}

  private record Gift(String sku) implements Offer {}

  private sealed interface Tree<T> {}

  private record Leaf<T>() implements Tree<T> {}

  private record Node<T>(Tree<T> rest, T item) implements Tree<T> {}

  private record Box(Box inner) {}

  private sealed interface Nest {}

  private record Leaf2() implements Nest {}

  private record Deeper(Nest inner) implements Nest {}

  private record Item(Size size, Optional<Double> unitPrice) {}

  private record Cart(List<Item> items, List<Offer> offers, Tree<String> tags) {}

  private static final String CART =
      "{items : {size : size, unit_price : float option} list, offers : offer list, tags : string tree}";

  private static PlainType type(String text) {
    Source source = new Source("a.coda", TYPES + "event E = {it : " + text + "}");
    return Internals.definition(Coda.compile(source).orElseThrow())
        .compiled()
        .core()
        .events()
        .get(0)
        .type()
        .types()
        .get(0);
  }

  private static Object toCoda(Class<?> from, PlainType to, Object value) {
    return TypeBinding.toCoda(from, to, "argument", PLACE).convert(value);
  }

  private static Object toJava(PlainType from, Class<?> to, Object value) {
    return TypeBinding.toJava(from, to, "result", PLACE).convert(value);
  }

  private static void assertRefused(Runnable action, String message) {
    assertThatThrownBy(action::run)
        .isInstanceOf(DiagnosticException.class)
        .hasMessageContaining(message);
  }

  @Test
  void everyKindOfTypeGoesThereAndBack() {
    PlainType type = type(CART);
    Cart cart =
        new Cart(
            List.of(
                new Item(Size.EXTRA_LARGE, Optional.of(1.5)),
                new Item(Size.SMALL, Optional.empty())),
            List.of(new Nothing(), new Percent(5), new Bundle("a", 2), new Gift("b")),
            new Node<>(new Node<>(new Leaf<>(), "x"), "y"));
    Object value = toCoda(Cart.class, type, cart);
    assertThat(Values.show(value))
        .isEqualTo(
            "{items = [{size = ExtraLarge, unit_price = Some 1.5}, {size = Small, unit_price = None}],"
                + " offers = [Nothing, Percent 5, Bundle (\"a\", 2), Gift {sku = \"b\"}],"
                + " tags = Node (Node (Leaf, \"x\"), \"y\")}");
    assertThat(toJava(type, Cart.class, value)).isEqualTo(cart);
    assertThat(
            toJava(type, Cart.class, toCoda(Object.class, type, toJava(type, Object.class, value))))
        .isEqualTo(cart);

    Symbol.Event event = new Symbol.Event("Cart", (PlainType.Fields) type, PLACE);
    String json = ValueEncoder.write(new EventValue(event, (RecordValue) value));
    assertThat(new Event("Cart", json).as(Cart.class)).isEqualTo(cart);
  }

  @Test
  void aClassThatDoesNotFitIsRefusedWithThePath() {
    assertRefused(
        () -> toCoda(Cart.class, type(CART.replace("float", "int")), null),
        "in argument.items[].unitPrice, Coda has an int, but Java has Double");
    assertRefused(
        () -> toJava(type("{tags : int tree, items : int, offers : int}"), Item.class, null),
        "in result, Coda's record has no field size");
    assertRefused(() -> toJava(type("offer"), Size.class, null), "Size has no case Nothing");
    assertRefused(
        () -> toCoda(Box.class, type("int box box"), null),
        "in argument.Box.inner.Box.inner, Coda has an int, but Java has Box");
    assertRefused(
        () -> toCoda(Nest.class, type("int nest"), new Deeper(new Leaf2())),
        "keeps changing its arguments");
  }

  @Test
  void aValueThatDoesNotFitIsRefusedWithThePath() {
    PlainType type = type(CART);
    Item nan = new Item(Size.SMALL, Optional.of(Double.NaN));
    assertRefused(
        () -> toCoda(Cart.class, type, new Cart(List.of(nan), List.of(), new Leaf<>())),
        "in argument.items[0].unitPrice, expected a finite float, found NaN");
    assertRefused(
        () -> toCoda(Cart.class, type, new Cart(List.of(), List.of(), null)),
        "in argument.tags, expected Tree<String>, found null");
    assertRefused(
        () -> toJava(PlainType.Simple.INT, int.class, 1L << 31),
        "in result, 2147483648 does not fit in Java's int");
    assertRefused(
        () -> toJava(PlainType.Simple.STRING, Size.class, "huge"), "Size has no case huge");
    Tree<String> deep = new Leaf<>();
    for (int i = 0; i < 200_000; i++) {
      deep = new Node<>(deep, "");
    }
    Cart cart = new Cart(List.of(), List.of(), deep);
    assertRefused(() -> toCoda(Cart.class, type, cart), "argument is nested too deeply");
  }
}
