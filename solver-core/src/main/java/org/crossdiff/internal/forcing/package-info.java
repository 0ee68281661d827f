/** Boundary values and rate constants, as the means that a step needs. */
@NullMarked
package org.crossdiff.internal.forcing;

import org.jspecify.annotations.NullMarked;
