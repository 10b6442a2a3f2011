/** Workloads are generated, and run by Coda and by its peers. Markdown tables of times come out. */
@NullMarked
package coda.bench;

import org.jspecify.annotations.NullMarked;
