package coda.vm;

import java.util.List;

/**
 * An output that has come or gone.
 *
 * @param values each a {@code String} or a {@code Number}. A whole number is a {@code Long}, even
 *     if an app has it as a float.
 * @param holds whether some app publishes it now
 */
public record Output(String name, List<Object> values, boolean holds) {}
