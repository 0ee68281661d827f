/** Averages of a field over the cells of a mesh. */
@NullMarked
package org.crossdiff.internal.average;

import org.jspecify.annotations.NullMarked;
