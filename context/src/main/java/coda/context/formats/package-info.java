/**
 * Reads the files that other programs write: IRIS programs ({@link IrisParser}), CSV and TSV
 * ({@link CsvFactReader}), and JSON ({@link JsonFactReader}). {@link CsvWriter} writes answers as a
 * table.
 *
 * <p>A data file holds one predicate, so the row {@code hall,60} of {@code lamp.csv} is the fact
 * {@code lamp(hall, 60)}. Each reader streams its facts to a consumer. A new format needs a reader
 * here, and its extension in {@code host.HostFile}.
 */
@Internal
@NullMarked
package coda.context.formats;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
