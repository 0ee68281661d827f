/** The model in the indexed form that the solvers read. */
@NullMarked
package org.crossdiff.internal.physics;

import org.jspecify.annotations.NullMarked;
