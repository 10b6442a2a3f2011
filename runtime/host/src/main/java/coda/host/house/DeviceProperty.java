package coda.host.house;

import java.util.Optional;

/**
 * Something that a device reports, or that can be set, or both.
 *
 * @param name the {@link Trait#property} of a trait, whose units and words it must then use. Any
 *     other name makes a property of the general form.
 */
public record DeviceProperty(
    String name, PropertyValues values, boolean reported, boolean settable) {
  /** Returns the trait that this is, unless it has the general form. */
  public Optional<Trait> trait() {
    return Trait.named(name).filter(trait -> trait.values.isNumeric() == values.isNumeric());
  }
}
