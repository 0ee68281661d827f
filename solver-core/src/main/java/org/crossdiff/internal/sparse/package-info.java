/** Block-sparse matrices in double precision, and their direct and iterative solvers. Knows nothing of mixtures. */
@NullMarked
package org.crossdiff.internal.sparse;

import org.jspecify.annotations.NullMarked;
