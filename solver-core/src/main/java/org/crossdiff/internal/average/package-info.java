/** Means of a field over cells, faces and steps, and the search for its jumps and pulses. */
@NullMarked
package org.crossdiff.internal.average;

import org.jspecify.annotations.NullMarked;
