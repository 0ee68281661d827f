/** One case by index: its unknowns, and its laws bound to their coefficients. */
@NullMarked
package org.crossdiff.internal.problem;

import org.jspecify.annotations.NullMarked;
