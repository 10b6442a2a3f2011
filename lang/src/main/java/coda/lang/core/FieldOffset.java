package coda.lang.core;

import java.util.List;

/**
 * The position of a field among the sorted fields of its record: a constant, plus the offsets that
 * enclosing {@linkplain CoreStatement.LetGeneric generic definitions} were passed.
 */
public record FieldOffset(int constant, List<Binder> variables) {}
