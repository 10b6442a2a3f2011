package coda.vm;

import coda.vm.interop.ForeignFunction;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Presents an {@link Extern} to the runtime. */
record ExternAdapter(String signature, Extern function) implements ForeignFunction {
  @Override
  public @Nullable Object call(List<Object> arguments) throws Exception {
    return function.call(arguments);
  }

  @Override
  public Object wrap(ForeignFunction.Tagged value) {
    return new Extern.Variant(value.constructor(), value.payload());
  }

  @Override
  public Optional<ForeignFunction.Tagged> unwrap(@Nullable Object value) {
    return value instanceof Extern.Variant variant
        ? Optional.of(new ForeignFunction.Tagged(variant.constructor(), variant.payload()))
        : Optional.empty();
  }
}
