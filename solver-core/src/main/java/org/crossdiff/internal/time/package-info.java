/** The choice of time steps. */
@NullMarked
package org.crossdiff.internal.time;

import org.jspecify.annotations.NullMarked;
