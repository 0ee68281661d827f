/** Tiles of work on ForkJoin, messages between ranks, and reductions whose order depends on neither. */
@NullMarked
package org.crossdiff.internal.parallel;

import org.jspecify.annotations.NullMarked;
