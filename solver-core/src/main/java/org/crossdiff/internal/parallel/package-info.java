/** Tiles of work on ForkJoin, and reductions whose order does not depend on the threads. */
@NullMarked
package org.crossdiff.internal.parallel;

import org.jspecify.annotations.NullMarked;
